package kdv

import (
	"math"

	"example.com/kdvlab/kdv/internal/survey"
)

// Health holds what a run measured when it checked itself. Its warnings are based on these numbers. Each is
// relative to the size of the wave, meaning u minus its mean, so it depends neither on the units nor on a constant
// background.
type Health struct {
	// EnergyChange is the relative change in ∫w² + γw_x², where w is u minus its mean. The equation conserves this,
	// except in a shock without dispersion. It is 0 for a problem with ends, or with terms that change the energy.
	EnergyChange float64
	// PhaseError estimates the L² error that has built up because the waves move at slightly wrong speeds. It tends
	// to overestimate.
	PhaseError float64
	// ShortWaves is the largest size that the waves only two or three cells long have reached during the run.
	ShortWaves float64
}

// A monitor looks at a run now and then, and keeps its Health.
type monitor struct {
	*forecaster
	scheme Scheme
	dt     float64
	health *Health
	open   *plan // nil if the problem conserves its energy

	start, latest survey.Wave // without conservation, start is the largest so far
	sharpest      survey.Wave // the one that gave ShortWaves
	peak, loss    float64     // of the energy, without conservation
	elapsed       float64     // at the latest look
	due, every    int         // the step of the next one, and the least number between two
	table         map[int][2]growth
}

const (
	// lookEvery is the least number of steps between looks. Later they come sixteen times as the run doubles.
	lookEvery = 2 * checkEvery
	// A look has a fixed cost, so on a grid of a few hundred cells it comes less often. So it does with
	// ends, where it runs in plain Go.
	smallGrid, lookEveryIfSmall = 1000, 4 * lookEvery
	// These weigh the causes of a phase error, so that it bounds the true error in the calibration tests.
	energyWeight, truncationWeight = 1, 10
	// hopeless stands for any larger error, and for one that overflows.
	hopeless = 1000
)

// newMonitor takes the wave at the problem's start, and the one from which the run goes on.
func newMonitor(p *plan, run *Solution, start, now survey.Wave) *monitor {
	m := &monitor{
		forecaster: newForecaster(p.law, p.Scheme, p.grid.dx(), p.extent, start),
		scheme:     p.Scheme, dt: min(p.Settings.Dt, p.Problem.Until-p.Problem.From), health: &run.Health,
		start: start, latest: start, table: map[int][2]growth{}, every: lookEvery,
	}
	if p.Scheme.Method == FiniteVolume && (p.grid.cells < smallGrid || p.grid.ends) {
		m.every = lookEveryIfSmall
	}
	if !p.Problem.conservative() {
		m.open = p
		for _, waveI2 := range run.History.WaveI2 {
			m.peak = max(m.peak, waveI2/p.grid.Length())
		}
		m.peak = max(m.peak, start.Energy)
	}
	// A run that was saved without its health is judged from its start.
	if len(run.T) > 0 && run.Health != (Health{}) {
		m.latest, m.elapsed = now, run.T[len(run.T)-1]-p.Problem.From
	}
	return m
}

// look brings the health up to the time that has elapsed since the problem's start.
func (m *monitor) look(w survey.Wave, elapsed float64, steps int) {
	m.due = steps + max(m.every, steps/16)
	defer func(before float64) {
		if m.health.ShortWaves > before {
			m.sharpest = w
		}
	}(m.health.ShortWaves)
	if m.open != nil && elapsed > m.elapsed {
		m.lookWithoutInvariants(w, elapsed)
	}
	if m.start.Energy == 0 || elapsed <= m.elapsed {
		return // a flat state stays flat
	}
	h, span := m.health, elapsed-m.elapsed
	before := h.EnergyChange
	h.EnergyChange, h.ShortWaves = w.Energy/m.start.Energy-1, max(h.ShortWaves, w.Short)
	h.PhaseError += energyWeight * m.sensitivity(w) * span * math.Abs(before+h.EnergyChange) / 2

	if m.scheme.Method == Fourier {
		h.PhaseError += truncationWeight * m.sensitivity(w) * span * square(w.Short)
	} else {
		// The wave over this span is taken as half the latest one and half the present one.
		for _, bands := range [][]survey.Band{m.latest.Bands, w.Bands} {
			rates, inTime := m.rates(bands)
			for i := range rates {
				rates[i].error += inTime[i].error
			}
			h.PhaseError += errorGained(h.PhaseError, span/2, bands, rates)
		}
	}
	if !(h.PhaseError < hopeless) {
		h.PhaseError = hopeless
	}
	m.latest, m.elapsed = w, elapsed
}

// lookWithoutInvariants forecasts the loss of energy, since it cannot be measured. The figures are relative to the
// largest wave so far, for a wave may be born small or die away.
func (m *monitor) lookWithoutInvariants(w survey.Wave, elapsed float64) {
	h, span, p := m.health, elapsed-m.elapsed, m.open
	if m.elapsed = elapsed; !(w.Energy > square(1e-9*p.extent.height())) {
		w = survey.Wave{}
	}
	if w.Energy > m.peak {
		smaller := math.Sqrt(m.peak / w.Energy)
		h.PhaseError, h.ShortWaves = smaller*h.PhaseError, smaller*h.ShortWaves
		if m.peak = w.Energy; w.Energy > 2*m.start.Energy {
			m.start, m.forecaster = w, newForecaster(p.law, p.Scheme, p.grid.dx(), p.extent, w)
			clear(m.table)
		}
	}
	if m.peak > 0 {
		h.ShortWaves = max(h.ShortWaves, math.Sqrt(w.Energy/m.peak)*w.Short)
	}
	// The wave over this span is taken as half the latest one and half the present one.
	for _, w := range []survey.Wave{m.latest, w} {
		if m.scheme.Method == Fourier || len(w.Bands) == 0 {
			continue
		}
		rates, inTime := m.rates(w.Bands)
		for i, b := range w.Bands {
			rates[i].error += inTime[i].error
			m.loss += span * b.Share * (rates[i].damping + inTime[i].damping)
		}
		gained := errorAfter(span/2, w.Bands, rates) + m.sensitivity(w)*span/2*min(1, m.loss)
		h.PhaseError = min(hopeless, h.PhaseError+math.Sqrt(w.Energy/m.peak)*gained)
	}
	m.latest = w
}

// rates interpolates in a table of powers of θ, since a look must cost less than a step.
func (m *monitor) rates(bands []survey.Band) (inSpace, inTime []growth) {
	const perOctave = 2
	entry := func(i int) [2]growth {
		rates, known := m.table[i]
		if !known {
			r := m.response(math.Pi * math.Exp2(-float64(i)/perOctave))
			rates = [2]growth{r.inSpace(), r.inTime(m.scheme.Stepper, m.dt)}
			m.table[i] = rates
		}
		return rates
	}
	for _, b := range bands {
		whole, part := math.Modf(max(0, -perOctave*math.Log2(b.Theta/math.Pi)))
		short, long := entry(int(whole)), entry(int(whole)+1)
		between := func(i int) growth {
			if short[i].error == 0 {
				return growth{}
			}
			factor := math.Pow(long[i].error/short[i].error, part)
			return growth{error: factor * short[i].error, damping: factor * short[i].damping}
		}
		inSpace, inTime = append(inSpace, between(0)), append(inTime, between(1))
	}
	return inSpace, inTime
}
