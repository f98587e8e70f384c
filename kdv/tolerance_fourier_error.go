package kdv

import (
	"cmp"
	"math"

	"example.com/kdvlab/kdv/internal/survey"
)

// tailOf extrapolates a spectrum. It returns the relative size of the waves beyond the grid, and the rate of its decay.
func tailOf(w survey.Wave) (beyond, decay float64) {
	const slowest, margin = 2.5, 2
	if len(w.Bands) == 0 || w.Short == 0 {
		return 0, slowest
	}
	// No spectrum is taken to fall faster than one that has done so from its first mode on.
	decay = -math.Log(w.Short) / 0.8
	var tail, theta, top float64
	measured := false
	for i := len(w.Bands) - 1; i >= 0 && w.Bands[i].Theta > 0.45*math.Pi; i-- {
		b := w.Bands[i]
		if tail > 0 && theta < 0.9*math.Pi {
			decay, measured = min(decay, math.Pi*math.Log1p(b.Share/tail)/2/(theta-b.Theta)), true
		}
		if tail, theta = tail+b.Share, b.Theta; theta > 0.65*math.Pi {
			top = math.Sqrt(tail)
		}
	}
	if decay = max(decay, slowest); top < w.Short || !measured {
		return margin * w.Short, decay // a lone ripple, or the harmonics of a train, which lie beyond the grid already
	}
	return margin * w.Short * min(1, 1.5*math.Exp(-0.2*decay)), decay
}

// tail is that of the widest spectrum that a run has met. It is 0 if round-off hides it.
func (t *trial) tail() (beyond, decay float64) {
	sharpest := t.plan.observed.sharpest
	sharpest.Short = t.Health.ShortWaves
	beyond, decay = tailOf(sharpest)
	if beyond *= t.growth(); beyond < 10*t.noise() {
		beyond = 0
	}
	return beyond, decay
}

// add measures a new run's errors, from its spectrum and from the runs before it.
func (f *fourierSearch) add(run *trial) {
	p, seen := run.plan, run.plan.observed
	t := &fourierTrial{trial: run, order: fourierOrder(p.Scheme)}
	f.runs, f.blowUps = append(f.runs[max(0, len(f.runs)-2):], t), 0

	// A nonlinear wave's speed depends on what it lacks, and so its place does more and more.
	turns := 0.0
	if len(seen.latest.Bands) > 0 {
		turns = seen.sensitivity(seen.latest) * f.span()
	}
	for _, b := range seen.latest.Bands {
		rate := p.law.rate(b.Theta/p.grid.dx(), p.extent.mean)
		t.floor += b.Share * square(0x1p-52*math.Hypot(max(0, real(rate)), imag(rate))*f.span())
	}
	growth := run.growth()
	t.floor = growth*math.Sqrt(t.floor) + 4*run.noise()
	if most := f.magnified(f.longestWave()); most > 1 && p.law.linear() {
		t.floor += most * (spacing(max(p.extent.high, -p.extent.low)) + noiseOfPlace(p.grid, p.initial)) / run.scale() // and nothing checks its growth
	}
	t.later, t.decay = run.tail()
	t.beyond = t.later + 3*turns*t.later*run.Health.ShortWaves
	if start, decay := tailOf(p.describe(p.initial)); start > 30*run.noise()/growth {
		if start *= f.magnified(0.8 * math.Pi / p.grid.dx()); start > t.beyond {
			t.beyond, t.decay = start, decay
		}
	}
	if aliased := f.aliased(p) / run.scale(); aliased > 3*t.beyond {
		t.beyond, t.decay = aliased, 2.5
	}
	tooShort := f.unresolvedInSpace(p) / run.scale()
	if tooShort > 3*t.beyond {
		t.decay = 2.5
	}
	t.beyond, t.tooFast = max(t.beyond, tooShort), f.unresolvedInTime(run.Settings.Dt)/run.scale()
	t.beats = f.beatsOf(run)
	t.inTime = math.Abs(run.Health.EnergyChange) * (1 + turns/2) / 2
	if t.gain = t.decay; len(f.runs) < 2 {
		t.noteGrids(nil)
		return
	}
	before := f.runs[len(f.runs)-2]
	t.difference = max(f.distance(before.trial, run, min(run.cells, cmp.Or(f.wanted, run.cells))), run.noise())
	t.ofGrid = t.beyond
	if ratio := t.beyond / before.beyond; ratio < 0.85 && run.cells > before.cells {
		t.ofGrid = min(t.beyond, max(t.difference, f.expected()/10)*max(0.25, remaining(ratio)))
		t.ofGrid = max(t.ofGrid, tooShort)
		// Long steps leave noise in the shortest waves, which makes the spectrum look flatter than it is.
		if t.beyond > 0 && t.beyond < loosestGoal {
			t.gain = max(t.decay, math.Log(min(before.beyond, 1)/t.beyond)/(1-float64(before.cells)/float64(run.cells)))
		}
	}
	t.noteGrids(before)
	if p.exactInTime() {
		t.inTime = 0 // the steps are exact
		return
	}
	if f.judgeSteps(t, before); before.checked && before.shown > min(t.difference, 1)/3 && run.cells > before.cells {
		t.inTime, t.order = min(t.inTime, before.inTime), before.order // the difference is the grid's
	}
}

