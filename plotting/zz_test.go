package plotting
import ("testing";"math";"context";"fmt";"example.com/kdvlab/kdv";"example.com/kdvlab/kdv/study")
func TestZZ(t *testing.T){
 save:=func(n string,f Figure){ if err:=f.Save("/tmp/fig/g/"+n+".svg");err!=nil{t.Error(n,err)}}
 wave:=lapping; wave.Domain=kdv.Domain{Min:-100,Max:100}; wave.Until=200
 ch:=study.Choices{Fluxes: []kdv.Flux{kdv.Characteristic, kdv.Central}, Dispersive: []kdv.Dispersive{kdv.DispersiveReconstructed, kdv.DispersiveMean}}
 var runs []*kdv.Solution
 for _,s:=range append(ch.Schemes(),kdv.Scheme{Reconstruction:kdv.WENO3},kdv.Scheme{Reconstruction:kdv.WENO5},mScheme){runs=append(runs,solve(t,wave,s,kdv.Settings{Dx:.1,Dt:.05,HistoryEvery:20}))}
 save("a",Panels(2,History(Amplitude,runs...),History(I2,runs...),Profiles(runs...).WithExact(),Profiles(runs...).WithExact().FollowCrest().XRange(-8,8),Drift(I1,runs...),Errors(runs[:3]...)))
 wave.Until=2
 c,err:=study.Converge(context.Background(),wave,study.Refinement{Dx:study.Halvings(1,5)},kdv.Scheme{Flux: kdv.Average}, kdv.Scheme{Reconstruction: kdv.TVD2}, kdv.Scheme{Flux: kdv.Central},
		kdv.Scheme{Flux: kdv.Average, Reconstruction: kdv.UNO2}, kdv.Scheme{Limiter: kdv.VanLeer},
		kdv.Scheme{Stepper: kdv.ARS343}, kdv.Scheme{Reconstruction: kdv.WENO3, Stepper: kdv.ARS343},
		kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.VanLeer}); if err!=nil{t.Fatal(err)}
 save("b",Convergence(c))
 var ps []Figure
 for i,g:=range []float64{1e-5,1e-5,1e-3,1e-2}{
 r:=made(kdv.Scheme{Method:kdv.Fourier},[]int{4000,80000,20000,20000}[i],1,func(x,_ float64)float64{ if x>22{return 0}; a:=max(0,(x-12)/6); return .4+a*(math.Pow(math.Sin(x*(40-x)*.005/math.Sqrt(g)),4)-.25)})
 ps=append(ps,Profiles(r).XRange(5,25).Title(fmt.Sprint("γ = ",g)))}
 save("c",Panels(2,ps...).SameY())
 up:=made(uno2,400,60,func(x,t float64)float64{return 3+math.Exp(-math.Pow(x+20-t/2,2)/9)})
 dn:=made(uno2,400,60,func(x,t float64)float64{return -3-math.Exp(-math.Pow(x+20-t/2,2)/9)})
 save("d",Panels(2,Map(up).Guide(Series{Label:"alone",X:[]float64{-20,10},Y:[]float64{0,60}}),Map(dn),Waterfall(up),Waterfall(dn)))
 var sp []study.Spectrum
 for _,s:=range []kdv.Stepper{kdv.SSPRK54,kdv.ARK436}{x,_:=study.SpectrumOf(lapping,kdv.Scheme{Flux:kdv.Godunov,Stepper:s},kdv.Settings{Dx:.1});sp=append(sp,x)}
 save("e",Spectrum(sp...))
}
