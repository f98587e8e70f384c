package kdv_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func initial(t *testing.T, p kdv.Problem, cells int) *kdv.Solution {
	t.Helper()
	p.Until = p.From
	return solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: cells})
}

// residual puts an exact solution into the equation by fourth-order differences, and returns the
// largest remainder over the largest u_t.
func residual(t *testing.T, p kdv.Problem, cells int, at float64) float64 {
	run := initial(t, p, cells)
	dx, eq := run.Settings.Dx, p.Equation
	near := func(u []float64, i int) float64 { return u[(i+len(u))%len(u)] }
	each := func(f func(i int) float64) []float64 {
		v := make([]float64, cells)
		for i := range v {
			v[i] = f(i)
		}
		return v
	}
	slope := func(u []float64) []float64 {
		return each(func(i int) float64 { return (8*(near(u, i+1)-near(u, i-1)) - near(u, i+2) + near(u, i-2)) / (12 * dx) })
	}
	points := func(time float64) []float64 {
		u, err := run.Exact(time)
		if err != nil {
			t.Fatal(err)
		}
		return each(func(i int) float64 { return u[i] - (near(u, i+1)-2*u[i]+near(u, i-1))/24 })
	}
	const h = 0.01
	u, a, b, c, d := points(at), points(at-2*h), points(at-h), points(at+h), points(at+2*h)
	ut, ux := each(func(i int) float64 { return (8*(c[i]-b[i]) - d[i] + a[i]) / (12 * h) }), slope(u)
	uxxt, uxxx := slope(slope(ut)), slope(slope(ux))
	left := each(func(i int) float64 { return ut[i] + eq.Speed(u[i])*ux[i] - eq.Gamma*uxxt[i] + eq.Delta*uxxx[i] })
	return floats.Norm(left, math.Inf(1)) / floats.Norm(ut, math.Inf(1))
}

func TestExactSolutionsSolveTheEquation(t *testing.T) {
	mixed, kdvOnly := kdv.Equation{Alpha: 0.7, Beta: 2, Gamma: 0.6, Delta: 0.9}, kdv.Equation{Alpha: 0.7, Beta: 2, Delta: 0.9}
	wide := kdv.Domain{Min: -70, Max: 90}
	cnoidal := func(eq kdv.Equation, wave kdv.Cnoidal) kdv.Problem {
		length, _, err := wave.Shape(eq)
		if err != nil {
			t.Fatal(err)
		}
		return kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: 9 * length}, Initial: wave}
	}
	for name, p := range map[string]kdv.Problem{
		"solitary":          {Equation: mixed, Domain: wide, Initial: kdv.Solitary{Speed: 1.6, Centre: 85}, From: -1},
		"trough going left": {Equation: kdv.Equation{Beta: 2, Delta: -0.9}, Domain: wide, Initial: kdv.Solitary{Speed: -0.5}},
		"solitons":          {Equation: kdvOnly, Domain: wide, Initial: kdv.Solitons{{Speed: 1.9, Centre: -4}, {Speed: 1.4}, {Speed: 1.1, Centre: 3}}},
		"negative solitons": {Equation: kdv.Equation{Beta: 3, Delta: -1.1}, Domain: wide, Initial: kdv.Solitons{{Speed: -1, Centre: 86}, {Speed: -0.4, Centre: 83}}},
		"cnoidal":           cnoidal(mixed, kdv.Cnoidal{Height: 1.2, Parameter: 0.9, Trough: -0.2, Centre: 1}),
		"gentle cnoidal":    cnoidal(kdvOnly, kdv.Cnoidal{Height: 0.1, Parameter: 0.2}),
		"linear": {Equation: kdv.Equation{Alpha: 0.7, Gamma: 0.6, Delta: -0.9}, Domain: wide,
			Initial: kdv.Func(func(x float64) float64 { return math.Exp(-x * x / 9) })},
	} {
		near(t, name, residual(t, p, 4000, 2.5), 0, 2e-5)
	}
}

func TestSolitonsStartAtTheirCentresAndShiftAsTheorySays(t *testing.T) {
	p := kdv.KdVCollision()
	sum := initial(t, p, 4000)
	p.Initial = kdv.Solitons{{Speed: 1.5, Centre: -50}, {Speed: 1.1, Centre: 50}}
	run := initial(t, p, 4000)
	near(t, "distance from the sum", floats.Distance(run.U[0], sum.U[0], math.Inf(1)), 0, 1e-11)

	late, err := run.Exact(600)
	if err != nil {
		t.Fatal(err)
	}
	run.U[0] = late
	crests, _ := run.Crests(0, 0.1)
	near(t, "slow wave's shift", crests[0].X-(50+660-800), -6.087, 1e-3)
	near(t, "fast wave's shift", crests[1].X-(-50+900-800), 2.722, 1e-3)
	if _, err := run.Exact(1200); !errors.Is(err, kdv.ErrNoExact) {
		t.Errorf("after a second lap: %v", err)
	}
}

