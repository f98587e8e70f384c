package kdv_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

// missOf is the relative error of a run's end against a formula in x and t.
func missOf(t *testing.T, run *kdv.Solution, exact kdv.Formula) float64 {
	p := run.Problem
	p.Initial = exact.With("t", p.Until)
	p.From = p.Until
	return relativeError(run.Final(), solve(t, p, run.Scheme, kdv.Settings{Cells: len(run.X), Dt: 1}).Final())
}

// wantOrders refines each scheme once, with its default step.
func wantOrders(t *testing.T, p kdv.Problem, exact kdv.Formula, cells int, orders map[kdv.Scheme]float64) {
	t.Helper()
	p.Initial = exact.With("t", p.From)
	for s, order := range orders {
		coarse, fine := solve(t, p, s, kdv.Settings{Cells: cells}), solve(t, p, s, kdv.Settings{Cells: 2 * cells})
		got := math.Log2(missOf(t, coarse, exact) / missOf(t, fine, exact))
		if wantWarning(t, fine); !(got > order) || imbalance(fine) > 1e-13 {
			t.Errorf("%v: order %.2f at the error %.1e, and %.1e of the mass is not accounted for", fine.Scheme, got, missOf(t, fine, exact), imbalance(fine))
		}
	}
}

var fullOrders = map[kdv.Scheme]float64{
	{Flux: kdv.Average}: 1.9, {Flux: kdv.Conservative}: 1.9, {}: 1.8, {Flux: kdv.Central}: 1.8, {Flux: kdv.Godunov, Stepper: kdv.ARS233}: 1.8, weno5: 3.8,
}

func wantSpectral(t *testing.T, p kdv.Problem, exact kdv.Formula, cells int, bound float64) {
	t.Helper()
	p.Initial = exact.With("t", p.From)
	run := solve(t, p, fourier, kdv.Settings{Cells: cells})
	if wantWarning(t, run); !(missOf(t, run, exact) < bound) || imbalance(run) > 1e-13 {
		t.Errorf("Fourier: the error is %.1e, and %.1e of the mass is not accounted for", missOf(t, run, exact), imbalance(run))
	}
}

func TestGardnersAndTheModifiedSolitaryWaves(t *testing.T) {
	long(t)
	for _, c := range []struct {
		beta, cubic float64
		exact       kdv.Formula
	}{
		{0, 6, "sech(x - t)"},
		{6, 6, "1/(1 + sqrt(2)*cosh(x - t))"},
		{-6, -4.5, "-1/(1 + cosh(x - t)/2)"},
	} {
		p := kdv.Problem{Equation: kdv.Equation{Beta: c.beta, Delta: 1}, Cubic: c.cubic, Domain: within(25), Until: 1}
		wantOrders(t, p, c.exact, 500, fullOrders)
		wantSpectral(t, p, c.exact, 400, 1e-8)
		p.Initial = kdv.Solitary{Speed: 1}
		run := solve(t, p, weno5, kdv.Settings{Cells: 1000})
		near(t, "the wave that Solitary gives", must(run.Error(1)).L2, missOf(t, run, c.exact), 1e-9)
		near(t, "I₃", last(run.History.I3), run.History.I3[0], 1e-5)
	}
}

func TestTheKdVBurgersFront(t *testing.T) {
	long(t)
	// For ν = 1 and δ = 0.2 its k is ν/(10δ), its height 12ν²/(25δβ), and its speed half of β times that.
	const front kdv.Formula = "z = (x - 1.2*t)/2; 0.6*(sech(z)^2 + 2 - 2*tanh(z))"
	p := kdv.Problem{Equation: kdv.Equation{Beta: 1, Delta: 0.2}, Viscosity: 1, Domain: within(30), Left: kdv.Fixed(2.4), Right: kdv.Fixed(0), Until: 4}
	wantOrders(t, p, front, 200, fullOrders)
	wantSpectral(t, withOpenEnds(p), front, 200, 1e-4)
}

func TestColeAndHopfsSolution(t *testing.T) {
	long(t)
	const wave kdv.Formula = "e = exp(-0.3*t); 0.6*e*sin(x)/(1.5 + e*cos(x))"
	p := kdv.Problem{Equation: burgers, Viscosity: 0.3, Domain: within(math.Pi), Until: 2}
	wantOrders(t, p, wave, 100, fullOrders)
	wantSpectral(t, p, wave, 64, 1e-8)
	p.Domain.Min, p.Left, p.Right = 0, kdv.Fixed(0), kdv.Fixed(0)
	wantOrders(t, p, wave, 100, fullOrders)
}

func TestStiffViscosityKeepsTheStep(t *testing.T) {
	p := kdv.LargeWave()
	p.Equation.Gamma, p.Equation.Delta, p.Initial, p.Until = 0, 0, bell(0, 1, 10), 1
	inviscid := solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 10_000})
	p.Viscosity = 10
	if viscous := solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 10_000}); viscous.Settings.Dt < 0.9*inviscid.Settings.Dt {
		t.Errorf("the step falls from %v to %v", inviscid.Settings.Dt, viscous.Settings.Dt)
	}
}

