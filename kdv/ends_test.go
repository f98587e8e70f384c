package kdv_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// travelling are equations with the speed of one of their solitary waves. Each of these waves comes in through
// the end that has one condition.
var travelling = []struct {
	kdv.Equation
	speed float64
}{
	{kdv.Equation{Alpha: 1, Beta: 1, Delta: 1}, 1.5},
	{kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1}, 1.5},
	{kdv.Equation{Alpha: 1, Beta: 1, Gamma: 1, Delta: 1}, 1.5},
	{kdv.Equation{Alpha: -1, Beta: 6, Delta: -1}, -2},
	{kdv.Equation{Alpha: -1, Beta: -2, Gamma: 0.3, Delta: -2}, -1.8},
	{kdv.Equation{Beta: 6, Delta: 1}, 1},
}

// fedIn has a solitary wave that starts outside the domain, and ends in its middle.
func fedIn(t *testing.T, eq kdv.Equation, speed float64) (p kdv.Problem, exact func(cells int) []float64) {
	height, k, err := kdv.Solitary{Speed: speed}.Shape(eq)
	if err != nil {
		t.Fatal(err)
	}
	half := 12 / k
	start := -math.Copysign(1.4*half, speed)
	p = kdv.Problem{Equation: eq, Domain: within(half), Initial: kdv.Solitary{Speed: speed, Centre: start}, Until: (0.6 * half) / math.Abs(speed)}
	at := func(x float64) kdv.Formula {
		return kdv.Formula(fmt.Sprintf("%v*sech(%v*(%v - (%v)*t))^2", height, k, x-start, speed))
	}
	p.Left, p.Right = at(-half), at(half)
	return p, func(cells int) []float64 {
		end := p
		end.Initial = kdv.Solitary{Speed: speed, Centre: start + speed*p.Until}
		return initial(t, end, cells).Final()
	}
}