// expected is the difference that the runs before the latest one have led to expect between it and the last of them.
func (f *fourierSearch) expected() float64 {
	if len(f.runs) < 3 || f.runs[0].scheme != f.runs[2].scheme {
		return 0
	}
	a, b := f.runs[0], f.runs[1]
	return b.difference * min(1, b.beyond/(a.beyond+1e-300), math.Pow(a.steps()/b.steps(), fourierOrder(b.scheme)+2))
}

// judgeSteps trusts the stepper's order only as far as three runs have shown it. Stiffness and rough data lower it.
func (f *fourierSearch) judgeSteps(t, before *fourierTrial) {
	nominal := t.order
	if t.plan.switching > 0 {
		nominal = 2
	}
	if t.scheme != before.scheme {
		t.ofSteps = 2 * t.difference // either may be the better one
		t.inTime = min(t.inTime, t.difference)
		return
	}
	trusted, least := min(3, nominal/2), 1.0/3
	refined := t.steps() / before.steps()
	if len(f.runs) == 3 && f.runs[0].scheme == t.scheme && f.runs[0].beyond < 3*before.difference && before.difference < 0.5 {
		// The differences are e₁ − e₂ and e₂ − e₃, where e falls as a power of the steps.
		earlier := before.steps() / f.runs[0].steps()
		seen := largest(0.5, nominal, 0.05, func(order float64) bool {
			return (math.Pow(earlier, order)-1)/(1-math.Pow(refined, -order)) < before.difference/t.difference
		})
		if t.order, trusted = seen, 0.8*seen; seen > 0.7*nominal {
			least = 1.0 / 10
		}
	}
	if t.difference > 0.3 {
		least = 1
	} else if before.beats.unfollowed(before.Settings.Dt) > t.difference {
		least = 2 // the error of such long steps does not fall with the order
	}
	t.ofSteps = max(t.difference, f.expected()/3) * max(least, remaining(math.Pow(refined, -trusted)))
	if fromDifference := t.difference / (math.Pow(refined, t.order) - 1); t.inTime == 0 || before.beyond < t.difference/3 && t.difference < 0.5 {
		// Over a long way the order that was seen on rough runs is too cautious a guide.
		t.inTime = min(fromDifference, max(10*t.inTime, t.difference/(math.Pow(refined, nominal)-1)))
	} else if t.difference < 0.5 {
		t.inTime = min(t.inTime, fromDifference)
	}
}

// judge sets a run's estimate, for its own grid or for another.
func (f *fourierSearch) judge(t *fourierTrial, cells int) {
	if t.difference == 0 {
		return
	}
	if cells > t.cells {
		t.ofGrid = max(t.ofGrid, t.later)
	}
	t.estimate = min(max(max(t.ofSteps, t.tooFast, t.beats.unfollowed(t.Settings.Dt))+t.ofGrid, t.floor), unrelated)
}
