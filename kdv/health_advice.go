package kdv

import (
	"fmt"
	"math"
	"sync"

	"example.com/kdvlab/kdv/internal/survey"
)

const (
	// adviceAim is the forecast error that advice aims at. The forecast is cautious, so the true one is smaller.
	adviceAim = 0.03
	// finestAdvice is the largest factor by which advice refines a grid.
	finestAdvice = 64
)

// advice names the likely cause of an error of some size, and what would cure it.
func (m *marcher) advice(size float64) string {
	w, dt := m.monitor, m.Settings.Dt
	if m.Scheme.Method == Fourier {
		// In space the method conserves I₂ exactly.
		if change := math.Abs(m.run.Health.EnergyChange); change > truncationWeight*square(m.run.Health.ShortWaves) || !m.Problem.conservative() {
			return fmt.Sprintf("the time step is probably too long; try dt = %v", roundDown(dt/reduction(size, 4)))
		}
		return fmt.Sprintf("the grid is probably too coarse; try %d cells", 2*m.grid.cells)
	}

	horizon := w.elapsed / max(1, 10*size) // before the waves have all lost their phase
	ofGrid, ofStep := m.forecasts(horizon)
	frame := m.frameAdvice(w.relativeSpeed(w.start.Slope))
	advisor := sync.OnceValue(m.advisor)
	if ofStep > ofGrid || m.onlyTheStepDamps() || !m.Scheme.Relax && m.run.Health.EnergyChange > 0 && !advisor().stable(m.Scheme.Stepper, dt) {
		order, _ := m.Scheme.Stepper.Order()
		shorter := min(roundDown(dt/reduction(size, float64(order))), advisor().step(m.Scheme.Stepper))
		return fmt.Sprintf("the time step is probably too long for %v; try dt = %v", m.Scheme.Stepper, shorter) + frame
	}

	own := m.refinementFor(m.Scheme, 2, finestAdvice)
	high := own
	if !m.Scheme.Reconstruction.highOrder() {
		high = m.refinementFor(Scheme{Reconstruction: WENO5}.withDefaults(), 1, min(own-1, finestAdvice))
	}
	text := fmt.Sprintf("the grid is probably too coarse for this scheme and a run this long; try %d cells", own*m.grid.cells)
	if own > finestAdvice {
		text = fmt.Sprintf("the grid is far too coarse for this scheme and a run this long, which needs more than %d cells", finestAdvice*m.grid.cells)
	} else if !m.defaultStep {
		text += " and the default time step"
	}
	if high < own {
		return text + fmt.Sprintf(", or the reconstruction weno5 on %d cells", high*m.grid.cells) + frame
	}
	if isValue(m.Problem.Left) || isValue(m.Problem.Right) {
		return text
	}
	return text + ", or the method fourier if the solution is smooth" + frame
}

// onlyTheStepDamps tells whether a run has lost energy with a scheme that loses none in space.
func (m *marcher) onlyTheStepDamps() bool {
	s := m.Scheme
	return m.run.Health.EnergyChange < -mostEnergyChange && (s.Flux == Average || s.Flux == Conservative) && s.Reconstruction == Constant
}

// forecasts returns the errors that the grid and the time step would each give the run after some time. A damped wave has
// lost the short waves that caused its error, so the run's first wave counts as well as its latest.
func (m *marcher) forecasts(t float64) (ofGrid, ofStep float64) {
	inTime := func(r response) growth { return r.inTime(m.Scheme.Stepper, m.monitor.dt) }
	for _, w := range [2]survey.Wave{m.monitor.start, m.monitor.latest} {
		forecast := m.forecastOn(m.Scheme, 1, w)
		ofGrid, ofStep = max(ofGrid, forecast(t, response.inSpace)), max(ofStep, forecast(t, inTime))
	}
	return ofGrid, ofStep
}

// forecastOn returns the error that a scheme would give a wave after some time, on a grid that is finer by a factor.
func (m *marcher) forecastOn(s Scheme, factor int, w survey.Wave) func(t float64, rate func(response) growth) float64 {
	if len(w.Bands) == 0 {
		return func(float64, func(response) growth) float64 { return 0 }
	}
	w = w.Stretched(float64(factor))
	p := prospect{forecaster: newForecaster(m.law, s, m.grid.dx()/float64(factor), m.extent, w), wave: w}
	responses, rates := make([]response, len(w.Bands)), make([]growth, len(w.Bands))
	for i, b := range w.Bands {
		responses[i] = p.response(b.Theta)
	}
	return func(t float64, rate func(response) growth) float64 {
		for i, r := range responses {
			rates[i] = rate(r)
		}
		return p.forecast(t, rates)
	}
}

// refinementFor returns the factor by which a scheme's grid must be finer, from a least one on. Beyond the most, it stops looking.
func (m *marcher) refinementFor(s Scheme, least, most int) int {
	factor := least
	suits := func(w survey.Wave) bool {
		return m.forecastOn(s, factor, w)(m.monitor.elapsed, response.inSpace) < adviceAim
	}
	for factor <= most && (!suits(m.monitor.start) || !suits(m.monitor.latest)) {
		factor += max(1, factor/2)
	}
	return factor
}

// frameAdvice suggests a moving frame if the waves mostly drift, at the speed c of the mean level. With
// x − ct for x, α becomes α − c and δ becomes δ + γc.
func (m *marcher) frameAdvice(relativeSpeed float64) string {
	eq := m.law
	c := eq.Speed(m.extent.mean)
	if math.Abs(eq.Alpha) > 10*math.Abs(c-eq.Alpha) {
		c = eq.Alpha // which is as good, and easier to type
	}
	if !(math.Abs(c) > 2*relativeSpeed) || eq.hyperbolic() && eq.linear() || m.grid.ends || m.forcing != nil {
		return ""
	}
	return fmt.Sprintf("; or solve in the moving frame x − ct with c = %.9g, in which the waves cross fewer cells: there alpha = %.9g, delta = %.9g, and the speed of a solitary wave is less by c",
		c, eq.Alpha-c, eq.Delta+eq.Gamma*c)
}

// reduction is the factor by which to refine a method of some order. An error beyond 100% says little of its cause's size.
func reduction(size, order float64) float64 {
	return min(16, max(2, math.Pow(size/0.01, 1/max(1, order))))
}