func relativeError(got, want []float64) float64 {
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

// imbalance is the largest part of the mass that a history does not account for.
func imbalance(run *kdv.Solution) (worst float64) {
	h := run.History
	for k := range h.T {
		worst = max(worst, math.Abs(h.I1[k]-h.I1[0]-h.MassFromLeft[k]-h.MassFromRight[k]-h.MassFromSources[k]))
	}
	return worst / (run.Problem.Domain.Length() * max(floats.Max(h.Amplitude), -floats.Min(h.Lowest)))
}

func TestASolitaryWaveFedInConverges(t *testing.T) {
	long(t)
	for _, c := range travelling {
		p, exact := fedIn(t, c.Equation, c.speed)
		for s, order := range map[kdv.Scheme]float64{{Flux: kdv.Average}: 1.9, {}: 1.9, weno5: 3.8} {
			coarse, fine := solve(t, p, s, kdv.Settings{Cells: 400}), solve(t, p, s, kdv.Settings{Cells: 800})
			got := math.Log2(relativeError(coarse.Final(), exact(400)) / relativeError(fine.Final(), exact(800)))
			if wantWarning(t, fine); !(got > order) || imbalance(fine) > 1e-13 {
				t.Errorf("%v on %v: order %.2f, and %.1e of the mass is not accounted for", s, c.Equation, got, imbalance(fine))
			}
		}
	}
}

func TestEverySchemeAndStepperTakesEnds(t *testing.T) {
	d := draw{rand.New(rand.NewPCG(*seed, 9))}
	for range 150 {
		c, s := oneOf(d, travelling...), d.scheme()
		if s.Method == kdv.Fourier || s.Relax || s.Reconstruction == kdv.Constant && s.Flux != kdv.Average {
			continue
		}
		if d.IntN(8) == 0 {
			s.Reconstruction, s.Limiter = oneOf(d, kdv.WENO7, kdv.WENOZ), kdv.Limiter{}
		}
		p, exact := fedIn(t, c.Equation, c.speed)
		if d.IntN(2) == 0 {
			*map[bool]*kdv.End{true: &p.Right, false: &p.Left}[c.speed > 0] = kdv.Open
		}
		j := kdv.Job{Problem: p, Scheme: s, Settings: kdv.Settings{Cells: 250 + d.IntN(100)}}
		if j.Effort() > 2e7 {
			continue
		}
		run := solve(t, p, s, j.Settings)
		if miss := relativeError(run.Final(), exact(len(run.X))); !(miss < 0.15) || imbalance(run) > 1e-12 {
			t.Errorf("%v on %v: the error is %.2g, and %.1e of the mass is not accounted for", run.Scheme, c.Equation, miss, imbalance(run))
		}
	}
}

func withOpenEnds(p kdv.Problem) kdv.Problem {
	p.Left, p.Right = kdv.Open, kdv.Open
	return p
}

// leftBehind is the largest wave from some time on, over the largest at the start.
func leftBehind(run *kdv.Solution, from float64) (largest float64) {
	h, level := run.History, run.Level()
	for k, t := range h.T {
		if t >= from {
			largest = max(largest, h.Amplitude[k]-level, level-h.Lowest[k])
		}
	}
	return largest / max(h.Amplitude[0]-level, level-h.Lowest[0])
}

func TestWavesLeaveByAnOpenEnd(t *testing.T) {
	long(t)
	for _, c := range travelling {
		_, k, _ := kdv.Solitary{Speed: c.speed}.Shape(c.Equation)
		transit := 10 / k / math.Abs(c.speed)
		p := withOpenEnds(kdv.Problem{Equation: c.Equation, Domain: within(10 / k), Initial: kdv.Solitary{Speed: c.speed}, Until: 10 * transit})
		for s, settings := range map[kdv.Scheme]kdv.Settings{weno5: {Cells: 200}, fourier: {Cells: 100, Dt: transit / 200}} {
			if run := solve(t, p, s, settings); !(leftBehind(run, 1.5*transit) < 0.01) || imbalance(run) > 1e-13 {
				t.Errorf("%v on %v leaves %.2g, and %.1e of the mass is not accounted for", s, c.Equation, leftBehind(run, 1.5*transit), imbalance(run))
			}
		}
	}
	// KdV's short waves go left, here on a level.
	for alpha, k := range map[float64]float64{-7: 0.3, -7.5: 1, -6: 1.5} {
		p := withOpenEnds(kdv.Problem{Equation: kdv.Equation{Alpha: alpha, Beta: 1, Delta: 1}, Domain: within(50 / k), Until: 300 / k / (3*k*k - alpha - 7)})
		p.Initial = kdv.Formula("7 + 1e-3*exp(-(k*x)^2/200)*cos(k*x)").With("k", k)
		if run := solve(t, p, weno5, kdv.Settings{Cells: 600}); !(leftBehind(run, p.Until/2) < 0.01) {
			t.Errorf("waves with k = %v leave %.2g", k, leftBehind(run, p.Until/2))
		}
	}
}

func TestAWaveThatLeavesUpstreamWarns(t *testing.T) {
	p := withOpenEnds(kdv.Problem{Equation: kdv.Equation{Alpha: -1, Beta: 6, Delta: 1}, Domain: within(15), Initial: kdv.Solitary{Speed: 0.5}, Until: 40})
	wantWarning(t, solve(t, p, weno5, kdv.Settings{Cells: 200}), "tall waves have reached the right end")
	p.Equation.Alpha, p.Initial, p.Until = 0, kdv.Formula("(1 - tanh(x))/4"), 15
	wantWarning(t, solve(t, p, weno5, kdv.Settings{Cells: 200}), "tall waves have reached the left end")
}

// The figures are those of the same scheme on a periodic domain that is padded until its seam is out of reach.
func TestPeregrinesBoreNeedsNoPadding(t *testing.T) {
	long(t)
	for _, left := range []kdv.End{kdv.Fixed(0.1), kdv.Open} {
		p := kdv.Problem{
			Equation: kdv.Equation{Alpha: 1, Beta: 1.5, Gamma: 1.0 / 6}, Domain: kdv.Domain{Min: -36, Max: 300},
			Initial: kdv.Formula("0.05*(1 - tanh(x/2))"), Left: left, Right: kdv.Open, Until: 250,
		}
		run := solve(t, p, weno5, kdv.Settings{Dx: 0.1})
		wantWarning(t, run)
		crest := must(run.Peak(250))
		near(t, "height", crest.Height, 0.18219, 2e-5)
		near(t, "place", crest.X, 265.855, 0.005)
		near(t, "inflow", last(run.History.MassFromLeft)/250, 0.1075, 1e-6)
	}
}

// A small, slow paddle in still water makes the wave a·sin(ωt − kx) of the linear equation.
func TestAPaddleMakesTheWaveOfItsFrequency(t *testing.T) {
	eq, k := kdv.Equation{Alpha: 1, Gamma: 0.2, Delta: 0.05}, 0.6
	omega := k * eq.PhaseSpeed(k)
	paddle := func(t float64) float64 { return math.Sin(omega*t) * (1 + math.Erf(t/8-4)) / 2 }
	record := kdv.Profile{X: floats.Span(make([]float64, 1501), 0, 150)}
	for _, t := range record.X {
		record.U = append(record.U, paddle(t))
	}
	for _, left := range []kdv.End{kdv.Func(paddle), record, kdv.Formula("sin(w*t)*(1 + erf(t/8 - 4))/2").With("w", omega)} {
		p := kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: 30}, Initial: kdv.Formula("0"), Left: left, Right: kdv.Open, Until: 150}
		run := solve(t, p, weno5, kdv.Settings{Cells: 200, Gauges: []float64{0, 0.2, 30}})
		wantWarning(t, run)
		for i, x := range run.Settings.Gauges {
			bound := []float64{1e-4, 1e-3, 0.01}[i] // the open end may reflect 1%
			near(t, "gauge", last(run.History.Gauges[i]), math.Sin(omega*150-k*x), bound)
			near(t, "point", must(run.Points(150, x))[0], math.Sin(omega*150-k*x), bound)
		}
	}
}

