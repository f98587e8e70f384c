package study

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

var weno5 = kdv.Scheme{Reconstruction: kdv.WENO5}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// fedWave lets BBM's solitary wave of speed 1.5 in through the left end of a tank at rest. It ends at x = 20.
func fedWave() (p kdv.Problem, exact kdv.Problem) {
	p = kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1}, Domain: kdv.Domain{Max: 48}, Initial: kdv.Formula("0"), Until: 40,
		Left: kdv.Formula("1.5/cosh(sqrt(1/12)*(40 - 1.5*t))^2"), Right: kdv.Open,
	}
	exact = p
	exact.Initial = kdv.Solitary{Speed: 1.5, Centre: 20}
	return p, exact
}

func TestRegriddingStopsAtTheEnds(t *testing.T) {
	averages := func(cells int) (u []float64) { // of exp(x) on [0, 1]
		for i := range cells {
			n := float64(cells)
			u = append(u, n*math.Exp(float64(i)/n)*math.Expm1(1/n))
		}
		return u
	}
	tank, _ := fedWave()
	for _, cells := range []int{17, 93, 160} {
		near(t, "distance", floats.Distance(onCells(tank, averages(40), cells), averages(cells), math.Inf(1)), 0, 1e-8)
	}
}

func TestATankAtRestIsComparedAsTheExactWaveWouldHaveIt(t *testing.T) {
	p, exact := fedWave()
	settings := kdv.Settings{Dx: 0.4}
	c := must(Compare(t.Context(), p, settings, mScheme, kdv.Scheme{}, kdv.Scheme{Method: kdv.Fourier}))
	if c.Reference != "CF-WENO5 on 480 cells" || !strings.Contains(c.Rows[2].Failure, "cannot impose a given value") {
		t.Errorf("the reference is %q, and the Fourier method gives %q", c.Reference, c.Rows[2].Failure)
	}
	want := must(start(exact, mScheme, settings)).U[0]
	for _, row := range c.Rows[:2] {
		trueError, peak := must(row.Run.Distance(40, want)).L2, must(row.Run.Peak(40))
		near(t, "error", row.ErrorL2, trueError, 0.02*trueError)
		near(t, "phase error", row.PhaseError, peak.X-20, 2e-3)
		near(t, "amplitude error", row.AmplitudeError, peak.Height/1.5-1, 1e-3)
		if near(t, "drift of mass", row.DriftI1, 0, 1e-13); !math.IsNaN(row.DriftI2) || !math.IsNaN(row.WaveDriftI2) || row.Note != "" {
			t.Errorf("row %+v", row)
		}
	}
	near(t, "rate", must(Converge(t.Context(), p, Refinement{Dx: Halvings(0.4, 2)}, mScheme)).Series[0].Last().RateL2, 2, 0.1)
	rows := must(MeasureWork(t.Context(), p, Refinement{Dx: []float64{0.8, 0.4}}, mScheme)).Series[0].Rows
	near(t, "the timed run's error", rows[1].ErrorL2, c.Rows[0].ErrorL2, 1e-9)

	// Once the wave has left, the error is still scaled by it, and there is no crest to measure.
	p.Until = 100
	if row := must(Compare(t.Context(), p, settings, weno5)).Rows[0]; !(row.ErrorL2 < 1e-3) || !math.IsNaN(row.PhaseError) {
		t.Errorf("after the wave has left: %+v", row)
	}
}

func TestAGivenPhaseSpeedHasAFourierReference(t *testing.T) {
	// Kawahara's wave of u_t + uu_x + u_xxx − u_xxxxx = 0.
	wave := kdv.Formula("105/169/cosh((x - 36/169*s)/sqrt(52))^4")
	p := kdv.Problem{Equation: kdv.Equation{Beta: 1, Delta: 1}, PhaseSpeed: "-k^4", Domain: kdv.Domain{Min: -50, Max: 50}, Initial: wave.With("s", 0), Until: 5}
	settings := kdv.Settings{Cells: 32}
	c := must(Compare(t.Context(), p, settings, kdv.Scheme{}))
	p.Initial = wave.With("s", 5)
	trueError := must(c.Rows[0].Run.Distance(5, must(start(p, kdv.Scheme{}, settings)).U[0])).L2
	if near(t, "error", c.Rows[0].ErrorL2, trueError, 0.01*trueError); !strings.HasPrefix(c.Reference, "Fourier on") {
		t.Errorf("the reference is %q", c.Reference)
	}
}

func TestACollisionBetweenOpenEndsHasTheShiftsOfTheory(t *testing.T) {
	p := kdv.Problem{
		Equation: kdv.Equation{Beta: 6, Delta: 1}, Domain: kdv.Domain{Min: -22, Max: 30}, Left: kdv.Open, Right: kdv.Open, Until: 9,
		Initial: kdv.Sum{kdv.Solitary{Speed: 4, Centre: -15}, kdv.Solitary{Speed: 1, Centre: -3}},
	}
	run := must(kdv.Solve(t.Context(), p, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Dx: 0.2, Dt: 0.002}))
	c := must(CollisionOf(run))
	near(t, "the fast wave's shift", c.Shifts[0], math.Log(3), 0.02)
	near(t, "the slow wave's shift", c.Shifts[1], -2*math.Log(3), 0.02)
	run.Problem.Cubic, run.Problem.Damping = 1, 1
	if _, err := CollisionOf(run); err == nil || !strings.Contains(err.Error(), "a cubic term and damping") {
		t.Errorf("further terms give %v", err)
	}
}

