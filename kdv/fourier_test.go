package kdv_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

var eighthOrder = kdv.Scheme{Method: kdv.Fourier, Stepper: kdv.DOP853}

func hump(height, width float64) kdv.Func {
	return func(x float64) float64 { return height * math.Exp(-x*x/(width*width)) }
}

func relativeDistance(u, reference []float64) float64 {
	return floats.Distance(u, reference, 2) / floats.Norm(reference, 2)
}

// The two steppers share no formula, so each is the other's reference.
func TestTheFourierSteppersHaveTheirOrdersWithEveryTerm(t *testing.T) {
	if order, err := kdv.DOP853.Order(); order != 8 || err != nil {
		t.Errorf("DOP853 meets the conditions of order %d (%v)", order, err)
	}
	for name, add := range map[string]func(*kdv.Problem){
		"plain":     func(*kdv.Problem) {},
		"cubic":     func(p *kdv.Problem) { p.Cubic = -0.5 },
		"losses":    func(p *kdv.Problem) { p.Viscosity, p.Damping, p.Decay = 0.1, 0.05, "0.1*sqrt(k)" },
		"Whitham":   func(p *kdv.Problem) { p.PhaseSpeed = "sqrt(tanh(k)/k)" },
		"separable": func(p *kdv.Problem) { p.Forcing = kdv.Formula("0.2*exp(-x^2/4)*cos(2*t)") },
		"general":   func(p *kdv.Problem) { p.Forcing = kdv.Formula("0.2*exp(-(x - t)^2/4)") },
	} {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 0.5, Delta: 0.2}, Domain: within(20), Initial: hump(2, 2), Until: 3}
		add(&p)
		at := func(s kdv.Scheme, steps float64) []float64 {
			return solve(t, p, s, kdv.Settings{Cells: 90, Dt: p.Until / steps}).Final()
		}
		want := at(eighthOrder, 120)
		near(t, name+": the two steppers' difference", relativeDistance(at(fourier, 3000), want), 0, 1e-11)
		near(t, name+": order of ETDRK4", math.Log2(relativeDistance(at(fourier, 200), want)/relativeDistance(at(fourier, 400), want)), 4, 0.15)
		if order := math.Log2(relativeDistance(at(eighthOrder, 15), want) / relativeDistance(at(eighthOrder, 30), want)); !(order > 7.5) {
			t.Errorf("%s: DOP853 has the order %.2f", name, order)
		}
	}
}

// At these steps the shortest waves turn by up to 12 radians, twice what the explicit method could bear.
func TestTheIntegratingFactorKeepsTheEighthOrderStepperStable(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Beta: 1, Delta: 1}, Domain: within(120), Initial: kdv.Solitons{{Speed: 0.5, Centre: -10}, {Speed: 0.2, Centre: 0}}, Until: 30}
	near(t, "error", errorOf(t, p, eighthOrder, kdv.Settings{Cells: 480, Dt: 0.05}), 0, 1e-8)
}

func TestAWaveOfPermanentFormNeedsNoShortStep(t *testing.T) {
	for _, eq := range []kdv.Equation{{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1}, {Alpha: 1, Beta: -6, Delta: 2}, {Alpha: 1, Beta: 1e3, Gamma: 1}} {
		p := kdv.Problem{Equation: eq, Domain: within(100), Initial: kdv.Solitary{Speed: 1.3}, Until: 100}
		near(t, eq.String(), errorOf(t, p, fourier, kdv.Settings{Cells: 480, Dt: 0.5}), 0, 1e-7)
	}
}

