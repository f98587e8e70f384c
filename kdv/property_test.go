package kdv_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

var steppers = []kdv.Stepper{kdv.SSPRK2, kdv.SSPRK3, kdv.SSPRK54, kdv.ARS233, kdv.ARS232, kdv.ARS343, kdv.ARS443, kdv.ARK436, kdv.DOP853}

func everyScheme() []kdv.Scheme {
	all := study.Choices{
		Fluxes:          []kdv.Flux{kdv.Average, kdv.Central, kdv.Characteristic, kdv.Godunov, kdv.Conservative},
		Reconstructions: []kdv.Reconstruction{kdv.Constant, kdv.TVD2, kdv.UNO2, kdv.WENO3, kdv.WENO5},
		Limiters:        []kdv.Limiter{kdv.MinMod, kdv.VanLeer, kdv.MC, kdv.VanAlbada},
		Dispersive:      []kdv.Dispersive{kdv.DispersiveMean, kdv.DispersiveReconstructed, kdv.DispersiveFourth},
		Elliptic:        []kdv.Elliptic{kdv.SecondOrder, kdv.Compact},
		Steppers:        steppers,
	}.Schemes()
	all = slices.DeleteFunc(all, func(s kdv.Scheme) bool { return s.Dispersive == kdv.DispersiveReconstructed && s.Stepper.Implicit() })
	return append(all, kdv.Scheme{Method: kdv.Fourier}, eighthOrder, kdv.Scheme{Method: kdv.Fourier, Stepper: kdv.ETDRK4}, kdv.Scheme{Relax: true}, kdv.Scheme{Relax: true, Stepper: kdv.ARS343})
}

func randomEquation(random *rand.Rand) kdv.Equation {
	maybe := func(x float64) float64 {
		if random.IntN(4) == 0 {
			return 0
		}
		return x
	}
	signed := func() float64 { return 4*random.Float64() - 2 }
	return kdv.Equation{Alpha: maybe(signed()), Beta: maybe(signed()), Gamma: maybe(random.Float64()), Delta: maybe(signed())}
}

func fromValues(eq kdv.Equation, u []float64, until float64) kdv.Problem {
	return kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: float64(len(u))}, Initial: kdv.Values(u), Until: until}
}

func TestEverySchemeKeepsMassConstantsAndRotations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	kernels := kdv.Kernels()
	for _, s := range everyScheme() {
		// From one cell up, so that pieces are empty, shorter than a stencil, and ragged.
		n := 1 + random.IntN([]int{8, 60, 300}[random.IntN(3)])
		eq, u := randomEquation(random), make([]float64, n)
		for i := range u {
			u[i] = random.Float64()*2 - 1
		}
		set := kdv.Settings{Dt: 0.01, Kernel: kernels[random.IntN(len(kernels))]}
		name := fmt.Sprintf("%v, %v, %d cells, %s", s, eq, n, set.Kernel)
		final := func(u []float64) []float64 { return solve(t, fromValues(eq, u, 0.035), s, set).Final() }

		got := final(u)
		near(t, name+": mass", floats.Sum(got), floats.Sum(u), 1e-13)

		shift := random.IntN(n)
		rotate := func(u []float64) []float64 { return slices.Concat(u[shift:], u[:shift]) }
		near(t, name+": rotation", floats.Distance(final(rotate(u)), rotate(got), math.Inf(1)), 0, 1e-13)

		constant := slices.Repeat(u[:1], n)
		near(t, name+": constant", floats.Distance(final(constant), constant, math.Inf(1)), 0, 1e-15)
	}
}

// A short step's relaxation factor has a large round-off, which must not shift the time of a snapshot.
func TestRelaxationEndsAtTheRightTimeToTheLastDigits(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		eq, u := randomEquation(random), make([]float64, 2+random.IntN(40))
		for i := range u {
			u[i] = random.Float64()*2 - 1
		}
		final := func(u []float64) []float64 {
			return solve(t, fromValues(eq, u, 0.035), kdv.Scheme{Relax: true, Stepper: kdv.ARS343}, kdv.Settings{Dt: 0.01}).Final()
		}
		rotate := func(u []float64) []float64 { return slices.Concat(u[1:], u[:1]) }
		near(t, eq.String(), floats.Distance(final(rotate(u)), rotate(final(u)), math.Inf(1)), 0, 1e-14)
	}
}

