package kdv_test

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

var (
	searches = flag.Int("searches", 0, "the size of the calibrations of Tolerance and Verify; by default a few quick problems")
	only     = flag.Int("only", -1, "the one problem of those to solve")
)

// A solved is a problem without a grid, whose answer is known on any.
type solved struct {
	kind    string
	problem kdv.Problem
	answer  func(cells int) []float64
	// tightest is the smallest error that the answer can show, or that is within a test's reach.
	tightest float64
}

func (s solved) errorOf(run *kdv.Solution) float64 {
	want := s.answer(len(run.X))
	return max(must(run.Distance(s.problem.Until, want)).L2, must(run.WaveDistance(s.problem.Until, want)).L2)
}

func averaged(t *testing.T, p kdv.Problem, state kdv.Initial) func(int) []float64 {
	return func(cells int) []float64 {
		return initial(t, kdv.Problem{Domain: p.Domain, Initial: state}, cells).Final()
	}
}

// anySolved draws until the numbers make a problem.
func (d draw) anySolved(t *testing.T) solved {
	for {
		s, ok := oneOf(d, d.solvedWider, d.solvedWider, d.solvedByFormula, d.solvedByFormula, d.solvedOtherwise, d.solvedOtherwise)(t)
		// With ends, a run that is many times as long as its waves take to cross the domain would take minutes.
		if ok && (s.problem.Left == nil || (kdv.Job{Problem: s.problem, Settings: kdv.Settings{Cells: 100}}).Effort() < 4e4) {
			return s
		}
	}
}

func (d draw) solvedWider(t *testing.T) (solved, bool) {
	k, exact, ok := d.widerFormula()
	s := solved{k.kind, k.problem, averaged(t, k.problem, exact.With("t", k.problem.Until)), 1e-9}
	if k.problem.Left != nil {
		s.tightest = 1e-7 // the formulas' tails reach the open ends
	}
	// A train that starts at an open end is not the same as one that goes on beyond it.
	return s, ok && !strings.HasPrefix(k.kind, "paddle")
}

func (d draw) solvedByFormula(t *testing.T) (s solved, ok bool) {
	p, u, f := kdv.Problem{Equation: d.equation()}, "", ""
	eq := &p.Equation
	switch s.kind, s.tightest = oneOf(d, "solitary", "collision", "collision", "leaving", "ripples", "step", "pulse"), 1e-9; s.kind {
	case "solitary", "leaving":
		c := eq.Alpha + d.sign()*d.scale(0.03, 1)
		height, k, err := kdv.Solitary{Speed: c}.Shape(*eq)
		if err != nil {
			return s, false
		}
		half := d.scale(15, 100) / k
		p.Domain, p.Until = within(half), d.scale(0.1, 100)/math.Abs(k*(c-eq.Alpha))
		u = fmt.Sprintf("z = X - (%v)*T; %v*sech(%v*(z - %v*floor(z/%[4]v + 0.5)))^2", c, height, k, 2*half)
		if s.kind == "leaving" {
			p.Domain, p.Until, p.Left = within(15/k), d.between(10, 30)/math.Abs(k*c), kdv.Open
			u, s.tightest = fmt.Sprintf("%v*sech(%v*(X - (%v)*T))^2", height, k, c), 1e-6
		}
	case "collision":
		// Two solitons of u_t + 6uu_x + u_xxx = 0, which meet at the time T0.
		fast, slow, meet := 1.0, d.between(0.3, 0.9), d.between(0, 6)
		*eq, p.Domain, p.Until = kdv.Equation{Beta: 6, Delta: 1}, within(26+15/slow), d.between(0.5, 6)
		u = fmt.Sprintf("p = %v; q = %v; a = p*(X - 4*p^2*(T - %v)); b = q*(X - 4*q^2*(T - %[3]v)); 2*(p^2 - q^2)*(p^2*cosh(b)^2 + q^2*sinh(a)^2)/(p*cosh(a)*cosh(b) - q*sinh(a)*sinh(b))^2", fast, slow, meet)
	case "step":
		// A shock or a fan between open ends.
		*eq, p.Domain, p.Until, p.Left = kdv.Equation{Alpha: d.between(-1, 1), Beta: 1}, within(2), d.between(0.2, 0.8), kdv.Open
		u, s.tightest = fmt.Sprintf(oneOf(d, "-sign(X - %v - (%v)*T)", "max(-1, min(1, (X - %v - (%v)*T)/max(T, 1e-12)))"), d.between(0, 0.1), eq.Alpha), 5e-3
	case "pulse":
		// A forcing that is switched on and off raises a standing wave.
		p.Domain, p.Until, s.tightest = kdv.Domain{Max: 2 * math.Pi}, d.between(2, 5), 1e-6
		on, width := d.between(0.1, 1), d.scale(0.02, 1)
		g := fmt.Sprintf("g = min(max(T - %v, 0), %v)/%[2]v/2; ", on, width)
		u = g + "g*sin(X)"
		f = g + fmt.Sprintf("if(%v < T < %v, %v, 0)*sin(X) + (%v)*g*cos(X) + (%v)*g^2*sin(2*X)", on, on+width, (1+eq.Gamma)/width/2, eq.Alpha-eq.Delta, eq.Beta/2)
	case "ripples":
		// Coarse grids take the short wave for a long one.
		eq.Beta, p.Domain, p.Until = 0, kdv.Domain{Max: 2 * math.Pi}, d.scale(0.01, 10)
		k := oneOf(d, math.Round(d.scale(2, 600)), 33, 241, 257, 481)
		u = fmt.Sprintf("sin(X - (%v)*T) + %v*cos(%v*(X - (%v)*T))", eq.PhaseSpeed(1), d.scale(1e-7, 1), k, eq.PhaseSpeed(k))
		if s.tightest = 1e-9; math.Abs(k*eq.PhaseSpeed(k))*p.Until > 1e4 {
			s.tightest = 1e-6 // the phase itself is no more exact
		}
	}
	s.kind = fmt.Sprintf("%s (%v; %s; %v until %v)", s.kind, *eq, u, p.Domain, p.Until)
	var exact kdv.Formula
	s.problem, exact = d.rescaled(p, u, f, [2]bool{})
	s.answer = averaged(t, s.problem, exact.With("t", s.problem.Until))
	return s, true
}

