package kdv

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A run has blown up when the energy of its waves reaches growthLimit times the most that the equation allows.
const growthLimit = 2

// A ceiling is the energy I₂ʰ of the waves above which a run has blown up. If the problem conserves that energy,
// the ceiling is twice its initial value. Otherwise it also allows for what the boundaries, the forcing and any
// linear growth could have added. That allowance is computed only when a run reaches the ceiling.
type ceiling struct {
	*plan
	limit float64

	first, noise float64
	// The drive has been followed until the time reached.
	reached, forced float64
	values          extent
}

func (p *plan) newCeiling(first float64) *ceiling {
	noise := square(p.extent.noise())*(1+4*p.law.Gamma/square(p.grid.dx()))*p.grid.Length() + 1e-290
	c := &ceiling{plan: p, limit: growthLimit*first + noise, first: first, noise: noise, reached: p.Problem.From}
	if p.grid.ends {
		c.values = extentOf(p.initial)
	}
	return c
}

func (c *ceiling) allows(t, waveI2 float64) bool {
	if waveI2 > c.limit && !c.Problem.conservative() {
		c.raise(t)
	}
	return waveI2 <= c.limit
}

func (c *ceiling) raise(t float64) {
	c.follow(t)
	l, g, elapsed := c.law, c.grid, t-c.Problem.From
	norm := math.Sqrt(c.first) + 2*c.forced
	if g.ends {
		// Waves may double their height, and pile up by as much again each time that they cross the domain.
		least, greatest := l.speeds(c.values.low, c.values.high)
		k := 1 / g.Length()
		crossings := elapsed * k * max(math.Abs(least), math.Abs(greatest), c.frequency/c.wavenumber(c.frequency))
		height := c.values.high - c.values.low
		if l.damping != 0 {
			height += math.Abs(c.values.mean)
		}
		norm += 3 * height * (1 + crossings) * math.Sqrt(g.Length()+l.Gamma/g.dx())
	}
	growth := max(0, -l.damping)
	for j := 1; l.decay != nil && j <= g.cells/2; j++ {
		growth = max(growth, real(l.rate(2*math.Pi*float64(j)/g.Length(), 0)))
	}
	c.limit = min(max(c.limit, growthLimit*square(norm*math.Exp(growth*elapsed))+c.noise*math.Exp(2*growth*elapsed)), 1e200)
}

// follow samples the drive twice in each step.
func (c *ceiling) follow(t float64) {
	var field []float64
	if c.forcing != nil {
		field = make([]float64, c.grid.cells)
	}
	for h := c.Settings.Dt / 2; c.Problem.driven() && c.reached < t+h; c.reached += h {
		now := min(c.reached, t)
		for _, s := range c.signals {
			if s != nil {
				c.values = c.values.including(s.at(now), s.at(now))
			}
		}
		if field != nil {
			c.forcing.At(now, field)
			c.forced += h * math.Sqrt(c.grid.dx()) * floats.Norm(field, 2)
		}
	}
}