// With x → −x, the equation's α, β and δ change sign. That exercises the upwind fluxes from both sides.
func TestMirrorSymmetry(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i, s := range everyScheme() {
		if i%7 != 0 {
			continue
		}
		eq, u := randomEquation(random), make([]float64, 50)
		for i := range u {
			u[i] = random.Float64()*2 - 1
		}
		set := kdv.Settings{Dt: 0.01}
		want := solve(t, fromValues(eq, u, 0.03), s, set).Final()
		slices.Reverse(u)
		got := solve(t, fromValues(kdv.Equation{Alpha: -eq.Alpha, Beta: -eq.Beta, Gamma: eq.Gamma, Delta: -eq.Delta}, u, 0.03), s, set).Final()
		slices.Reverse(got)
		near(t, s.String(), floats.Distance(got, want, math.Inf(1)), 0, 1e-13)
	}
}

func TestTheDefaultStepIsStableAndAccurate(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	all := everyScheme()
	for tried := 0; tried < 120; {
		eq, s := randomEquation(random), all[random.IntN(len(all))]
		wave := kdv.Solitary{Speed: eq.Alpha + 2*random.Float64() - 1}
		height, k, err := wave.Shape(eq)
		// Without upwinding or reconstruction to match, a scheme's own error says nothing of the step's.
		if err != nil || math.Abs(height) > 20 || s.Reconstruction == kdv.Constant && (s.Flux == kdv.Central || s.Flux == kdv.Characteristic || s.Flux == kdv.Godunov) {
			continue
		}
		if s.Reconstruction == kdv.UNO2 && s.Dispersive == kdv.DispersiveReconstructed && eq.Gamma == 0 {
			continue // this is unstable at any step, and a run says so
		}
		if tried++; tried%2 == 0 {
			s.Stepper = kdv.Stepper{}
		}
		p := kdv.Problem{Equation: eq, Domain: kdv.Domain{Min: -12 / k, Max: 12 / k}, Initial: wave}
		p.Until = 1 / (k * max(math.Abs(wave.Speed), math.Abs(eq.Alpha), math.Abs(wave.Speed-eq.Alpha)))
		run := solve(t, p, s, kdv.Settings{Cells: 240})
		if norms, err := run.Error(p.Until); err != nil || norms.L2 > 0.05 || len(run.Warnings) > 0 {
			t.Errorf("%v on %v, %+v: dt %v, error %v, %v, %q", run.Scheme, eq, wave, run.Settings.Dt, norms, err, run.Warnings)
		}
	}
}

func TestThreadsAndSlabsDoNotChangeTheResult(t *testing.T) {
	const cells = 30_011 // a prime that makes four slabs
	for _, c := range []struct {
		problem kdv.Problem
		scheme  kdv.Scheme
	}{
		{kdv.Collision(), kdv.Scheme{}},
		{kdv.Collision(), kdv.Scheme{Relax: true}},
		{kdv.KdVCollision(), kdv.Scheme{Reconstruction: kdv.WENO5, Stepper: kdv.ARS443}},
	} {
		c.problem.Until = 0.1
		one := solve(t, c.problem, c.scheme, kdv.Settings{Cells: cells, Dt: 0.01, Threads: 1})
		many := solve(t, c.problem, c.scheme, kdv.Settings{Cells: cells, Dt: 0.01})
		if !slices.Equal(one.Final(), many.Final()) || !slices.Equal(one.History.I2, many.History.I2) {
			t.Errorf("%v: threads change the result", c.scheme)
		}
		rotate := func(u []float64) []float64 { return slices.Concat(u[3701:], u[:3701]) } // a crest onto a seam
		c.problem.Initial = kdv.Values(rotate(one.U[0]))
		rotated := solve(t, c.problem, c.scheme, kdv.Settings{Dt: 0.01})
		near(t, c.scheme.String(), floats.Distance(rotated.Final(), rotate(one.Final()), math.Inf(1)), 0, 1e-11)
	}
}