// manufactured returns a problem that u = level + cos(kx)·cos(ωt + 1) solves, with no slope at 0 and π.
func manufactured(p kdv.Problem, level, k, omega float64, ends bool) (kdv.Problem, kdv.Formula) {
	eq := p.Equation
	exact := fmt.Sprintf("%v + cos(%v*x)*cos(%v*t + 1)", level, k, omega)
	p.Forcing = kdv.Formula(fmt.Sprintf(
		"k = %v; w = %v; v = cos(k*x)*cos(w*t + 1); u = %v + v; ux = -k*sin(k*x)*cos(w*t + 1); ut = -w*cos(k*x)*sin(w*t + 1);"+
			"(1 + %v*k^2)*ut + (%v + (%v)*u + (%v)*u^2 - (%v)*k^2)*ux + %v*k^2*v + (%v)*u",
		k, omega, level, eq.Gamma, eq.Alpha, eq.Beta, p.Cubic, eq.Delta, p.Viscosity, p.Damping))
	p.Initial, p.Domain = kdv.Formula(exact).With("t", p.From), kdv.Domain{Max: 2 * math.Pi}
	if ends {
		p.Domain.Max = math.Pi
		p.Left, p.Right = kdv.Formula(exact).With("x", 0), kdv.Formula(exact).With("x", math.Pi)
	}
	return p, kdv.Formula(exact)
}

func TestManufacturedSolutions(t *testing.T) {
	long(t)
	for _, terms := range []kdv.Problem{
		{Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 0.5, Delta: 0.3}, Cubic: -0.4, Viscosity: 0.1, Damping: 0.5},
		{Equation: kdv.Equation{Alpha: 1, Delta: -0.3}, Damping: -0.2},
		{Equation: kdv.Equation{Alpha: -2, Beta: 0.5, Gamma: 1}},
	} {
		terms.From, terms.Until = 3, 4
		orders := map[kdv.Scheme]float64{{Flux: kdv.Average}: 1.9, {}: 1.8, weno5: 3.7}
		p, exact := manufactured(terms, 0.3, 1, 2, false)
		wantOrders(t, p, exact, 60, orders)
		wantSpectral(t, p, exact, 32, 1e-8)
		p, exact = manufactured(terms, 0.3, 1, 2, true)
		orders[weno5] = 2.9
		wantOrders(t, p, exact, 60, orders)
	}
}

func TestOtherDispersions(t *testing.T) {
	long(t)
	t.Run("Kawahara", func(t *testing.T) {
		p := kdv.Problem{Equation: kdv.Equation{Beta: 1, Delta: 1}, PhaseSpeed: "-k^4", Domain: within(60), Until: 10}
		wantSpectral(t, p, "105/169*sech((x - 36/169*t)/(2*sqrt(13)))^4", 128, 1e-8)
	})
	t.Run("Benjamin and Ono", func(t *testing.T) {
		p := kdv.Problem{Equation: burgers, PhaseSpeed: "-k", Domain: within(math.Pi), Until: 1}
		wantSpectral(t, p, "2*sinh(1)/(cosh(1) - cos(x - t/tanh(1)))", 64, 1e-8)
	})
	t.Run("Whitham", func(t *testing.T) {
		p := kdv.Problem{PhaseSpeed: "sqrt(tanh(k)/k)", Decay: "0.1*sin(k)/k", Domain: within(math.Pi), Until: 3}
		const exact kdv.Formula = "exp(-0.1*t) + exp(-0.05*sin(2)*t)*cos(2*(x - sqrt(tanh(2)/2)*t))"
		wantSpectral(t, p, exact, 16, 1e-11)
		p.Initial = exact.With("t", 0)
		near(t, "error", must(solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 16}).Error(3)).L2, 0, 1e-12)
	})
	t.Run("Kuramoto and Sivashinsky grow from nothing", func(t *testing.T) {
		p := kdv.Problem{Equation: burgers, Decay: "k^4 - k^2", Domain: within(11), Initial: kdv.Formula("1e-6*sin(2*pi*x/11)"), Until: 80}
		if run := solve(t, p, fourier, kdv.Settings{Cells: 64, Dt: 0.05}); last(run.History.Amplitude) < 1 {
			t.Errorf("the amplitude is %v", last(run.History.Amplitude))
		}
	})
}