func (d draw) solvedOtherwise(t *testing.T) (s solved, ok bool) {
	p := kdv.Problem{Equation: d.equation()}
	switch s.kind = oneOf(d, "cnoidal", "cnoidal", "hump", "hump", "corners", "shock", "riemann"); s.kind {
	case "cnoidal":
		wave := kdv.Cnoidal{Height: d.sign() * d.scale(0.01, 1), Parameter: d.between(0.02, 0.99)}
		length, c, err := wave.Shape(p.Equation)
		if err != nil {
			return s, false
		}
		p.Initial, p.Domain = wave, kdv.Domain{Max: length * float64(1+d.IntN(8))}
		p.Until = d.scale(0.1, 30) * length / max(math.Abs(c-p.Equation.Alpha), math.Abs(wave.Height))
		s.tightest, s.answer = 1e-9, func(cells int) []float64 { return must(initial(t, p, cells).Exact(p.Until)) }
	case "hump":
		fine := humps()[d.IntN(len(humps()))]
		p = fine.Problem
		p.Until = fine.T[int(d.scale(1, float64(len(fine.T))))]
		s.tightest, s.answer = 1e-5, averaged(t, p, asFunc(fine, p.Until))
	case "corners":
		p.Equation.Beta, p.Domain, p.Until, p.Viscosity = 0, within(9), d.scale(0.02, 5), oneOf(d, 0, d.scale(0.001, 1))
		p.Initial = kdv.Formula("min(1, max(0, s*(2 - abs(x))))").With("s", d.scale(0.5, 50))
		s.tightest, s.answer = 1e-4, func(cells int) (u []float64) {
			// One step of the Fourier method solves a linear equation.
			factor := max(8, 50_000/cells)
			for part := range slices.Chunk(solve(t, p, fourier, kdv.Settings{Cells: factor * cells, Dt: p.Until}).Final(), factor) {
				u = append(u, floats.Sum(part)/float64(factor))
			}
			return u
		}
	default:
		p.Equation, p.Domain, p.Until = kdv.Equation{Alpha: oneOf(d, 0, d.between(-1.5, 1.5)), Beta: 1}, kdv.Domain{Min: -2, Max: 2*math.Pi - 2}, d.scale(0.2, 3)
		exact := sineUnderBurgers
		if s.tightest = 5e-3; s.kind == "riemann" {
			exact = stepUnderBurgers
		} else if p.Until < 0.7 {
			s.tightest = 1e-9
		}
		p.Initial = kdv.Func(func(x float64) float64 { return exact(math.Remainder(x, 2*math.Pi), 0) })
		s.answer = averaged(t, p, kdv.Func(func(x float64) float64 { return exact(math.Remainder(x-p.Equation.Alpha*p.Until, 2*math.Pi), p.Until) }))
	}
	s.kind, s.problem = fmt.Sprintf("%s (%v until %v)", s.kind, p.Equation, p.Until), p
	return s, true
}