func TestATailIsNotHiddenByACrestAtTheOtherEnd(t *testing.T) {
	p, _ := fedWave()
	p.Initial = kdv.Formula("exp(-(x - 45)^2) + 0.05*exp(-(x - 2)^2)")
	near(t, "tail", must(Tail(must(start(p, mScheme, kdv.Settings{Dx: 0.1})), 10)), 0.05, 1e-3)
}

// The speed u² of a step down falls fastest at tanh x = −1/3, by 16/27. The step up at the seam would not count.
func TestBreakingHasTheCubicTermAndNoSeam(t *testing.T) {
	p := kdv.Problem{Cubic: 1, Domain: kdv.Domain{Min: -8, Max: 8}, Initial: kdv.Formula("(1 - tanh(x))/2"), Left: kdv.Open, Right: kdv.Open, Until: 1}
	run := must(kdv.Solve(t.Context(), p, weno5, kdv.Settings{Dx: 0.02, Snapshots: 5}))
	b := must(BreakingOf(run))
	near(t, "predicted", b.Predicted, 27.0/16, 1e-3)
	near(t, "measured", b.Measured, 27.0/16, 1e-2)
	run.Problem.Cubic = -1
	if b, err := BreakingOf(run); err == nil && b.Predicted < 1e6 {
		t.Errorf("a front that spreads breaks at %v", b.Predicted)
	}
	run.Problem.Damping = 1
	if _, err := BreakingOf(run); err == nil || !strings.Contains(err.Error(), "damping") {
		t.Errorf("damping gives %v", err)
	}
}

func TestASpectrumHasTheFurtherTerms(t *testing.T) {
	p := kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Gamma: 0.1, Delta: 0.05}, Viscosity: 0.2, Damping: 0.3,
		Domain: kdv.Domain{Max: 2 * math.Pi}, Initial: kdv.Formula("sin(3*x)"), Until: 0.1,
	}
	settings := kdv.Settings{Cells: 16, Dt: 0.1}
	for _, scheme := range []kdv.Scheme{{Flux: kdv.Average, Stepper: kdv.SSPRK3}, {Flux: kdv.Average, Elliptic: kdv.Compact, Stepper: kdv.ARS343}} {
		run := must(kdv.Solve(t.Context(), p, scheme, settings))
		near(t, "the gain of one step", must(SpectrumOf(p, scheme, settings)).Modes[2].Gain, floats.Norm(run.Final(), 2)/floats.Norm(run.U[0], 2), 1e-12)
	}
	// On the level 2, the cubic term u²u_x is 4u_x.
	cubic := kdv.Problem{Cubic: 1, Domain: p.Domain, Initial: kdv.Formula("2"), Until: 1}
	linear := cubic
	linear.Cubic, linear.Equation.Alpha = 0, 4
	near(t, "the gain", must(SpectrumOf(cubic, kdv.Scheme{}, settings)).Modes[4].Gain, must(SpectrumOf(linear, kdv.Scheme{}, settings)).Modes[4].Gain, 1e-9)

	tank, _ := fedWave()
	if _, err := SpectrumOf(tank, mScheme, settings); err == nil || !strings.Contains(err.Error(), "value at an end") {
		t.Errorf("a tank gives %v", err)
	}
	if _, err := EffectiveEquation(t.Context(), p, 0.2, 0.1); err == nil || !strings.Contains(err.Error(), "viscosity and damping") {
		t.Errorf("the effective equation gives %v", err)
	}
}

// SSP-RK3 reaches √3 along the imaginary axis, and the m-scheme's eigenvalues reach α/Δx.
func TestAForcedRunFromRestIsStableUpToTheLinearLimit(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 10}, Initial: kdv.Formula("0"), Forcing: kdv.Formula("exp(-(x - 5)^2)*sin(t)"), Until: 200}
	row := must(StabilityOf(t.Context(), p, kdv.Settings{Dx: 0.1}, kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3})).Rows[0]
	if near(t, "the limit", row.Measured, 0.1*math.Sqrt(3), 0.008); !math.IsNaN(row.Predicted) || !strings.Contains(row.Note, "no prediction") {
		t.Errorf("row %+v", row)
	}
}

func TestNamesTellEndsAndTermsApart(t *testing.T) {
	run := func(p kdv.Problem) *kdv.Solution { return &kdv.Solution{Label: "m", Problem: p} }
	got := slices.Concat(Names(run(kdv.Problem{Viscosity: 0.1}), run(kdv.Problem{})),
		Names(run(kdv.Problem{Left: kdv.Open}), run(kdv.Problem{Left: kdv.Fixed(2)}), run(kdv.Problem{Left: kdv.Formula("sin(t)")})))
	if want := []string{"m, ν = 0.1", "m, ν = 0", "m, left: open", "m, left: 2", "m, left: sin(t)"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
