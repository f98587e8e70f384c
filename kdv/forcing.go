package kdv

import (
	"errors"
	"fmt"
	"math"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/forcing"
)

// A Forcing is the source term f(x, t) of a [Problem]. It is a [Formula] in x and t, or a [ForcingFunc].
//
// A formula adds little to the cost of a run if it is a short sum of products a(x)·b(t), which includes sines and
// cosines of kx − ωt. Any other forcing must be evaluated in every cell at every Runge–Kutta stage, which can take
// longer than the rest of the time step.
type Forcing interface {
	source() (*forcingTerm, error)
}

// A ForcingFunc is a forcing written as a Go function. It must be safe for concurrent use, since parallel runs
// share it.
type ForcingFunc func(x, t float64) float64

// A forcingTerm is a forcing that is ready to evaluate.
type forcingTerm struct {
	at      func(x, t float64) float64
	formula *expr.Formula // nil unless the forcing is a formula
}

func (f ForcingFunc) source() (*forcingTerm, error) {
	if f == nil {
		return nil, errors.New("the forcing is a ForcingFunc without a function, perhaps because the run was loaded from a file, which cannot hold Go code: set the function in the problem")
	}
	return &forcingTerm{at: f}, nil
}

func (f Formula) source() (*forcingTerm, error) {
	parsed, err := f.parse("the forcing", expr.Language{Variables: []string{"x", "t"}})
	return &forcingTerm{func(x, t float64) float64 { return parsed.At(x, t) }, parsed}, err
}

// on returns the forcing on a grid, as accurately as a scheme needs it.
func (s *forcingTerm) on(g grid, scheme Scheme) *forcing.Forcing {
	if f := s.separated(g); f != nil {
		return f
	}
	// The cell averages come from Gauss quadrature with one or two points.
	offsets := []float64{0.5}
	if scheme.Method == FiniteVolume && scheme.Reconstruction.highOrder() {
		offsets = []float64{0.5 - math.Sqrt(1.0/12), 0.5 + math.Sqrt(1.0/12)}
	}
	var points [][]float64
	for _, offset := range offsets {
		x := make([]float64, g.cells)
		for i := range x {
			x[i] = g.at(float64(i) + offset)
		}
		points = append(points, x)
	}
	if s.formula != nil {
		return forcing.OfFormula(s.formula, points)
	}
	return forcing.OfFunction(s.at, points)
}

// separated returns nil unless the forcing is a sum of products whose factors in x are finite.
func (s *forcingTerm) separated(g grid) *forcing.Forcing {
	if s.formula == nil {
		return nil
	}
	shapes, weights, ok := s.formula.Separate(forcing.MaxShapes)
	if !ok {
		return nil
	}
	weights = inTime(weights, 0)
	f := &forcing.Forcing{Weights: func(t float64, b []float64) { weights.Eval(b, []float64{t}) }, Jump: meanWeights(weights)}
	for k := range shapes.Results {
		var one expr.Graph
		shape, fault := meansOf(one.Formula(one.Inline(shapes, one.Variable(0), one.Number(0))[k]), g)
		if finite(fault) {
			return nil
		}
		f.Shapes = append(f.Shapes, shape)
	}
	return f
}

// fault explains why a forcing's cell averages at some time are not finite.
func (s *forcingTerm) fault(g grid, t float64, averages []float64) error {
	for i, f := range averages {
		if math.Abs(f) < 1e100 {
			continue
		}
		x := g.at(float64(i) + 0.5)
		text := fmt.Sprintf("the forcing is %v near x = %.6g at t = %.6g", f, x, t)
		if s.formula != nil {
			return fmt.Errorf("%s, where %s: %s", text, explain(s.formula, x, t), cureOfNaN)
		}
		return fmt.Errorf("%s: it must be a finite number", text)
	}
	return nil
}
