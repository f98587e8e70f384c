package study

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
)

// Solitons are those into which a state of the KdV equation splits, the largest first. Soliton i is
// Level + Heights[i]·sech²(K[i]·(x − x₀ − Speeds[i]·t)), for some x₀.
type Solitons struct {
	Level              float64 // the value of u at both ends of the domain
	Heights, Speeds, K []float64
}

// SolitonsOf predicts the solitons of a problem's initial state, without a run. By the theory of Gardner, Greene,
// Kruskal and Miura there is one for each eigenvalue −k² of the Schrödinger operator
//
//	−ψ″ − β(u − level)/(6δ)·ψ
//
// on the whole line. It has the height 12δk²/β, which is negative for a wave of depression, and the speed
// α + β·level + 4δk². The rest of the state disperses. Solitons under a millionth of the state's range are left out.
//
// The equation must be KdV's, with γ = 0 and no further terms, and the state must settle to one level towards both
// ends of the domain, which is periodic or has open ends. The grid is doubled until that changes no k by more than
// 1e-5 of the largest, which leaves a smooth state an error under 1e-6, or by 1e-4 on the finest grid. [kdv.Values] have
// only their own cells, and are refused if half as many would change a k by 1% of the largest. A few solitons take
// milliseconds, and hundreds take seconds.
//
// The level is read at the ends, so a tail that they cut off lowers every height by about twice its value there.
// Noise at the ends may span 5% of the state's range: the level is then its mean, and solitons lower than its span
// are left out. A state in which no wave is found is an error.
func SolitonsOf(problem kdv.Problem) (Solitons, error) {
	if err := checkIntegrable(problem); err != nil {
		return Solitons{}, err
	}
	problem.Until = problem.From
	find := refinedWavenumbers
	if cellsIn(problem.Initial) > 0 {
		find = givenWavenumbers
	}
	level, k, err := find(problem)
	if err != nil {
		return Solitons{}, err
	}
	eq, s := problem.Equation, Solitons{Level: level, K: k}
	for _, k := range k {
		s.Heights = append(s.Heights, 12*eq.Delta*k*k/eq.Beta)
		s.Speeds = append(s.Speeds, eq.Speed(level)+4*eq.Delta*k*k)
	}
	return s, nil
}

func checkIntegrable(p kdv.Problem) error {
	switch eq, extras := p.Equation, extrasOf(p, openEnds); {
	case extras != "":
		return fmt.Errorf("the problem has %s, and solitons can be predicted only for the KdV equation on the whole line: leave that out, or solve the problem and measure its Peaks", extras)
	case eq.Gamma != 0:
		return fmt.Errorf("gamma is %v, and solitons can be predicted only for the KdV equation (γ = 0): for an estimate, set γ to 0 and add αγ to δ, which gives long waves the same dispersion", eq.Gamma)
	case eq.Beta == 0 || eq.Delta == 0:
		return fmt.Errorf("a soliton balances steepening against dispersion, and the equation (%v) lacks one of them: make beta and delta non-zero (in Go, 1/6 is 0 and 1.0/6 is a sixth)", eq)
	}
	return nil
}

// cellsIn returns the number of cells to which a state is tied, or 0 if it can be put on any grid.
func cellsIn(state kdv.Initial) (cells int) {
	switch state := state.(type) {
	case kdv.Values:
		return len(state)
	case kdv.Sum:
		for _, term := range state {
			cells = max(cells, cellsIn(term))
		}
	}
	return cells
}

func refinedWavenumbers(p kdv.Problem) (level float64, k []float64, err error) {
	const fewest, most, wanted, enough, mostSolitons = 1 << 11, 1 << 19, 1e-5, 1e-4, 1000
	var coarse []float64
	for cells, resolved := fewest, false; cells <= most; cells *= 2 {
		w, level, err := wellOf(p, cells)
		if errors.Is(err, errLevel) && cells < most { // a finer grid may find a narrow wave
			resolved = false
			continue
		}
		if err != nil {
			return 0, nil, err
		}
		// What lies in only a cell or two may be just the far tail of a narrow wave.
		if !w.resolved() || floats.Norm(w.depth, math.Inf(1)) > floats.Norm(w.depth, 1)/4 {
			resolved = false
			continue
		}
		if n := w.statesBeyond(w.floor); n > mostSolitons {
			return 0, nil, fmt.Errorf("the state holds about %d solitons, and at most %d can be found: use a narrower or lower state, or a larger |δ|", n, mostSolitons)
		}
		k = w.boundStates()
		if change := w.change(k, coarse); resolved && (change <= wanted || cells == most && change <= enough) {
			return level, k, nil
		}
		coarse, resolved = k, true
	}
	return 0, nil, fmt.Errorf("%d cells do not resolve the state and its solitons: use a domain that fits the state more closely, or a larger |δ|", most)
}

