package study

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

func compare(t *testing.T, p kdv.Problem, s kdv.Settings, schemes ...kdv.Scheme) Comparison {
	t.Helper()
	c, err := Compare(t.Context(), p, s, schemes...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheReferenceOpensATransonicFan(t *testing.T) {
	jump := slices.Concat(slices.Repeat([]float64{-1}, 100), slices.Repeat([]float64{1}, 100))
	for _, initial := range []kdv.Initial{kdv.Func(func(x float64) float64 { return math.Copysign(1, x) }), kdv.Values(jump)} {
		p := kdv.Problem{Equation: kdv.Equation{Beta: 1}, Domain: kdv.Domain{Min: -2, Max: 2}, Initial: initial, Until: 0.5}
		rows := compare(t, p, kdv.Settings{Cells: 200}, kdv.Scheme{Flux: kdv.Characteristic}, kdv.Scheme{}).Ranked().Rows
		if rows[0].Label != "Godunov-UNO2" || rows[0].ErrorL2 > 0.01 {
			t.Errorf("the best is %s, with the error %v", rows[0].Label, rows[0].ErrorL2)
		}
		// The jump differs from the fan by √(2·0.5/3), and the state's norm is 2.
		near(t, "the jump's error", rows[1].ErrorL2, math.Sqrt(1.0/3)/2, 0.003)
	}
}

func TestAPoorReferenceIsNamed(t *testing.T) {
	p := kdv.BBMShock()
	p.Equation.Gamma = 1e-3
	weno5 := kdv.Scheme{Reconstruction: kdv.WENO5}
	if c := compare(t, p, kdv.Settings{Cells: 200, Limits: kdv.Limits{Cells: 800}}, weno5); !strings.Contains(c.Reference, "too poor") || !strings.Contains(c.Rows[0].Note, "too poor") {
		t.Errorf("an unresolved shock is measured against %q, with the note %q", c.Reference, c.Rows[0].Note)
	}
	p.Until = 3
	if c := compare(t, p, kdv.Settings{Cells: 800}, weno5); !strings.HasPrefix(c.Reference, "Fourier on") || strings.Contains(c.Reference, "too poor") || c.Rows[0].Note != "" {
		t.Errorf("a smooth wave is measured against %q, with the note %q", c.Reference, c.Rows[0].Note)
	}
	p.Until = 0
	if note := compare(t, p, kdv.Settings{Cells: 800}, weno5).Rows[0].Note; !strings.Contains(note, "Until") {
		t.Errorf("a run of no length has the note %q", note)
	}
}

func TestNoLevelOrSignHidesALoss(t *testing.T) {
	row := func(level, height float64) ComparisonRow {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Min: -30, Max: 30}, Until: 600}
		p.Initial = kdv.Func(func(x float64) float64 { return level + height*math.Exp(-x*x/9) })
		return compare(t, p, kdv.Settings{Cells: 400}, kdv.Scheme{Reconstruction: kdv.Constant}).Rows[0]
	}
	want := row(0, 1)
	// The upwind scheme diffuses at the rate Δx/2, so the square of the width grows from 9 to 189.
	near(t, "loss of height", want.AmplitudeError, math.Sqrt(9.0/189)-1, 0.002)
	near(t, "error on the level 0", want.WaveErrorL2, want.ErrorL2, 0)
	for _, got := range []ComparisonRow{row(0.8, 0.02), row(0.8, -0.02), row(-1e3, 1e-2), row(0, -1e-7)} {
		near(t, "amplitude error", got.AmplitudeError, want.AmplitudeError, 1e-7)
		near(t, "phase error", got.PhaseError, want.PhaseError, 1e-5)
		near(t, "wave error", got.WaveErrorL2, want.WaveErrorL2, 1e-7)
		near(t, "drift", got.WaveDriftI2, want.WaveDriftI2, 1e-7)
	}
}