func TestNoExactSolution(t *testing.T) {
	for _, p := range []kdv.Problem{kdv.Collision(), kdv.BBMShock(), kdv.ZabuskyKruskal()} {
		if _, err := initial(t, p, 500).Error(0); !errors.Is(err, kdv.ErrNoExact) {
			t.Errorf("%+v: %v", p, err)
		}
	}
}

func TestThePapersMasses(t *testing.T) {
	for _, c := range []struct {
		problem kdv.Problem
		mass    float64
	}{{kdv.Collision(), 18.9154986989457}, {kdv.KdVCollision(), 12.2800145664406}, {kdv.BBMShock(), 7.4939975303746}, {kdv.KdVShock(), 6.5726706860454}} {
		near(t, "mass", initial(t, c.problem, 8000).History.I1[0], c.mass, 1e-13)
	}
}

func TestInitialStatesAreTrueAverages(t *testing.T) {
	quarters := func(state kdv.Initial) *kdv.Solution {
		return initial(t, kdv.Problem{Domain: kdv.Domain{Max: 4}, Initial: state}, 4)
	}
	step := func(at float64) kdv.Func {
		return func(x float64) float64 { return max(0, math.Copysign(1, at-x)) }
	}
	for name, c := range map[string]struct {
		state kdv.Initial
		want  []float64
	}{
		"exponential":        {kdv.Func(math.Exp), floats.ScaleTo(make([]float64, 4), math.E-1, []float64{1, math.E, math.Exp(2), math.Exp(3)})},
		"jump in a cell":     {step(1.01), []float64{1, 0.01, 0, 0}},
		"jump at a face":     {step(2), []float64{1, 1, 0, 0}},
		"triangle":           {kdv.Profile{X: []float64{4, 1.5, 0}, U: []float64{0, 3, 0}}, []float64{1, 2.6, 1.8, 0.6}},
		"joined at the seam": {kdv.Profile{X: []float64{0, 1, 2, 3}, U: []float64{2, 0, 0, 0}}, []float64{1, 0, 0, 1}},
		"held":               {kdv.Profile{X: []float64{1, 2}, U: []float64{1, 3}}, []float64{1, 2, 3, 3}},
		"sum":                {kdv.Sum{kdv.Values{1, 2, 3, 4}, step(2)}, []float64{2, 3, 3, 4}},
	} {
		if got := quarters(c.state).U[0]; !floats.EqualApprox(got, c.want, 1e-12) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}

	p := kdv.LargeWave()
	wave := initial(t, p, 400).U[0]
	p.Initial = kdv.Func(func(x float64) float64 { return 1.5 / math.Pow(math.Cosh(x/math.Sqrt(20)), 2) })
	near(t, "solitary wave", floats.Distance(wave, initial(t, p, 400).U[0], math.Inf(1)), 0, 1e-13)
}

func heights(t *testing.T, run *kdv.Solution, above float64) []float64 {
	crests, err := run.Crests(last(run.T), above)
	// The tallest soliton of the hump is rightly reported to be out of place.
	if err != nil || slices.ContainsFunc(run.Warnings, func(w string) bool { return !strings.Contains(w, "out of place") }) {
		t.Fatal(err, run.Warnings)
	}
	var all []float64
	for _, c := range crests {
		all = append(all, c.Height)
	}
	return all
}

func TestNamedProblems(t *testing.T) {
	long(t)
	t.Run("Zabusky and Kruskal", func(t *testing.T) {
		run := solve(t, kdv.ZabuskyKruskal(), kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Cells: 512})
		near(t, "crests", float64(len(heights(t, run, -1))), 8, 0)
		near(t, "highest", slices.Max(heights(t, run, -1)), 2.263, 0.005)
	})
	t.Run("hump", func(t *testing.T) {
		got := heights(t, solve(t, kdv.Hump(), weno5, kdv.Settings{Dx: 0.025}), 1)
		if !floats.EqualApprox(got, []float64{2, 8, 18}, 0.01) {
			t.Errorf("heights %v, want 2, 8 and 18", got)
		}
	})
	t.Run("bore", func(t *testing.T) {
		near(t, "leading wave", last(heights(t, solve(t, kdv.Bore(), weno5, kdv.Settings{Dx: 0.2}), 1)), 2, 0.1)
	})
}

func TestWater(t *testing.T) {
	eq, err := kdv.Water(2, 9.81)
	if err != nil {
		t.Fatal(err)
	}
	// A long wave travels at √(g tanh(kh)/k), and a low solitary one at √(g(h + a)).
	near(t, "phase speed", eq.PhaseSpeed(0.02), math.Sqrt(9.81*math.Tanh(0.04)/0.02), 1e-6)
	height, _, _ := kdv.Solitary{Speed: math.Sqrt(9.81 * 2.01)}.Shape(eq)
	near(t, "height", height, 0.01, 2e-5)
	if _, err := kdv.Water(-1, 9.81); err == nil {
		t.Error("a negative depth is accepted")
	}
}
