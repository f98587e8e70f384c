package kdv_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// These are written as the paper and the textbooks print them, which is not how the library has them.
var (
	paperLimiters = map[kdv.Limiter]func(float64) float64{
		kdv.MinMod:    func(r float64) float64 { return max(0, min(1, r)) },
		kdv.VanLeer:   func(r float64) float64 { return (r + math.Abs(r)) / (1 + math.Abs(r)) },
		kdv.MC:        func(r float64) float64 { return max(0, min((1+r)/2, 2, 2*r)) },
		kdv.VanAlbada: func(r float64) float64 { return (r + r*r) / (1 + r*r) },
	}
	ownMC      = kdv.NewLimiter("my MC", paperLimiters[kdv.MC])
	ownCentral = kdv.NewFlux("my KT", func(eq kdv.Equation, u, v float64) float64 {
		return (eq.Flux(u) + eq.Flux(v) - max(math.Abs(eq.Speed(u)), math.Abs(eq.Speed(v)))*(v-u)) / 2
	})
	ownWENO5 = textbookWENO5(2)
)

func textbookWENO5(power float64) kdv.Reconstruction {
	face := func(a, b, c, d, e float64) float64 {
		weight := func(ideal, bend, rise float64) float64 {
			return ideal / math.Pow(1e-15+13.0/12*bend*bend+rise*rise/4, power)
		}
		w0, w1, w2 := weight(0.1, a-2*b+c, a-4*b+3*c), weight(0.6, b-2*c+d, b-d), weight(0.3, c-2*d+e, 3*c-4*d+e)
		return (w0*(2*a-7*b+11*c) + w1*(5*c+2*d-b) + w2*(2*c+5*d-e)) / (6 * (w0 + w1 + w2))
	}
	return kdv.NewReconstruction("my WENO5", func(u []float64) (west, east float64) {
		return face(u[4], u[3], u[2], u[1], u[0]), face(u[0], u[1], u[2], u[3], u[4])
	})
}

func TestOwnPartsWorkWhereBuiltInOnesDo(t *testing.T) {
	p := kdv.LargeWave()
	p.Equation.Alpha, p.Initial, p.Until = -0.5, kdv.Solitary{Speed: 0.2}, 0.2 // the wind changes sign
	for own, builtIn := range map[kdv.Scheme]kdv.Scheme{
		{Reconstruction: kdv.TVD2, Limiter: ownMC}:                {Reconstruction: kdv.TVD2, Limiter: kdv.MC},
		{Limiter: ownMC, Dispersive: kdv.DispersiveReconstructed}: {Limiter: kdv.MC, Dispersive: kdv.DispersiveReconstructed},
		{Flux: ownCentral, Limiter: ownMC, Stepper: kdv.ARS343}:   {Flux: kdv.Central, Limiter: kdv.MC, Stepper: kdv.ARS343},
		{Flux: ownCentral}:                   {Flux: kdv.Central, Reconstruction: kdv.Constant},
		{Reconstruction: ownWENO5}:           {Reconstruction: kdv.WENO5},
		{Reconstruction: textbookWENO5(1.5)}: {Reconstruction: kdv.WENO5, WENO: kdv.WENO{Power: 1.5}},
		{Reconstruction: ownWENO5, Dispersive: kdv.DispersiveReconstructed}: {Reconstruction: kdv.WENO5, Dispersive: kdv.DispersiveReconstructed},
	} {
		set := kdv.Settings{Cells: 401, Dt: 0.05}
		near(t, own.String(), floats.Distance(solve(t, p, own, set).Final(), solve(t, p, builtIn, set).Final(), math.Inf(1)), 0, 1e-13)
	}
}

