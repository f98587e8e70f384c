package kdv_test
import ("testing";"math";"fmt";"example.com/kdvlab/kdv";"gonum.org/v1/gonum/floats")
func TestExploreOpen(t *testing.T){
 type c struct{name string; p kdv.Problem; cells int}
 var cs []c
 sol:=func(name string, eq kdv.Equation, speed float64){
  _,k,_:=kdv.Solitary{Speed:speed}.Shape(eq)
  cs=append(cs,c{name,kdv.Problem{Equation:eq,Domain:within(10/k),Initial:kdv.Solitary{Speed:speed},Until:30/k/math.Abs(speed)},300})
 }
 for i,w:=range travelling{sol(fmt.Sprint("t",i),w.Equation,w.speed)}
 sol("small",kdv.Equation{Alpha:1,Beta:1,Gamma:1,Delta:1},1.02)
 sol("bigBBM",kdv.Equation{Alpha:1,Beta:1,Gamma:1},5)
 sol("backBBM",kdv.Equation{Alpha:1,Beta:1,Gamma:1},-1)
 sol("upstream",kdv.Equation{Alpha:-1,Beta:6,Delta:1},0.3)
 sol("swept",kdv.Equation{Alpha:-1,Beta:6,Delta:1},-0.5)
 pk:=func(name string,eq kdv.Equation,k,until float64){
  cs=append(cs,c{name,kdv.Problem{Equation:eq,Domain:within(30/k*2),Initial:kdv.Func(func(x float64)float64{return 0.01*math.Exp(-x*x*k*k/200)*math.Cos(k*x)}),Until:until},800})
 }
 pk("airy",kdv.Equation{Beta:1,Delta:1},2,15)
 pk("kdvshort",kdv.Equation{Alpha:1,Beta:1,Delta:1},1.5,60)
 pk("kdvmid",kdv.Equation{Alpha:1,Beta:1,Delta:1},.9,300)
 pk("bbmshort",kdv.Equation{Alpha:1,Beta:1,Gamma:1},2,900)
 pk("bbmmid",kdv.Equation{Alpha:1,Beta:1,Gamma:1},.5,600)
 pk("both",kdv.Equation{Alpha:1,Beta:1,Gamma:1,Delta:1},2,100)
 cs=append(cs,c{"gaussKdV",kdv.Problem{Equation:kdv.Equation{Beta:6,Delta:1},Domain:within(15),Initial:bell(0,-1,1),Until:5},400})
 cs=append(cs,c{"bore",kdv.Problem{Equation:kdv.Equation{Alpha:1,Beta:1.5,Gamma:1.0/6},Domain:within(30),Initial:kdv.Formula("0.05*(1-tanh(x/2))"),Until:60},600})
 cs=append(cs,c{"visc",kdv.Problem{Equation:kdv.Equation{Alpha:1,Beta:1},Viscosity:.5,Domain:within(15),Initial:bell(0,1,2),Until:30},300})
 cs=append(cs,c{"burg",kdv.Problem{Equation:kdv.Equation{Alpha:1,Beta:1},Domain:within(15),Initial:bell(0,1,2),Until:30},300})
 for _,c:=range cs{
  for _,s:=range []kdv.Scheme{{Flux:kdv.Average},weno5,fourier}{
  if c.name=="burg"&&s!=weno5{continue}
  line:=""
  var ref *kdv.Solution
  for _,l:=range [][3]float64{{0},{8,4,24},{8,8,24},{14,4,24},{14,8,24},{20,4,24},{20,8,24},{30,6,24}}{
   p:=c.p; p.Left,p.Right=kdv.Open,kdv.Open
   set:=kdv.Settings{Cells:c.cells,Snapshots:20}
   if s==fourier{set.Cells/=2; set.Dt=p.Until/2000}
   if l[0]==0{ kdv.SetLayers(100,10,24); p.Domain=within(4*p.Domain.Max); set.Cells*=4; ref,_=kdv.Solve(t.Context(),p,s,set); continue}
   set.Dt=ref.Settings.Dt
   kdv.SetLayers(l[0],l[1],l[2])
   run,err:=kdv.Solve(t.Context(),p,ref.Scheme,set)
   if err!=nil||len(ref.U)!=len(run.U){line+=" FAIL";continue}
   w:=0.0
   for k:=range run.U{w=max(w,floats.Distance(run.U[k],ref.U[k][set.Cells*3/2:][:set.Cells],math.Inf(1)))}
   k:=len(run.U)-1
   e:=floats.Distance(run.U[k],ref.U[k][set.Cells*3/2:][:set.Cells],math.Inf(1))
   h:=floats.Norm(run.U[0],math.Inf(1))
   line+=fmt.Sprintf(" %5.2f/%-5.2f",100*w/h,100*e/h)
   if l[0]==30{line+=fmt.Sprintf(" cells %d mass %.0e w%d",len(run.Layers[0].U),imbalance(run),len(run.Warnings))}
  }
  fmt.Printf("%-9s %-9v%s\n",c.name,s,line)
 }}
}
