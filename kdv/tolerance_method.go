package kdv

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// scheme is the one that was named, or else the one that suits the problem. A stepper alone leaves the rest open.
func (s *search) scheme() Scheme {
	if s.Scheme == (Scheme{}) {
		return s.suited
	}
	chosen := s.finiteVolumes()
	switch stepper := s.Scheme.Stepper; {
	case s.Scheme == Scheme{Stepper: DOP853} && s.suited.Method == Fourier:
		chosen = s.suited
	case s.Scheme != Scheme{Stepper: stepper} && s.Scheme != Scheme{Method: FiniteVolume, Stepper: stepper}:
		return s.Scheme
	}
	chosen.Stepper = s.Scheme.Stepper
	return chosen
}

func (s *search) reference() refiner {
	l := s.probe.law
	switch {
	case s.suited.Method == Fourier && !s.probe.grid.ends:
		return &fourierSearch{search: s}
	case s.breaks && s.Problem.conservative() && l.cubic == 0:
		return entropySolution{s}
	}
	return &ladder{search: s}
}

// chooseScheme takes the Fourier method wherever the domain is periodic and the solution has no jumps.
func (s *search) chooseScheme() error {
	l, jumps := s.probe.law, false
	if l.Gamma == 0 && l.Delta == 0 && !l.hasSymbol() {
		const fineCells = 3840
		u, err := s.initialOn(fineCells)
		if err != nil {
			return err
		}
		jumps = s.foreseeJumps(u)
		// A jump in the forcing makes one in the solution, unless something smooths it or carries it away.
		jumps = jumps || !s.probe.grid.ends && l.viscosity == 0 && s.probe.travel() < s.Problem.grid(fineCells).dx() && s.roughForcing()
	}
	if s.suited = (Scheme{Method: Fourier}); !l.hasSymbol() && (jumps || s.probe.grid.ends) {
		s.suited = s.finiteVolumes()
	}
	return nil
}

// foreseeJumps tells whether an equation without dispersion has, or will make, jumps or corners.
func (s *search) foreseeJumps(u []float64) bool {
	const nearlyBroken, smooth = 0.9, 1e-6
	p, l := s.probe, s.probe.law
	dx, squeeze := p.grid.Length()/float64(len(u)), 0.0
	for i := range len(u) - 1 {
		squeeze = max(squeeze, (l.Speed(u[i])-l.Speed(u[i+1]))/dx)
	}
	if !p.grid.ends {
		squeeze = max(squeeze, (l.Speed(u[len(u)-1])-l.Speed(u[0]))/dx)
	}
	// Characteristics cross when this age reaches 1.
	age := squeeze * s.span()
	if l.damping != 0 {
		age = squeeze * -math.Expm1(-l.damping*s.span()) / l.damping
	}
	steepens := !l.linear() && (age > nearlyBroken || s.Problem.driven())
	if l.viscosity > 0 {
		// A front that is taken for a shock has an error of about one over the root of the number of cells.
		least, greatest := l.speeds(p.extent.low, p.extent.high)
		toResolve := p.grid.Length() * (greatest - least) / l.viscosity
		s.breaks = steepens && toResolve > min(1/square(s.Settings.Tolerance), 1e5)
		return s.breaks
	}
	s.breaks = steepens && (age > 1 || s.Problem.driven())
	return steepens || !p.grid.ends && p.describe(u).Short > smooth+p.grid.offsetNoise()*p.describe(p.initial).Slope/p.grid.dx()
}

// travel is the furthest that a characteristic moves during the run.
func (p *plan) travel() float64 {
	least, greatest := p.law.speeds(p.extent.low, p.extent.high)
	return max(-least, greatest) * (p.Problem.Until - p.Problem.From)
}

func (s *search) finiteVolumes() Scheme {
	switch l := s.probe.law; {
	case l.Gamma != 0 || l.Delta != 0 || l.linear() || l.viscosity > 0 && !s.breaks:
		return Scheme{Reconstruction: WENOZ}
	case l.cubic != 0 && s.breaks:
		return Scheme{Flux: Godunov, Reconstruction: UNO2} // a sharper one can converge to a wrong compound wave
	}
	return Scheme{Flux: Godunov, Reconstruction: WENO5}
}

// steepest is a snapshot's largest change across some cells.
func (t *trial) steepest(snapshot, cells int) float64 {
	u := t.U[snapshot]
	if t.Problem.Left == nil {
		u = slices.Concat(u, u[:cells])
	}
	return floats.Distance(u[cells:], u[:len(u)-cells], math.Inf(1))
}

// hiddenRipples is the size of the waves that dispersion would make of a shock that a grid is far too coarse to resolve.
// Such grids agree with each other, on the solution without dispersion.
func (t *trial) hiddenRipples() float64 {
	p, jump := t.plan, t.steepest(len(t.U)-1, 1)
	l, height := p.law, slices.Max(t.History.Amplitude)-slices.Min(t.History.Lowest)
	least, greatest := l.speeds(p.extent.low, p.extent.high)
	dispersion := max(math.Abs(l.Delta+l.Gamma*least), math.Abs(l.Delta+l.Gamma*greatest))
	overtaking := math.Abs(l.steepening(p.extent)) * jump
	if jump < height/100 || dispersion > overtaking*square(p.grid.dx()) || square(l.viscosity) >= 4*dispersion*overtaking {
		return 0
	}
	return jump / height
}
