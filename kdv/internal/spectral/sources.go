package spectral

import (
	"math"

	"example.com/kdvlab/kdv/internal/forcing"
)

// sources are the part of N that does not depend on the state: the forcing, and the damping of the mean.
type sources struct {
	at     [3][]complex128 // the start, the middle and the end of a step
	shapes [][]complex128
	values []float64
}

func (e *Engine) prepareSources() {
	s, size := &e.sources, 1
	if e.Forcing != nil {
		size, s.values = len(e.modes), make([]float64, len(e.u))
		for _, shape := range e.Forcing.Shapes {
			copy(e.inDomain(s.values), shape)
			s.shapes = append(s.shapes, e.transformSource(make([]complex128, size)))
		}
	}
	for i := range s.at {
		s.at[i] = make([]complex128, size)
	}
}

// transformSource returns what the forcing in e.sources.values adds to the rate of each mode.
func (e *Engine) transformSource(modes []complex128) []complex128 {
	n := float64(len(e.u))
	for j, f := range e.cells.Coefficients(modes, e.sources.values) {
		k, scale := 2*math.Pi*float64(j)/(n*e.Dx), real(e.averaging[j])
		if e.Forcing.Averages != nil {
			scale = n
		}
		if modes[j] = 0; j < e.moving {
			modes[j] = f * complex(1/(scale*(1+e.Gamma*k*k)), 0)
		}
	}
	return modes
}

func (e *Engine) readSources(t, dt float64) {
	s := &e.sources
	for i, modes := range s.at {
		clear(modes)
		switch now := t + float64(i)*dt/2; {
		case e.Forcing == nil:
		case e.Forcing.Averages != nil:
			e.Forcing.Averages(now, 0, e.inDomain(s.values))
			e.transformSource(modes)
		default:
			var b [forcing.MaxShapes]float64
			e.Forcing.InStep(t, dt, float64(i)/2, b[:len(s.shapes)])
			for k, shape := range s.shapes {
				for j, a := range shape {
					modes[j] += complex(b[k]*real(a), b[k]*imag(a))
				}
			}
		}
		modes[0] += e.linear[0] * complex(e.Mean, 0)
	}
}