func TestFaultsInOwnPartsBecomeErrors(t *testing.T) {
	for want, phi := range map[string]func(float64) float64{
		"panicked: oops":     func(float64) float64 { panic("oops") },
		"gives NaN for r = ": func(float64) float64 { return math.NaN() },
	} {
		for _, stepper := range []kdv.Stepper{{}, kdv.SSPRK3} {
			for _, dt := range []float64{0, 0.001} {
				s := kdv.Scheme{Limiter: kdv.NewLimiter("bad", phi), Stepper: stepper}
				if _, err := kdv.Solve(t.Context(), kdv.LargeWave(), s, kdv.Settings{Dx: 0.01, Dt: dt}); err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("want an error with %q, got %v", want, err)
				}
			}
		}
	}
}

func TestLimitersAreThePapers(t *testing.T) {
	for limiter, phi := range paperLimiters {
		for theta := -3.0; theta < 5; theta += 0.125 {
			near(t, limiter.String(), limiter.Phi(theta), phi(theta), 1e-15)
		}
	}
}

func TestFaces(t *testing.T) {
	west, east, err := kdv.TVD2.Faces(kdv.MinMod, []float64{0, 1, 3, 0})
	if err != nil || !floats.Equal(west, []float64{0, 0.5, 3, 0}) || !floats.Equal(east, []float64{0, 1.5, 3, 0}) {
		t.Errorf("faces %v and %v, %v", west, east, err)
	}
}

func TestSchemesHaveDistinctNamesAndSurviveJSON(t *testing.T) {
	named := map[string]bool{}
	for _, s := range everyScheme() {
		var back kdv.Scheme
		text, err := json.Marshal(s)
		if err != nil || json.Unmarshal(text, &back) != nil || back != s {
			t.Fatalf("%v came back from %s as %v", s, text, back)
		}
		if named[s.String()] && !s.Relax {
			t.Errorf("two schemes are called %v", s)
		}
		named[s.String()] = true
	}

	var back kdv.Scheme
	text, _ := json.Marshal(kdv.Scheme{Stepper: classical, Limiter: ownMC})
	if err := json.Unmarshal(text, &back); err != nil || back.String() != "CF-UNO2 my MC, RK4" {
		t.Errorf("%s came back as %v, %v", text, back, err)
	}
	if order, err := back.Stepper.Order(); order != 4 {
		t.Errorf("the tableau came back with order %d, %v", order, err)
	}
	if err := back.Flux.UnmarshalText([]byte("roe")); err == nil || !strings.Contains(err.Error(), "m, kt, cf, godunov, ec") {
		t.Errorf("a wrong word gives %v", err)
	}
}

// For a linear scheme the analysis is exact: one step multiplies a mode by the stepper's factor.
func TestLinearisedMatchesAStep(t *testing.T) {
	const cells, mode, dt = 48, 7, 0.05
	eq, k := kdv.Equation{Alpha: -0.7, Gamma: 0.6, Delta: 0.9}, 2*math.Pi*mode/cells
	parabola := kdv.NewReconstruction("parabola", func(u []float64) (west, east float64) {
		return (2*u[1] + 5*u[2] - u[3]) / 6, (2*u[3] + 5*u[2] - u[1]) / 6
	})
	wave := func(factor complex128) []float64 {
		u := make([]float64, cells)
		for i := range u {
			u[i] = real(factor)*math.Cos(k*float64(i)) - imag(factor)*math.Sin(k*float64(i))
		}
		return u
	}
	for _, s := range everyScheme() {
		if s.Reconstruction == kdv.WENO3 {
			s.Reconstruction = parabola
		} else if s.Reconstruction != kdv.Constant {
			continue
		}
		l, err := kdv.Linearise(eq, s, 1, 0)
		if err != nil {
			t.Fatal(err)
		}
		advective, dispersive := l.Eigenvalues(k)
		got := solve(t, fromValues(eq, wave(1), dt), s, kdv.Settings{Dt: dt}).Final()
		near(t, s.String(), floats.Distance(got, wave(s.Stepper.Amplification(dt*advective, dt*dispersive)), math.Inf(1)), 0, 1e-11)
	}
}
