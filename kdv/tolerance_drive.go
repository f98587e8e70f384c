package kdv

import (
	"math"
	"slices"
)

// Runs that are all too coarse for a part of the forcing, or of an end's value, can agree with each other. So a search
// samples those inputs itself, and counts what a run leaves unresolved by the most that it could do.

// A driveSurvey holds what a search has found out about the inputs.
type driveSurvey struct {
	inputs  []input
	inSpace map[int]float64 // see unresolvedInSpace, by the number of cells
}

// An input is the forcing or an end's value.
type input struct {
	at     func(x, t float64) float64
	effect float64 // the most that u can change for each unit of the input
	noise  float64 // the round-off in its values
	// fast[i] is the size of what is too fast for the step steps[i]. It shows bursts that are over within a longer step.
	steps, fast []float64
}

// scattered returns the i-th of a sequence of numbers between 0 and 1 that has no period.
func scattered(i int, irrational float64) float64 {
	_, fraction := math.Modf(float64(i+1) * irrational)
	return fraction
}

func (s *search) surveyDrive() *driveSurvey {
	if s.drive != nil {
		return s.drive
	}
	s.drive = &driveSurvey{inSpace: map[int]float64{}}
	add := func(at func(x, t float64) float64, effect float64) {
		const levels, mostNoise = 10, 1e-5
		in, size := input{at: at, effect: effect}, 0.0
		shortest := 16 * spacing(max(math.Abs(s.Problem.From), math.Abs(s.Problem.Until)))
		for dt := s.span() / 64; dt > shortest && len(in.steps) < levels; dt /= 4 {
			var fast float64
			fast, size = s.tooFast(at, dt)
			in.steps, in.fast, in.noise = append(in.steps, dt), append(in.fast, fast), fast
		}
		in.noise = 8*min(in.noise, mostNoise*size) + 1e-14*size
		s.drive.inputs = append(s.drive.inputs, in)
	}
	if source := s.probe.source; source != nil {
		add(source.at, s.memory(s.probe.law.greatestGrowth(s.longestWave())))
	}
	for _, end := range s.probe.signals {
		if end != nil {
			add(func(_, t float64) float64 { return end.at(t) }, 1)
		}
	}
	return s.drive
}

// memory is the time over which a forcing adds up, in waves that grow at some rate. Growth itself is left out, since the
// waves that set the scale of a driven problem's errors grow too.
func (s *search) memory(growth float64) float64 { return min(s.span(), 1/max(0, -growth)) }

// tooFast returns the root mean square of the oscillations of an input that a time step cannot follow, and that of the
// input. An eighth difference with the spacing h keeps sin⁸(ωh/2) of a frequency ω, and h varies so that none hides. Of
// two neighbouring differences the smaller counts, which leaves out lone jumps and corners, since refinement shows those.
func (s *search) tooFast(at func(x, t float64) float64, dt float64) (fast, size float64) {
	const samples = 200
	weights := [...]float64{1, -8, 28, -56, 70, -56, 28, -8, 1}
	for i := range samples {
		h := min(dt, s.span()/16) * (0.4 + 0.4*scattered(i, math.Sqrt2))
		x := s.Problem.Domain.Min + s.Problem.Domain.Length()*scattered(i, math.Phi)
		t := s.Problem.From + (s.span()-17*h)*(float64(i)+scattered(i, math.E))/samples
		var differences [2]float64
		for j := range 2 * len(weights) {
			value := at(x, t+float64(j)*h)
			differences[j/len(weights)] += weights[j%len(weights)] * value / 256
			size = max(size, math.Abs(value))
		}
		if least := min(math.Abs(differences[0]), math.Abs(differences[1])); finite(least) {
			fast += least * least
		}
	}
	const lost = 3 // by the choice of the smaller difference, and by the spacings that keep little
	return lost * math.Sqrt(fast/samples), size
}