func TestRegriddingAJumpMakesNoNewValues(t *testing.T) {
	fine := onCells(kdv.Problem{}, []float64{0, 0, 0, 0, 1, 1, 1, 1}, 32)
	near(t, "lowest", floats.Min(fine), 0, 1e-15)
	near(t, "highest", floats.Max(fine), 1, 1e-15)
}

// Turning u over, or x round, must turn the measures likewise.
func TestCollisionsOfEverySignAndDirection(t *testing.T) {
	measure := func(up, right float64) (Collision, float64) {
		p := kdv.Problem{
			Equation: kdv.Equation{Beta: up * right, Delta: right}, Domain: kdv.Domain{Min: -70, Max: 70}, Until: 100,
			Initial: kdv.Sum{kdv.Solitary{Speed: right * 0.3, Centre: right * -20}, kdv.Solitary{Speed: right, Centre: right * -55}},
		}
		run := solve(t, p, kdv.Settings{Dx: 0.125})
		c, err := CollisionOf(run)
		tail, other := Tail(run, 20)
		if err != nil || other != nil {
			t.Fatal(err, other)
		}
		return c, tail
	}
	want, wantTail := measure(1, 1)
	for _, signs := range [][2]float64{{-1, 1}, {1, -1}, {-1, -1}} {
		got, tail := measure(signs[0], signs[1])
		near(t, "tail", tail, wantTail, 1e-8)
		for i := range 2 {
			near(t, "height", got.After[i], signs[0]*want.After[i], 1e-8)
			near(t, "shift", got.Shifts[i], signs[1]*want.Shifts[i], 1e-8)
			near(t, "shift against theory", got.Shifts[i], got.KdVShifts[i], 0.1)
		}
	}
}

// packet is of waves that are two cells long on 64 cells, and that pass for long ones on 32.
func packet(beta, level float64) kdv.Problem {
	return kdv.Problem{
		Equation: kdv.Equation{Alpha: 1 - beta*level, Beta: beta, Gamma: 1, Delta: 1.5}, Domain: kdv.Domain{Min: -50, Max: 50}, Until: 3000,
		Initial: kdv.Func(func(x float64) float64 { return level + math.Exp(-x*x/64)*math.Cos(2*x) }),
	}
}

// packetAt sums the linear packet's Fourier series, whose coefficients are Gaussians about k = ±2.
func packetAt(run *kdv.Solution) []float64 {
	u, dx := make([]float64, len(run.X)), run.Settings.Dx
	for j := 1; j < 80; j++ {
		k := 2 * math.Pi * float64(j) / 100
		size := 0.08 * math.Sqrt(math.Pi) * math.Exp(-16*(k-2)*(k-2)) * math.Sin(k*dx/2) / (k * dx / 2)
		for i, x := range run.X {
			u[i] += size * math.Cos(k*(x-last(run.T)*(1-1.5*k*k)/(1+k*k)))
		}
	}
	return u
}

func TestALinearEquationIsMeasuredExactlyOnAnyGrid(t *testing.T) {
	for _, cells := range []int{32, 64, 96} {
		c := compare(t, packet(0, 0), kdv.Settings{Cells: cells, Dt: 0.25}, kdv.Scheme{}, kdv.Scheme{Method: kdv.Fourier})
		for _, row := range c.Rows {
			want, _ := row.Run.WaveDistance(3000, packetAt(row.Run))
			near(t, row.Label+" against "+c.Reference, row.WaveErrorL2, want.L2, 1e-6)
		}
	}
	c, err := Converge(t.Context(), packet(0, 0), Refinement{Dx: []float64{100.0 / 48, 100.0 / 64}}, kdv.Scheme{})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the error of a wave that is gone", c.Series[0].Rows[0].WaveErrorL2, 1, 0.05)
}