func givenWavenumbers(p kdv.Problem) (level float64, k []float64, err error) {
	const enough = 0.01
	cells := cellsIn(p.Initial)
	w, level, err := wellOf(p, cells)
	if err != nil {
		return 0, nil, err
	}
	if coarse := w.coarsened(); coarse.resolved() {
		if k = w.boundStates(); w.change(k, coarse.boundStates()) <= enough {
			return level, k, nil
		}
	}
	return 0, nil, fmt.Errorf("the state's %d values do not resolve its solitons: give it on more cells, or as a kdv.Profile if straight lines between the values describe it", cells)
}

var errLevel = errors.New("no wave was found, since the state has the same value wherever it was sampled: still water has no solitons, and a very narrow wave needs a domain that fits it more closely")

// wellOf returns the potential well of a problem's initial state, and the level that it is measured from.
func wellOf(p kdv.Problem, cells int) (well, float64, error) {
	// The scheme and the step are named only to spare the solver the search for them.
	run, err := start(p, kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3}, kdv.Settings{Cells: cells, Dt: 1})
	if err != nil {
		return well{}, 0, err
	}
	u := run.U[0]
	size := spanOf(u)
	if size <= 1e-14*math.Abs(u[0]) {
		return well{}, 0, errLevel
	}
	level, noise, err := levelAtEnds(u, size)
	if err != nil {
		return well{}, 0, err
	}
	scale, depth := p.Equation.Beta/(6*p.Equation.Delta), make([]float64, len(u))
	for i, v := range u {
		depth[i] = scale * (v - level)
	}
	// A soliton's height is 2k²/scale. Noise alone can make one that is about as high as its range.
	return well{depth, run.Settings.Dx, math.Sqrt(max(1e-6*size, noise) * math.Abs(scale) / 2)}, level, nil
}

// levelAtEnds returns the value that u keeps over the first and the last fortieth of its cells, and the range of
// the noise about it. Noise is told from the tail of a wave by going up and down.
func levelAtEnds(u []float64, size float64) (level, noise float64, err error) {
	const mostDrift, mostNoise = 1e-4, 0.05
	n := min(len(u), 2+len(u)/40)
	left, right := u[:n], u[len(u)-n:]
	both := slices.Concat(left, right)
	flat := func(v []float64) bool { return spanOf(v) <= mostDrift*size }
	settled := func(v []float64) bool {
		return flat(v) || spanOf(v) <= mostNoise*size && floats.Distance(v[1:], v[:n-1], 1) >= 2*spanOf(v)
	}
	onLeft, onRight := floats.Sum(left)/float64(n), floats.Sum(right)/float64(n)
	switch {
	case flat(both):
		if level = (u[0] + last(u)) / 2; math.Abs(level) < 1e-8*size {
			return 0, 0, nil // the rest is the tail of a wave
		}
		return level, 0, nil
	case !settled(left) || !settled(right):
		return 0, 0, fmt.Errorf("the state varies by %.2g near the ends of the domain, and the theory needs a wave that dies away to one level on both sides: widen the domain, or move the wave to its middle; a periodic wave has no such solitons. "+
			"If this is noise, it spans over %v%% of the state's range or has too few samples to be told from a tail: set the samples away from the wave to one value", spanOf(both), 100*mostNoise)
	case math.Abs(onLeft-onRight) > max(spanOf(left), spanOf(right))/2:
		return 0, 0, fmt.Errorf("the state has the level %.6g on the left and %.6g on the right, and the theory needs one level on both sides: a step becomes an undular bore or a fan, so bring the state back to one level within the domain. "+
			"If these are the ends of a noisy Profile, make the domain no wider than its samples", onLeft, onRight)
	}
	return (onLeft + onRight) / 2, spanOf(both), nil
}

func spanOf(u []float64) float64 { return floats.Max(u) - floats.Min(u) }
