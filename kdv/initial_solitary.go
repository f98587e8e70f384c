package kdv

import (
	"cmp"
	"fmt"
	"math"

	"example.com/kdvlab/kdv/internal/waves"
)

// A Solitary is the solitary wave 3(c − α)/β · sech²(k(x − Centre − ct)), with k = ½√((c − α)/(γc + δ)). This is
// the paper's equation (2.2). On a periodic domain, each cell takes its value from the nearest periodic image of
// the wave.
//
// In a problem with a cubic term it is the solitary wave of Gardner's equation, 6(c − α)/(β ± √(β² + 6μ(c −
// α))·cosh 2k(x − Centre − ct)). The sign is that of β, or + for the modified KdV equation, which has β = 0.
type Solitary struct {
	Speed  float64 // c
	Centre float64
	// ShapedBy, if it is set, gives the wave the shape that it has under this equation instead of the problem's
	// own. The dispersive shocks of §4.5 start from such a wave.
	ShapedBy Equation
}

// Shape returns the wave's height and its inverse width k, or an error if the equation has no wave of this speed.
func (s Solitary) Shape(eq Equation) (height, k float64, err error) {
	eq = cmp.Or(s.ShapedBy, eq)
	if err := cmp.Or(eq.check(), allFinite(number{"the solitary wave's speed", s.Speed}, number{"the solitary wave's centre", s.Centre})); err != nil {
		return 0, 0, err
	}
	height, k = 3*(s.Speed-eq.Alpha)/eq.Beta, math.Sqrt((s.Speed-eq.Alpha)/(eq.Gamma*s.Speed+eq.Delta))/2
	switch {
	case eq.Beta == 0:
		err = fmt.Errorf("a linear equation has no solitary wave (%v): make beta non-zero%s, or set ShapedBy", eq, integerDivision)
	case eq.Gamma == 0 && eq.Delta == 0:
		err = fmt.Errorf("an equation without dispersion has no solitary wave (%v): make gamma or delta non-zero%s, or set ShapedBy", eq, integerDivision)
	case !(k > 0) || !finite(k):
		err = fmt.Errorf("no solitary wave has the speed %v (%v): choose a speed %s", s.Speed, eq, solitarySpeeds(eq))
	}
	return height, k, err
}

const integerDivision = " (in Go, 1/6 is 0 and 1.0/6 is a sixth)"

// solitarySpeeds says where (c − α)/(γc + δ) is positive.
func solitarySpeeds(eq Equation) string {
	switch {
	case eq.Gamma > 0:
		turn := 0 - eq.Delta/eq.Gamma
		return fmt.Sprintf("above %v or below %v", max(eq.Alpha, turn), min(eq.Alpha, turn))
	case eq.Delta > 0:
		return fmt.Sprintf("above %v", eq.Alpha)
	}
	return fmt.Sprintf("below %v", eq.Alpha)
}

func (s Solitary) averages(eq law, g grid, warn warner) ([]float64, error) {
	_, k, err := s.shapeUnder(eq)
	if err != nil {
		return nil, err
	}
	warnIfNarrow(s, k, g, warn)
	if tail := waves.MeanSech2(1e-9)(k * g.Length() / 2); !g.ends && tail > 1e-4 {
		warn("the solitary wave of speed %v meets its own tail across the periodic boundary, where it still has %.2g of its height: widen the domain", s.Speed, tail)
	}
	return s.after(eq, g, 0)
}

func warnIfNarrow(s Solitary, k float64, g grid, warn warner) {
	if width := 2 * math.Acosh(math.Sqrt2) / k; width < 4*g.dx() {
		warn("the solitary wave of speed %v is %s (%.2g at half its height): use Δx below %.2g", s.Speed, tooNarrow, width/g.dx(), width/4)
	}
}

func (s Solitary) exact(eq law, g grid, elapsed float64) ([]float64, error) {
	if cmp.Or(s.ShapedBy, eq.Equation) != eq.Equation || s.ShapedBy != (Equation{}) && eq.cubic != 0 {
		return nil, noExact("the wave has the shape of another equation's solitary wave (ShapedBy)")
	}
	return s.after(eq, g, elapsed)
}

// gardner tells whether the wave is that of an equation with a cubic term.
func (s Solitary) gardner(eq law) bool { return eq.cubic != 0 && s.ShapedBy == Equation{} }

func (s Solitary) shapeUnder(eq law) (height, k float64, err error) {
	if !s.gardner(eq) {
		return s.Shape(eq.Equation)
	}
	excess, quadratic := s.Speed-eq.Alpha, eq.Equation
	quadratic.Beta = cmp.Or(eq.Beta, 1) // k does not depend on β
	_, k, err = s.Shape(quadratic)
	root := math.Sqrt(square(eq.Beta) + 6*eq.cubic*excess)
	if err == nil && !(root > 0) {
		err = fmt.Errorf("no solitary wave has the speed %v with the cubic coefficient μ = %v (%v): β² + 6μ(c − α) must be positive, so choose a speed between α and %v",
			s.Speed, eq.cubic, eq.Equation, eq.Alpha-square(eq.Beta)/(6*eq.cubic))
	}
	return 6 * excess / (eq.Beta + math.Copysign(root, quadratic.Beta)), k, err
}

func (s Solitary) after(eq law, g grid, elapsed float64) ([]float64, error) {
	height, k, err := s.shapeUnder(eq)
	if err != nil {
		return nil, err
	}
	centre := s.Centre + s.Speed*elapsed
	if s.gardner(eq) {
		flatness := eq.Beta * height / (6 * (s.Speed - eq.Alpha))
		return g.sample(func(x float64) float64 {
			return height * waves.MeanGardner(flatness, 2*k*g.offset(x, centre), 2*k*g.dx())
		}), nil
	}
	mean := waves.MeanSech2(k * g.dx())
	return g.sample(func(x float64) float64 { return height * mean(k*g.offset(x, centre)) }), nil
}