func TestTheFourierMethodTakesAnyNumberOfCells(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Delta: 1}, Domain: within(40), Initial: kdv.Solitary{Speed: 1.6}, Until: 2}
	for _, kernel := range kdv.Kernels() {
		for _, cells := range []int{1, 2, 3, 29, 30, 31, 240, 241, 250, 256, 257, 1081} {
			run := solve(t, p, fourier, kdv.Settings{Cells: cells, Dt: 0.02, Kernel: kernel})
			h, u := run.History, run.Final()
			near(t, "I1", last(h.I1), floats.Sum(u)*run.Settings.Dx, 1e-13)
			near(t, "I2", last(h.I2), floats.Dot(u, u)*run.Settings.Dx, 1e-13)
			if miss := must(run.Error(p.Until)).L2; run.Kernel != kernel || cells >= 240 && miss > 1e-11 {
				t.Errorf("%s on %d cells: %s has the error %.1e", kernel, cells, run.Kernel, miss)
			}
		}
	}
}

func TestThreadsDoNotChangeAFourierRun(t *testing.T) {
	long(t)
	p := kdv.LargeWave()
	p.Until = 0.1
	for _, s := range []kdv.Scheme{fourier, eighthOrder} {
		alone, shared := solve(t, p, s, kdv.Settings{Cells: 12000, Dt: 0.002, Threads: 1}), solve(t, p, s, kdv.Settings{Cells: 12000, Dt: 0.002, Threads: 2})
		if near(t, "error", must(shared.Error(p.Until)).L2, 0, 1e-14); !slices.Equal(alone.Final(), shared.Final()) {
			t.Errorf("%v: threads change the result", s)
		}
	}
}

func TestRelaxationKeepsTheEnergyOfAnEighthOrderRun(t *testing.T) {
	p, relaxed := kdv.Collision(), eighthOrder
	relaxed.Relax, p.Until = true, 300
	run := solve(t, p, relaxed, kdv.Settings{Cells: 240, Dt: 2})
	near(t, "change of energy", run.Health.EnergyChange, 0, 1e-13)
	plain, want := solve(t, p, eighthOrder, run.Settings).Final(), solve(t, p, eighthOrder, kdv.Settings{Cells: 240, Dt: 0.5}).Final()
	near(t, "error, against that without relaxation", relativeDistance(run.Final(), want), 0, relativeDistance(plain, want))
}

func TestAContinuedRunFollowsItsCheckpointAndNotStaleModes(t *testing.T) {
	p := kdv.LargeWave()
	p.Until = 1
	run := solve(t, p, fourier, kdv.Settings{Cells: 200, Dt: 0.1})
	whole := must(kdv.Continue(t.Context(), run, 2, kdv.Settings{})).Final()
	for name, modes := range map[string][]float64{"none": nil, "too few": {1, 2}, "another state's": make([]float64, len(run.Modes)), "NaN": slices.Repeat([]float64{math.NaN()}, len(run.Modes))} {
		run.Modes = modes
		near(t, name, relativeDistance(must(kdv.Continue(t.Context(), run, 2, kdv.Settings{})).Final(), whole), 0, 1e-14)
	}
}

// With u = e^(−rt)(m + v), a small ripple v is carried at the speed α + βm·e^(−rt).
func TestTheDefaultStepFollowsALevelThatDampingLowers(t *testing.T) {
	const level, ripple, r, delta = 100, 1e-6, 0.5, 0.01
	for _, alpha := range []float64{0, -level} {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: alpha, Beta: 1, Delta: delta}, Damping: r, Domain: kdv.Domain{Max: 2 * math.Pi}, Until: 2}
		p.Initial = kdv.Func(func(x float64) float64 { return level + ripple*math.Sin(x) })
		decayed, travel := math.Exp(-r*p.Until), (alpha-delta)*p.Until-level*math.Expm1(-r*p.Until)/r
		for s, allowed := range map[kdv.Scheme]float64{fourier: 1e-4, weno5: 1e-2} {
			u := must(solve(t, p, s, kdv.Settings{Cells: 60}).Points(p.Until, 1, 1+math.Pi))
			near(t, s.String(), (u[0]-u[1])/(2*ripple*decayed), math.Sin(1-travel), allowed)
		}
	}
}