// The closure for shocks must leave a smooth wave alone, even on 24 cells a wavelength.
func TestASineIsCarriedInWithoutDispersion(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 49}, Initial: kdv.Formula("sin(x)"), Left: kdv.Formula("-sin(t)"), Right: kdv.Open, Until: 100}
	near(t, "error", missOf(t, solve(t, p, weno5, kdv.Settings{Cells: 192}), "sin(x - t)"), 0, 0.01)
}

func TestARecordStaysLevelAcrossAGap(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 50}, Initial: kdv.Formula("0"), Right: kdv.Open, Until: 200}
	p.Left = kdv.Profile{X: []float64{0, 5, 10, 15, 15.5, 16, 16.5, 400}, U: []float64{0, 1, 0.5, 0.03, 0.02, 0.01, 0, 0}}
	near(t, "the end", last(solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 200, Gauges: []float64{0}}).History.Gauges[0]), 0, 0.005)
}

// With γ > 0 a sudden value raises the layer exp(−x/√γ) at once.
func TestASuddenValueUnderBBM(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Gamma: 4}, Domain: kdv.Domain{Max: 40}, Initial: kdv.Formula("0"), Left: kdv.Fixed(3), Right: kdv.Fixed(0), Until: 1}
	run := solve(t, p, weno5, kdv.Settings{Cells: 400})
	near(t, "u(2)", must(run.Points(1, 2))[0], 3/math.E, 1e-6)
	near(t, "inflow", last(run.History.MassFromLeft), 6, 1e-5)
}

func TestAShockEntersWithoutOvershoot(t *testing.T) {
	p := kdv.Problem{Equation: burgers, Domain: kdv.Domain{Max: 1}, Initial: kdv.Formula("0"), Left: kdv.Fixed(1), Right: kdv.Open, Until: 1}
	for _, s := range []kdv.Scheme{{}, weno5, {Flux: kdv.Central, Reconstruction: kdv.TVD2}} {
		run := solve(t, p, s, kdv.Settings{Cells: 400, HistoryEvery: 1})
		wantWarning(t, run)
		near(t, "highest", floats.Max(run.History.Amplitude), 1, 0.02)
		near(t, "mass", last(run.History.I1), 0.5, 0.004)
	}
}

// From 2 to −1 the shock moves at ½, though the characteristics inside lead out.
func TestAShockEntersAgainstACurrent(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		p := kdv.Problem{Equation: kdv.Equation{Beta: sign}, Domain: kdv.Domain{Max: 10}, Initial: kdv.Formula("-1"), Left: kdv.Fixed(2), Right: kdv.Open, Until: 10}
		if sign < 0 {
			p.Left, p.Right = p.Right, p.Left
		}
		for _, s := range []kdv.Scheme{{}, weno5, {Flux: kdv.Central}} {
			for _, p.Viscosity = range []float64{0, 0.001, 0.02, 0.1} {
				near(t, fmt.Sprint("the mass with ", s, p.Viscosity), last(solve(t, p, s, kdv.Settings{Cells: 200}).History.I1), 5, 0.2+8*p.Viscosity)
			}
		}
	}
}