// eachSolved draws each problem from a stream of its own, so that one of them can be solved alone.
func eachSolved(t *testing.T, stream uint64, visit func(i int, d draw, s solved)) {
	long(t)
	const quick = 25
	for i := range max(*searches, quick) {
		if d := (draw{rand.New(rand.NewPCG(*seed, stream<<32+uint64(i)))}); *only < 0 || i == *only {
			s := d.anySolved(t)
			if *searches == 0 && s.problem.Left != nil {
				s.tightest = max(s.tightest, 1e-4)
			}
			visit(i, d, s)
		}
	}
}

func missesTolerance(run *kdv.Solution) bool {
	return slices.ContainsFunc(run.Warnings, func(w string) bool { return strings.HasPrefix(w, "the tolerance is not met") })
}

func TestTheErrorIsWithinTheTolerance(t *testing.T) {
	var all, within, refused int
	var worst, lowest float64
	eachSolved(t, 9, func(i int, d draw, s solved) {
		tolerance, scheme := d.scale(s.tightest, 1e-2), kdv.Scheme{}
		// Finite volumes take far too long over the dispersion of corners.
		if d.IntN(5) == 0 && !strings.HasPrefix(s.kind, "corners") {
			tolerance, scheme = max(tolerance, d.scale(1e-3, 1e-2)), oneOf(d, kdv.Scheme{Reconstruction: kdv.WENO5}, kdv.Scheme{Reconstruction: kdv.UNO2})
		}
		run, err := kdv.Solve(t.Context(), s.problem, scheme, kdv.Settings{Tolerance: tolerance})
		if err != nil {
			t.Fatalf("%d: %v: %s", i, err, s.kind)
		}
		miss := s.errorOf(run)
		report := fmt.Sprintf("%d: tolerance %.1e, estimate %.1e, error %.1e; %s, %d cells, %d steps, %v: %s %q",
			i, tolerance, run.ErrorEstimate, miss, run.Label, len(run.X), run.Steps, run.Elapsed.Round(time.Millisecond), s.kind, run.Warnings)
		t.Log(report)
		if all++; miss <= tolerance {
			within++
		}
		if math.IsNaN(run.ErrorEstimate) {
			t.Errorf("there is no estimate: %s", report)
		}
		if missesTolerance(run) {
			refused++
		} else if worst = max(worst, miss/tolerance); miss > 3*tolerance || run.ErrorEstimate > tolerance {
			t.Errorf("wrong in silence: %s", report)
		}
		// Below a tenth of the tightest tolerance the answer itself is in doubt, and a thousandth of the one asked for is not sought.
		if miss > max(s.tightest, tolerance/100)/10 {
			if lowest = max(lowest, miss/run.ErrorEstimate); miss > 10*run.ErrorEstimate {
				t.Errorf("the estimate is too low: %s", report)
			}
		}
		if run.ErrorEstimate > 10*max(miss, tolerance) {
			t.Errorf("the estimate is too high: %s", report)
		}
	})
	t.Logf("of %d runs, %d are within the tolerance and %d warn that they may not be; the error is at most %.2f times the tolerance and %.2f times the estimate", all, within, refused, worst, lowest)
	if 50*(all-within) > all {
		t.Error("fewer than 98% are within the tolerance")
	}
}

func TestVerifyIsNearTheTrueError(t *testing.T) {
	least, most, count := math.Inf(1), 0.0, 0
	eachSolved(t, 10, func(i int, d draw, s solved) {
		j := kdv.Job{Problem: s.problem, Scheme: d.scheme(), Settings: kdv.Settings{Cells: int(d.scale(40, 1000))}}
		if !affordable(j) {
			return
		}
		run, err := kdv.Solve(t.Context(), j.Problem, j.Scheme, j.Settings)
		if err != nil || s.errorOf(run) < s.tightest/10 {
			return
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		began := time.Now()
		estimate, err := kdv.Verify(ctx, run)
		ratio := estimate / s.errorOf(run)
		report := fmt.Sprintf("%d: estimate %.1e is %.2f times the error; %s, %d cells, %v after %v: %s; %v", i, estimate, ratio, run.Label, len(run.X), time.Since(began), run.Elapsed, s.kind, err)
		if t.Log(report); err != nil || ratio < 0.5 || ratio > 3 {
			t.Error("wrong: ", report)
		}
		least, most, count = min(least, ratio), max(most, ratio), count+1
	})
	t.Logf("in %d runs the estimate is from %.2f to %.2f times the error", count, least, most)
}
