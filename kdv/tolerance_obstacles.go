package kdv

import (
	"context"
	"errors"
	"fmt"
	"math"
)

// An obstacle is the reason that a search can get no further, with what would help.
type obstacle string

func (o obstacle) Error() string { return string(o) }

// cellStepsPerStep turns the limit on steps into one on a trial's cells times steps, which by default is some minutes' work.
const cellStepsPerStep = 1000

// beyondLimits returns an obstacle if a run of some size is not allowed.
func (s *search) beyondLimits(cells, steps float64) error {
	switch limits := s.Settings.Limits.withDefaults(); {
	case cells > float64(limits.Cells):
		return obstacle(fmt.Sprintf("it would take about %s cells, and the limit is %d; give a larger tolerance, or raise Limits.Cells", count(cells), limits.Cells))
	case steps > float64(limits.Steps)+0.5:
		return obstacle(fmt.Sprintf("it would take about %s time steps, and the limit is %d; give a larger tolerance, or raise Limits.Steps", count(steps), limits.Steps))
	case cells*steps > cellStepsPerStep*float64(max(limits.Steps, Limits{}.withDefaults().Steps)):
		return obstacle(fmt.Sprintf("it would take about %s cells and %s time steps, whose product is over %d times the limit on steps; give a larger tolerance, or raise Limits.Steps",
			count(cells), count(steps), cellStepsPerStep))
	}
	return nil
}

func count(n float64) string {
	if n < 1e5 {
		return fmt.Sprintf("%.0f", n)
	}
	return fmt.Sprintf("%.2g", n)
}

// Once a trial has taken this effort, a search gives up if the limits would stop it anyway: soon if even the best order
// that it can hope for is not enough, and later if the order that it sees is not.
const soonEffort, laterEffort = 3e7, 5e8

// outOfReach foresees the limits, for errors that fall as some power of the cell size, with steps in proportion.
func (s *search) outOfReach(t *trial, goal, seen, hoped float64) error {
	order := hoped
	effort := t.plan.effort()
	if t.plan.forcing != nil {
		const surveySteps = 2000 // that take as long as looking for a forcing's short waves
		effort += surveySteps * float64(t.cells)
	}
	switch {
	case effort < soonEffort:
		return nil
	case effort > laterEffort && t.estimate < 2*loosestGoal:
		order = min(hoped, max(seen, 0.5))
	}
	factor := math.Pow(t.estimate/goal, 1/order)
	return s.beyondLimits(factor*float64(t.cells), factor*t.steps())
}

// breaksUnresolved returns an obstacle if the waves have steepened into fronts that a grid of many cells is far from
// resolving, and if dispersion and decay would be too weak to stop that on the finest grid that the limits allow.
func (s *search) breaksUnresolved(t *trial) error {
	const piledUp, weak = 0.05, 0.1
	p, l := t.plan, t.plan.law
	if l.linear() || p.effort() < soonEffort || t.Health.ShortWaves < piledUp || p.describe(p.initial).Short > piledUp/10 {
		return nil
	}
	least, greatest := l.speeds(p.extent.low, p.extent.high)
	for finer := 1.0; s.beyondLimits(finer*float64(t.cells), finer*t.steps()) == nil; finer *= 1.5 {
		k := finer * math.Pi / p.grid.dx()
		for _, level := range []float64{p.extent.low, p.extent.high} {
			rate := l.rate(k, level)
			if max(math.Abs(imag(rate-2*l.rate(k/2, level))), -real(rate))/k > weak*(greatest-least) {
				return nil
			}
		}
	}
	return obstacle("the waves break, into fronts that are too steep for any grid within the limits; end the run sooner, or add a viscosity")
}

// mostBlowUps is the number of trials in a row that may blow up.
const mostBlowUps = 6

// survive returns nil for a blow-up that a finer trial may not have. If they go on, it has the last one explained.
func (s *search) survive(t *trial, err error, blowUps *int) error {
	blowUp, ok := errors.AsType[*BlowUpError](err)
	if !ok || blowUp.Cause != "" {
		return err
	}
	if *blowUps++; *blowUps < mostBlowUps && t.plan.effort() < laterEffort {
		return nil
	}
	return t.plan.diagnose(blowUp.Time)
}

const roundOff obstacle = "round-off is about that large here; give a larger tolerance"

const roundOffOfOffset obstacle = "round-off in x is about that large on a domain so far from 0; shift x so that the domain is near 0"

// stalled tells whether round-off explains a difference between runs that has stopped falling. It repeats a run
// from a state that differs in its last bits, which also shows how far the problem itself magnifies them.
func (s *search) stalled(ctx context.Context, t *trial, difference float64) error {
	if difference < t.roundOff() {
		return roundOff
	}
	a := t.attempt
	a.whole = false
	p, err := s.planFor(a)
	if err != nil {
		return err
	}
	for i := range p.initial {
		_, random := math.Modf(float64(i*i) * math.Phi)
		p.initial[i] += 8 * (random - 0.5) * spacing(max(p.extent.high, -p.extent.low))
	}
	p.isCompared = true
	twin, err := p.solve(ctx)
	switch {
	case err != nil:
		return ctx.Err()
	case s.distance(&trial{Solution: twin}, t, t.cells) < difference/30:
		return nil
	case difference > 1e-7:
		return obstacle("the problem magnifies round-off to about that size, as a chaotic or unstable one does; end the run sooner")
	}
	return roundOff
}