func TestADampedReferenceIsReplaced(t *testing.T) {
	p := packet(0.01, 0)
	p.Until = 200
	c := compare(t, p, kdv.Settings{Cells: 96, Dt: 0.25}, kdv.Scheme{}, kdv.Scheme{Method: kdv.Fourier})
	if !strings.HasPrefix(c.Reference, "Fourier") || c.Rows[0].Note != "" {
		t.Errorf("the reference is %q, with the note %q", c.Reference, c.Rows[0].Note)
	}
	near(t, "the error of a wave that is gone", c.Rows[0].WaveErrorL2, 1, 0.01)
	near(t, "the Fourier method's error", c.Rows[1].WaveErrorL2, 0, 0.01)
}

func TestTheStatedDoubtIsAboutRightOnAnyLevel(t *testing.T) {
	for _, until := range []float64{3, 30, 300} {
		var doubts []float64
		for _, level := range []float64{0, 1000} {
			p := packet(0, level)
			p.Until = until
			run := solve(t, p, kdv.Settings{Cells: 96})
			ref, err := newReference(t.Context(), p, []outcome{{run: run}}, Finer)
			if err != nil {
				t.Fatal(err)
			}
			got, _ := ref.values(run)
			floats.AddConst(-level, got)
			want := floats.Distance(got, packetAt(run), 2) / normAbout(run.U[0], level)
			if doubts = append(doubts, ref.doubt); ref.doubt < want/2 || ref.doubt > 3*want {
				t.Errorf("at t = %v the doubt is %v and the error %v", until, ref.doubt, want)
			}
		}
		near(t, "the doubt on a level", doubts[1], doubts[0], 1e-3*doubts[0])
	}
	c, err := Converge(t.Context(), packet(0, 1000), Refinement{Dx: []float64{100.0 / 32, 100.0 / 64}, Against: Finer}, kdv.Scheme{})
	if err != nil || !strings.Contains(c.Reference, "too poor") || c.Series[0].Last().Note != "reference error" {
		t.Errorf("got %v, %v", c, err)
	}
}

func TestThePhaseErrorFollowsOneWave(t *testing.T) {
	eq, wave := kdv.Equation{Beta: 6, Delta: 1}, kdv.Cnoidal{Height: 1, Parameter: 0.9}
	length, _, _ := wave.Shape(eq)
	train := func(waves int) []ComparisonRow {
		p := kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: float64(waves) * length}, Initial: wave, Until: 3}
		return compare(t, p, kdv.Settings{Cells: 200 * waves / 3}, kdv.Scheme{}, kdv.Scheme{Flux: kdv.Average}).Rows
	}
	for waves := 2; waves <= 5; waves++ {
		for i, want := range train(1) {
			near(t, "a train of "+strconv.Itoa(waves), train(waves)[i].PhaseError, want.PhaseError, 0.003)
		}
	}

	// The narrow hump is the taller, until the scheme damps it.
	humps := func(other float64) ComparisonRow {
		p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Min: -30, Max: 30}, Until: 10}
		p.Initial = kdv.Func(func(x float64) float64 { return math.Exp(-(x+20)*(x+20)) + other*math.Exp(-(x-5)*(x-5)/16) })
		return compare(t, p, kdv.Settings{Cells: 600}, kdv.Scheme{Reconstruction: kdv.Constant}).Rows[0]
	}
	near(t, "phase beside a like wave", humps(0.98).PhaseError, humps(0).PhaseError, 1e-3)
	near(t, "height beside a like wave", humps(0.98).AmplitudeError, humps(0).AmplitudeError, 1e-3)
}

func TestASpectrumFindsTheLevelThatIsUnstable(t *testing.T) {
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1, Beta: 1, Delta: 1}, Domain: kdv.Domain{Min: -30, Max: 30}, Initial: kdv.Solitary{Speed: 1.5}}
	s, err := SpectrumOf(p, kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3}, kdv.Settings{Dx: 0.2, Dt: 0.0055})
	if err != nil || s.Gain() <= 1 || s.Level > 1e-6 {
		t.Errorf("the gain is %v about u = %v (%v), and still water is unstable", s.Gain(), s.Level, err)
	}
}
