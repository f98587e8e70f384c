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
type pacer struct {
	sharing      bool
	rounds       int       // since the present spell began
	began, until time.Time // of the present spell

	alone  time.Duration // what a round took the leader alone
	probed time.Time     // when that was measured
	rest   time.Duration // how long to work alone after the next trial that fails
}

func newPacer(now time.Time) pacer { return pacer{began: now, until: now.Add(probe), rest: trial} }

// due counts a round, and tells whether it is time to look at the clock.
func (p *pacer) due() bool {
	p.rounds++
	return p.rounds%roundsPerClock == 0
}

// share tells whether the next rounds should be shared.
func (p *pacer) share(now time.Time) bool {
	if now.Before(p.until) {
		return p.sharing
	}
	pace := now.Sub(p.began) / time.Duration(p.rounds)
	sharing, spell := true, trial
	switch {
	case !p.sharing:
		p.alone, p.probed = pace, now
	case pace > p.alone:
		sharing, spell = false, p.rest
		p.rest = min(4*p.rest, longestRest)
	default:
		p.rest = max(p.rest/2, trial)
		// Long rounds make a probe long, and so it must be rare.
		if now.Sub(p.probed) > max(probePeriod, 100*roundsPerClock*p.alone) {
			sharing, spell = false, probe
		}
	}
	p.sharing, p.rounds, p.began, p.until = sharing, 0, now, now.Add(spell)
	return sharing
}
