package spectral

import (
	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/forcing"
	"example.com/kdvlab/kdv/internal/kernel"
)

// sources are the part of N that does not depend on the state: the forcing, and the damping of the mean.
type sources struct {
	shapes  []fft.Field
	factors [][forcing.MaxShapes]float64 // of the shapes, at each stage
	general *generalForcing
	mean    fft.Field // one row, or none
}

// A generalForcing is evaluated and transformed in the midst of a step, so it has memory of its own.
type generalForcing struct {
	grid
	values []float64
	z      []complex128
}

var one = []float64{1}

func (e *Engine) prepareSources() {
	s := &e.sources
	if damping := real(e.rate(0, 0)) * e.Mean; damping != 0 {
		s.mean = kernel.NewRows(1)
		s.mean[0].Re[0] = damping
	}
	switch {
	case e.Forcing == nil:
	case e.Forcing.Averages != nil:
		s.shapes, _ = e.product.NewFields(1)
		s.general = &generalForcing{newGrid(e.n, e.Dx, fft.New(e.Kernels, e.n)), make([]float64, e.n), make([]complex128, len(e.modes))}
	default:
		s.shapes, _ = e.product.NewFields(len(e.Forcing.Shapes))
		for i, shape := range e.Forcing.Shapes {
			clear(e.u)
			copy(e.inDomain(e.u), shape)
			z := e.waveOf(e.modes, e.u, 0, e.u)[:e.moving]
			for j := range z {
				k := e.wavenumber(j)
				z[j] = scaled(z[j], 1/(1+e.Gamma*k*k))
			}
			s.shapes[i].Set(z)
		}
	}
}

// addSources returns the calls that add them to some rows of a stage's N.
func (e *Engine) addSources(stage int, n fft.Field, row, rows int) (calls kernel.Program) {
	s := &e.sources
	for i, shape := range s.shapes {
		factor := s.factors[stage][i:]
		if s.general != nil {
			factor = one
		}
		calls = append(calls, e.product.Call("AddScaled", rows, 0, walk(n, row), walk(shape, row), kernel.Numbers(factor, 0)))
	}
	if s.mean != nil && row == 0 {
		calls = append(calls, e.product.Call("AddScaled", 1, 0, walk(n, 0), walk(s.mean, 0), kernel.Numbers(one, 0)))
	}
	return calls
}

func (e *Engine) weighShapes(t, dt float64) {
	if s := &e.sources; s.general == nil && len(s.shapes) > 0 {
		for i, when := range e.whens {
			e.Forcing.InStep(t, dt, when, s.factors[i][:len(s.shapes)])
		}
	}
}

// readForcing transforms a general forcing, whose values are those at the cells' centres.
func (e *Engine) readForcing(t float64) {
	f := e.sources.general
	e.Forcing.Averages(t, 0, e.inDomain(f.values))
	z := f.transform.Coefficients(f.z, f.values)[:e.moving]
	for j := range z {
		k := e.wavenumber(j)
		z[j] = scaled(z[j], float64(min(j+1, 2))/(float64(e.n)*(1+e.Gamma*k*k)))
	}
	e.sources.shapes[0].Set(z)
}
