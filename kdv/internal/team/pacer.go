package team

import "time"

const (
	roundsPerClock = 24 // whole steps of most steppers
	trial          = 20 * time.Millisecond
	probe          = 500 * time.Microsecond
	probePeriod    = 200 * time.Millisecond
	longestRest    = time.Second
)

// A pacer decides whether sharing pays, by timing rounds with and without it. That depends on the
// size of a round, on how far apart the cores are, and on what else wants them.
//
// Sharing must beat the leader alone and undisturbed. Against its average, runs that crowd a machine
// would each gain by crowding it more, and all would lose.
type pacer struct {
	sharing      bool
	rounds       int       // since the present spell began
	began, until time.Time // of the present spell
	looked       time.Time // when the clock was last read

	alone  time.Duration // what a round takes the leader alone, at best
	probed time.Time     // when that was measured
	rest   time.Duration // how long to work alone after the next trial that fails
}

func newPacer() pacer { return pacer{alone: time.Hour, rest: trial} }

// due counts a round, and tells whether it is time to look at the clock.
func (p *pacer) due() bool {
	p.rounds++
	return p.rounds%roundsPerClock == 0
}

// share tells whether the next rounds should be shared.
func (p *pacer) share(now time.Time) bool {
	switch {
	case p.looked.IsZero(): // the first rounds, which fault their memory in, are no measure
		p.until = now.Add(probe)
	case !p.sharing:
		p.alone, p.probed = min(p.alone, now.Sub(p.looked)/roundsPerClock), now
	}
	if p.looked = now; now.Before(p.until) {
		return p.sharing
	}
	sharing, spell := true, trial
	switch {
	case !p.sharing:
	case now.Sub(p.began)/time.Duration(p.rounds) > p.alone:
		sharing, spell = false, p.rest
		p.rest = min(4*p.rest, longestRest)
	default:
		p.rest = max(p.rest/2, trial)
		// Long rounds make a probe long, and so it must be rare.
		if now.Sub(p.probed) > max(probePeriod, 100*roundsPerClock*p.alone) {
			sharing, spell = false, probe
		}
	}
	if !sharing {
		p.alone += p.alone / 8 // a best that is not matched again fades
	}
	p.sharing, p.rounds, p.began, p.until = sharing, 0, now, now.Add(spell)
	return sharing
}