// This is the set-up of Ranocha's 2025_BBM_KdV_NLS, in which the method loses half of I₂ without relaxation.
func TestRelaxationKeepsTheFourierMethodsWave(t *testing.T) {
	long(t)
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1}, Domain: within(50), Initial: kdv.Solitary{Speed: math.Phi}, Until: 20_000}
	run := solve(t, p, kdv.Scheme{Method: kdv.Fourier, Relax: true}, kdv.Settings{Cells: 100, Dt: 1})
	near(t, "energy", run.Health.EnergyChange, 0, 1e-10)
	near(t, "height", must(run.Peak(p.Until)).Height, 3*(math.Phi-1), 0.03)
}

// From 1 to −1 under the flux u³/3, a shock to −½ moves at ¼, and a fan follows from there.
func TestACubicFluxMakesACompoundWave(t *testing.T) {
	p := withOpenEnds(kdv.Problem{Cubic: 1, Domain: kdv.Domain{Min: -0.5, Max: 1.5}, Initial: kdv.Formula("-sign(x)"), Until: 1})
	const exact kdv.Formula = "if(x < t/4, 1, -sqrt(min(1, x/t)))"
	for _, s := range []kdv.Scheme{{}, {Flux: kdv.Godunov}, {Flux: kdv.Central}, {Flux: kdv.FormulaFlux("Rusanov", "(F(left) + F(right) - mu*(right - left))/2"), Reconstruction: kdv.UNO2}} {
		if run := solve(t, p, s, kdv.Settings{Cells: 1000}); !(missOf(t, run, exact) < 0.06) {
			t.Errorf("%v is %.2g wrong: %q", run.Scheme, missOf(t, run, exact), run.Warnings)
		}
	}
	if run := solve(t, p, kdv.Scheme{Flux: kdv.Characteristic}, kdv.Settings{Cells: 1000}); missOf(t, run, exact) > 0.2 && len(run.Warnings) == 0 {
		t.Errorf("cf is %.2g wrong in silence", missOf(t, run, exact))
	}
	wantWarning(t, solve(t, p, kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.Superbee}, kdv.Settings{Cells: 400}), "use the limiter minmod")
	own := kdv.Scheme{Flux: kdv.NewFlux("mine", func(eq kdv.Equation, left, _ float64) float64 { return eq.Flux(left) })}
	if _, err := kdv.Solve(t.Context(), p, own, kdv.Settings{Cells: 100}); err == nil || !strings.Contains(err.Error(), "no cubic term") {
		t.Errorf("a function that cannot see the cubic term gives %v", err)
	}
}

func TestExactAnswersOnlyWhereItIsExact(t *testing.T) {
	for name, change := range map[string]func(*kdv.Problem){
		"viscosity": func(p *kdv.Problem) { p.Viscosity = 1e-3 }, "damping": func(p *kdv.Problem) { p.Damping = 1e-3 },
		"forcing": func(p *kdv.Problem) { p.Forcing = kdv.Formula("1e-3") }, "ends": func(p *kdv.Problem) { *p = withOpenEnds(*p) },
		"phase speed": func(p *kdv.Problem) { p.PhaseSpeed = "k" },
		"cubic":       func(p *kdv.Problem) { p.Cubic, p.Initial = 1, kdv.Solitary{Speed: 1.5, ShapedBy: p.Equation} },
	} {
		p := kdv.LargeWave()
		p.Until = 0.1
		change(&p)
		if _, err := solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 400}).Exact(0.1); !errors.Is(err, kdv.ErrNoExact) {
			t.Errorf("with %s, Exact gives %v", name, err)
		}
	}
}

func TestGrowthForGoodReasonIsNoBlowUp(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: within(math.Pi), Initial: kdv.Formula("0"), Until: 100}
	for _, forcing := range []kdv.Formula{"sin(x - t)", "if(abs(t - 50.01) < 0.03, sin(x), 0)"} {
		p.Forcing = forcing
		solve(t, p, weno5, kdv.Settings{Cells: 100})
	}
	p.Forcing = kdv.Formula("sin(x - t)")
	if _, err := kdv.Solve(t.Context(), p, weno5, kdv.Settings{Cells: 100, Dt: 0.5}); err == nil {
		t.Error("a step beyond the limit does not blow up")
	}
	p.Forcing, p.Initial, p.Damping = nil, kdv.Formula("sin(x)"), -0.1
	near(t, "error", must(solve(t, p, fourier, kdv.Settings{Cells: 16}).Error(100)).L2, 0, 1e-7)
}

// u_t + u_x = sin(x) until t = s leaves cos(x − t) − cos(x − t + s).
func TestAForcingThatIsSwitchedOffKeepsItsImpulse(t *testing.T) {
	const s, until = 1.2345, 3
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: within(math.Pi), Initial: kdv.Formula("0"), Until: until}
	p.Forcing = kdv.Formula("if(t < s, sin(x), 0)").With("s", s)
	run := solve(t, p, fourier, kdv.Settings{Cells: 30, Dt: 0.001})
	near(t, "u(1)", must(run.Points(until, 1))[0], math.Cos(1-until)-math.Cos(1-until+s), 2e-7)
}