// unresolvedInTime bounds the change in u from the parts of the inputs that are too fast for a time step.
func (s *search) unresolvedInTime(dt float64) (change float64) {
	if !s.Problem.driven() || s.span() == 0 {
		return 0
	}
	for _, in := range s.surveyDrive().inputs {
		fast, _ := s.tooFast(in.at, dt)
		for i, step := range in.steps {
			if step < dt {
				fast = max(fast, in.fast[i])
			}
		}
		if fast > in.noise {
			change += fast * in.effect
		}
	}
	return change
}

// stepsForDrive raises a number of steps until what they leave unresolved can change u by no more than some amount.
func (s *search) stepsForDrive(steps, change float64) float64 {
	for limit := float64(s.Settings.Limits.withDefaults().Steps); steps <= limit && s.unresolvedInTime(s.stepOf(steps)) > change; {
		steps = math.Ceil(1.5 * steps)
	}
	return steps
}

// unresolvedInSpace bounds the change in u from the parts of the forcing that are too short for a grid. Ripples may be
// aliased to any wave, so they count for as long as any wave lasts. A jump counts by how the short waves respond to it.
func (s *search) unresolvedInSpace(p *plan) float64 {
	const times = 12
	if p.forcing == nil || s.span() == 0 {
		return 0
	}
	d := s.surveyDrive()
	if change, known := d.inSpace[p.grid.cells]; known {
		return change
	}
	in, change, response := d.inputs[0], 0.0, s.shortResponse(p)
	if p.law.hyperbolic() && p.Scheme.Method == FiniteVolume && p.forcing.Averages == nil {
		response = 0 // each cell gets its exact share of a jump, and refinement shows what becomes of that
	}
	for i := range times {
		miss := p.forcingMiss(s.Problem.From+s.span()*(float64(i)+scattered(i, math.Phi))/times, s.suited.Method == Fourier)
		if noise := in.noise + (1e-13+4*p.grid.offsetNoise()/p.grid.dx())*miss.size; miss.all > noise {
			change += max(miss.all*response, (miss.ripples-noise)*in.effect) / times
		}
	}
	d.inSpace[p.grid.cells] = change
	return change
}

// roughForcing tells whether there is a forcing with jumps or corners in x. On a fine grid, a few cells then hold nearly all that is missed.
func (s *search) roughForcing() bool {
	const fineCells, times = 3840, 3
	if s.Problem.Forcing == nil {
		return false
	}
	p := &plan{grid: s.Problem.grid(fineCells), drive: drive{source: s.probe.source}}
	p.forcing = p.source.on(p.grid, Scheme{Method: Fourier})
	for i := range times {
		if m := p.forcingMiss(s.Problem.From+s.span()*(float64(i)+scattered(i, math.Phi))/times, false); m.all > max(1e-6*m.size, 100*m.ripples) {
			return true
		}
	}
	return false
}

// shortResponse is the most that a forcing of unit size can raise a wave that is too short for a grid.
func (s *search) shortResponse(p *plan) (response float64) {
	l, level, first := p.law, p.extent.mean, math.Pi/p.grid.dx()
	if l.hyperbolic() {
		level = slices.MaxFunc([]float64{p.extent.low, p.extent.high}, func(a, b float64) int {
			return int(math.Copysign(1, math.Abs(l.Speed(a))-math.Abs(l.Speed(b))))
		})
	}
	for k := first; k < 1000*first; k *= 1.2 {
		rate, next := l.rate(k, level), l.rate(1.2*k, level)
		lasts := s.memory(real(rate))
		// The forcing's frequency is taken to rise with k, as that of a moving shape does.
		if detuned := math.Abs(imag(rate)) - 2*p.frequency*k/first; detuned > 0 && imag(rate)*imag(next) > 0 {
			lasts = min(lasts, 2/detuned)
		}
		if finite(lasts) {
			response = max(response, lasts/(1+l.Gamma*k*k))
		}
	}
	return response
}

// undriven is the error that a trial may have from the inputs that it does not resolve.
func (s *search) undriven(t *trial) float64 {
	return (s.unresolvedInSpace(t.plan) + s.unresolvedInTime(t.Settings.Dt)) / t.scale()
}