func TestSwitchesInTimeAreNotMissed(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 10}, Initial: kdv.Formula("0"), Until: 5}
	for _, width := range []float64{0.002, 0.01, 0.06} {
		p.Forcing = kdv.Formula("if(1.012 < t < 1.012 + w, 1/w, 0)*sin(pi*x/5)").With("w", width)
		for _, s := range []kdv.Scheme{weno5, fourier} {
			near(t, "the height after a pulse", must(solve(t, p, s, kdv.Settings{Cells: 50, Dt: 0.025}).Peak(5)).Height, 1, 1e-3)
		}
	}
	p.Forcing, p.Left, p.Right = nil, kdv.Formula("if(1 < t < 1.01, 1, 0)"), kdv.Open
	near(t, "the mass of a pulse", last(solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 200}).History.I1), 0.01, 0.002)

	heat := kdv.Problem{Viscosity: 1, Domain: kdv.Domain{Max: 1}, Initial: kdv.Formula("0"), Right: kdv.Fixed(0)}
	for _, on := range []float64{0, 0.5} {
		heat.Left, heat.Until = kdv.Formula("if(t >= on, 1, 0)").With("on", on), on+0.003
		run := solve(t, heat, kdv.Scheme{}, kdv.Settings{Cells: 100})
		near(t, "heat", must(run.Points(heat.Until, 0.05))[0], math.Erfc(0.05/math.Sqrt(0.012)), 0.01)
	}
	heat.Left, heat.Viscosity, heat.Until = kdv.Fixed(1), 1e6, 1
	run := solve(t, heat, kdv.Scheme{}, kdv.Settings{Cells: 100, Limits: kdv.Limits{Steps: 2000}})
	near(t, "the steady state", must(run.Points(1, 0.3))[0], 0.7, 1e-6)
}

func TestANarrowSourceIsFoundOrNamed(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 10}, Initial: kdv.Formula("0"), Left: kdv.Fixed(0), Right: kdv.Open, Until: 5}
	const source kdv.Formula = "exp(-((x - 3.013)/w)^2)/w/sqrt(pi)"
	for _, width := range []float64{1e-3, 3e-4} {
		p.Forcing = source.With("w", width)
		near(t, "the mass", last(solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 200}).History.MassFromSources), 5, 1e-6)
	}
	p.Forcing = source.With("w", 1e-5)
	wantWarning(t, solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 200}), "is 0 wherever the grid samples it")
}

func TestIllPosedEndsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*kdv.Job){
		"only one end":            func(j *kdv.Job) { j.Problem.Right = nil },
		"cannot impose a given":   func(j *kdv.Job) { j.Scheme = fourier },
		"right end is ill posed":  func(j *kdv.Job) { j.Problem.Equation, j.Problem.Right = kdv.Equation{Alpha: 1}, kdv.Fixed(1) },
		"leave out relax":         func(j *kdv.Job) { j.Scheme.Relax = true },
		"covers t from 0 to 0.5":  func(j *kdv.Job) { j.Problem.Left = kdv.Profile{X: []float64{0, 0.5}, U: []float64{0, 0}} },
		"sqrt(":                   func(j *kdv.Job) { j.Problem.Left = kdv.Formula("sqrt(0.5 - t)") },
		"formula of the left end": func(j *kdv.Job) { j.Problem.Left = kdv.Formula("sin(x)") },
		"12 cells or more":        func(j *kdv.Job) { j.Settings.Cells = 11 },
		"ill posed for ν < 0":     func(j *kdv.Job) { j.Problem.Viscosity = -1 },
		"only the Fourier method": func(j *kdv.Job) { j.Problem.PhaseSpeed, j.Scheme = "k", weno5 },
		"the forcing is NaN":      func(j *kdv.Job) { j.Problem.Forcing = kdv.Formula("log(x - t)") },
	} {
		j := kdv.Job{Problem: kdv.LargeWave(), Settings: kdv.Settings{Cells: 100}}
		j.Problem.Initial, j.Problem.Left, j.Problem.Right, j.Problem.Until = bell(0, 1, 9), kdv.Fixed(0), kdv.Open, 1
		change(&j)
		if _, err := kdv.Solve(t.Context(), j.Problem, j.Scheme, j.Settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}

// tank has every term and both kinds of end.
func tank() kdv.Problem {
	return kdv.Problem{
		Equation: kdv.Equation{Alpha: 1, Beta: 1, Gamma: 0.1, Delta: 0.05}, Domain: kdv.Domain{Max: 20}, Initial: kdv.Formula("0.2"), Until: 30,
		Left: kdv.Formula("0.2 + 0.1*sin(t)"), Right: kdv.Open, Cubic: 0.3, Viscosity: 0.01, Damping: 0.02, Forcing: kdv.Formula("0.01*exp(-(x - 5 - t/3)^2)"),
	}
}

func TestARunWithEndsIsContinued(t *testing.T) {
	p := tank()
	whole := solve(t, p, kdv.Scheme{}, kdv.Settings{Cells: 200, Dt: 0.03})
	p.Until = 20.015
	first := solve(t, p, whole.Scheme, kdv.Settings{Cells: 200, Dt: 0.03})
	if rest := must(kdv.Continue(t.Context(), first, 30, kdv.Settings{})); relativeError(rest.Final(), whole.Final()) > 1e-4 || imbalance(rest) > 1e-13 {
		t.Errorf("the continued run is %.1e away, and its mass %.1e", relativeError(rest.Final(), whole.Final()), imbalance(rest))
	}
	if rest := must(kdv.Continue(t.Context(), first, 30, kdv.Settings{Dt: 0.01})); relativeError(rest.Final(), whole.Final()) > 1e-4 || imbalance(rest) > 1e-13 {
		t.Errorf("with a new step it is %.1e away, and its mass %.1e", relativeError(rest.Final(), whole.Final()), imbalance(rest))
	}

	p = withOpenEnds(kdv.LargeWave())
	p.Left, p.Damping, p.Until = kdv.Fixed(0), 0.01, 0.1
	settings := kdv.Settings{Cells: 30_001, Dt: 0.002, Threads: 1}
	alone := solve(t, p, kdv.Scheme{}, settings)
	p.Until, settings.Threads = 0.0511, 2
	if rest := must(kdv.Continue(t.Context(), solve(t, p, kdv.Scheme{}, settings), 0.1, kdv.Settings{})); !slices.Equal(rest.Final(), alone.Final()) {
		t.Errorf("the continued run is %.1e away", relativeError(rest.Final(), alone.Final()))
	}
}

func TestMassBalancesOnAnyGridAndKernel(t *testing.T) {
	d := draw{rand.New(rand.NewPCG(*seed, 10))}
	for range 120 {
		p, s := tank(), d.scheme()
		p.Until, s.Relax = 0.5, false
		p.Equation.Gamma, p.Equation.Delta = oneOf(d, 0, 0.1), oneOf(d, 0, 0.05, -0.05)
		p.Forcing = oneOf(d, p.Forcing, nil, kdv.Forcing(kdv.Formula("0.1*sin(x - 2*t) + 0.05*t")), kdv.Forcing(kdv.ForcingFunc(func(x, t float64) float64 { return x * t / 100 })))
		p.Left, p.Right = oneOf(d, p.Left, kdv.Open), oneOf(d, kdv.Open, kdv.End(kdv.Fixed(0.2)))
		if s.Method == kdv.Fourier {
			p = withOpenEnds(p)
		}
		if d.IntN(4) == 0 {
			p.Left, p.Right = nil, nil
		}
		settings := kdv.Settings{Cells: int(d.scale(12, 300)), Snapshots: 3, Kernel: oneOf(d, kdv.Kernels()...)}
		run := solve(t, p, s, settings)
		near(t, "I₁", last(run.History.I1), run.Settings.Dx*floats.Sum(run.Final()), 1e-13)
		if near(t, "amplitude", last(run.History.Amplitude), floats.Max(run.Final()), 0); !(imbalance(run) < 1e-13) {
			t.Errorf("%v on %d cells, %+v: %.1e of the mass is not accounted for", run.Scheme, len(run.X), p, imbalance(run))
		}
	}
}
