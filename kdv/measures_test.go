package kdv_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tallSoliton is from Chebfun's example on the KdV equation.
var tallSoliton = kdv.Problem{Equation: kdv.Equation{Beta: 1, Delta: 1}, Domain: kdv.Domain{Max: 20}, Initial: kdv.Solitary{Speed: 625, Centre: 3}, Until: 0.0156}

func TestAgainstChebfun(t *testing.T) {
	long(t)
	// Their height falls short of 1875 by the error of ETDRK4 at rest. A forcing, even of 0, keeps our frame at rest too.
	atRest, settings := tallSoliton, kdv.Settings{Cells: 800, Dt: 5e-6}
	atRest.Forcing = kdv.Formula("0")
	near(t, "loss of height at rest", (1875-must(solve(t, atRest, fourier, settings).Peak(tallSoliton.Until)).Height)/(1875-1874.048), 1, 0.02)
	near(t, "height in the wave's frame", must(solve(t, tallSoliton, fourier, settings).Peak(tallSoliton.Until)).Height, 1875, 0.005)

	p := tallSoliton
	p.Initial, p.Until = kdv.Func(func(x float64) float64 { return 500 * (x - 12) * math.Exp(-(x-12)*(x-12)) }), 1e-3
	for s, tolerance := range map[kdv.Scheme]float64{fourier: 1e-12, weno5: 1e-8} {
		run := solve(t, p, s, kdv.Settings{Cells: 800})
		u := must(run.Points(0))
		near(t, "∫u²", floats.Dot(u, u)*run.Settings.Dx/78332.13358222, 1, tolerance)
		near(t, "I3", run.History.I3[0]/-234996.4007466, 1, tolerance)
	}
}

// The set-ups and figures are Hendrik Ranocha's (2025_BBM_KdV_NLS), and DispersiveShallowWater.jl's.
func TestAgainstOtherSolvers(t *testing.T) {
	long(t)
	length, speed, _ := kdv.Cnoidal{Height: 0.3675101351496028, Parameter: 0.8, Trough: 0.8081224662125993}.Shape(kdv.Equation{Beta: 1, Gamma: 1})
	near(t, "wavelength", length, 21.88886653237668, 1e-11)
	near(t, "speed", speed, 0.9, 1e-14)

	golden := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1}, Domain: within(50), Initial: kdv.Solitary{Speed: math.Phi}, Until: 20_000}
	// They need relaxation at this step. In the wave's own frame it is steady, and keeps its energy without.
	steady := solve(t, golden, fourier, kdv.Settings{Cells: 100, Dt: 1})
	near(t, "change of energy", steady.Health.EnergyChange, 0, 1e-5)

	water := must(kdv.Water(1, 9.81))
	bbm := kdv.Equation{Alpha: water.Alpha, Beta: water.Beta, Gamma: 1.0 / 6}
	for _, c := range []struct {
		problem     kdv.Problem
		theirs, cfs float64 // the absolute L² errors of their fourth-order scheme, and of CF-WENO5 with a third-order stepper
	}{
		{kdv.Problem{Equation: water, Domain: within(50), Initial: kdv.Solitary{Speed: 1.5 * water.Alpha}, Until: 5}, 7.8e-4, 2.1e-2},
		{kdv.Problem{Equation: bbm, Domain: within(90), Initial: kdv.Solitary{Speed: 1.2 * water.Alpha}, Until: 100}, 2.1e-2, 0.43},
	} {
		absolute := func(s kdv.Scheme, dt float64) float64 {
			return must(solve(t, c.problem, s, kdv.Settings{Cells: 512, Dt: dt}).AbsoluteError(c.problem.Until)).L2
		}
		near(t, "Fourier", absolute(fourier, c.problem.Until/2000), 0, c.theirs/100)
		if got := absolute(weno5, 0); got > c.cfs || got < c.cfs/3 {
			t.Errorf("CF-WENO5 has the error %v, and had %v", got, c.cfs)
		}
	}
}

func TestTheThirdInvariantIsKept(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 0.7, Beta: -2, Gamma: 0.3, Delta: 0.4}, Domain: within(30), Initial: bell(0.5, -1, 3), Until: 8}
	for s, tolerance := range map[kdv.Scheme]float64{fourier: 1e-11, weno5: 1e-5} {
		i3 := solve(t, p, s, kdv.Settings{Cells: map[kdv.Scheme]int{fourier: 400, weno5: 1200}[s]}).History.I3
		near(t, s.String(), (floats.Max(i3)-floats.Min(i3))/i3[0], 0, tolerance)
	}
}

func TestAWaveOfDepressionIsTrackedAsACrestIs(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1.5, Beta: -0.012, Delta: 4000}, Domain: within(6000), Initial: kdv.Solitary{Speed: 1.62}, Until: 1000}
	for _, s := range []kdv.Scheme{weno5, fourier} {
		run := solve(t, p, s, kdv.Settings{Cells: 1000, Dt: 2})
		for k, at := range run.History.T {
			near(t, "lowest", run.History.Lowest[k], -30, 0.015)
			near(t, "trough", run.History.Trough[k], 1.62*at, 0.02)
		}
		troughs, peaks := must(run.Troughs(1000, -3)), must(run.Peaks(1000, 3))
		if len(troughs) != 1 || len(peaks) != 1 || peaks[0] != must(run.Peak(1000)) {
			t.Fatalf("troughs %v, peaks %v", troughs, peaks)
		}
		for _, c := range slices.Concat(troughs, peaks) {
			near(t, "depth", c.Height, -30, 1e-4)
			near(t, "place", c.X, 1620, 0.02)
		}
	}
}

func TestPointValuesHaveTheMethodsOrder(t *testing.T) {
	f := func(x float64) float64 { return 5 + math.Exp(math.Sin(x+0.3)) }
	miss := func(s kdv.Scheme, cells int) (largest float64) {
		p := kdv.Problem{Domain: within(math.Pi), Initial: kdv.Func(f), Until: 1}
		x := floats.Span(make([]float64, 301), -math.Pi, math.Pi)
		run := solve(t, p, s, kdv.Settings{Cells: cells, Gauges: []float64{0.77}})
		got := slices.Concat(must(run.Points(0, x...)), must(run.Points(0)))
		for i, place := range slices.Concat(x, run.X) {
			largest = max(largest, math.Abs(got[i]-f(place)))
		}
		if s == fourier {
			near(t, "gauge", run.History.Gauges[0][0], f(0.77), 1e-13)
		}
		return max(largest, math.Abs(must(run.Peak(0)).Height-5-math.E))
	}
	near(t, "order", math.Log2(miss(weno5, 50)/miss(weno5, 100)), 7, 0.2)
	for _, cells := range []int{32, 33, 101} {
		near(t, "Fourier", miss(fourier, cells), 0, 1e-12)
	}

	jump := solve(t, fromValues(burgers, []float64{0, 0, 0, 0, 0, 0.3, 1, 1, 1, 1, 1, 0}, 0), kdv.Scheme{}, kdv.Settings{})
	if u := must(jump.Points(0, floats.Span(make([]float64, 99), 0, 12)...)); floats.Min(u) < 0 || floats.Max(u) > 1 || must(jump.Peak(0)).Height != 1 {
		t.Errorf("point values overshoot a jump: %v", u)
	}
	if _, err := jump.Points(0, 13); err == nil {
		t.Error("a point outside the domain has a value")
	}
}
