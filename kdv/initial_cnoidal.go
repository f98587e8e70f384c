package kdv

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"example.com/kdvlab/kdv/internal/waves"
)

// A Cnoidal is the periodic travelling wave Trough + Height·cn²(k(x − Centre − ct) | m), where cn is Jacobi's
// elliptic function and
//
//	c = α + β(Trough + Height·(2 − 1/m)/3),   k² = β·Height/(12m(γc + δ)).
//
// It is an exact solution if the domain is a whole number of wavelengths long. It tends to a cosine as m → 0, and
// to a solitary wave as m → 1.
type Cnoidal struct {
	Height    float64
	Parameter float64 // m, between 0 and 1
	Trough    float64
	Centre    float64 // the position of one crest
}

// Shape returns the wavelength and the speed, or an error if the equation has no such wave.
func (c Cnoidal) Shape(eq Equation) (wavelength, speed float64, err error) {
	if err := cmp.Or(eq.check(), allFinite(number{"the cnoidal wave's height", c.Height},
		number{"the cnoidal wave's trough", c.Trough}, number{"the cnoidal wave's centre", c.Centre})); err != nil {
		return 0, 0, err
	}
	m := c.Parameter
	if !(0 < m && m < 1) {
		return 0, 0, fmt.Errorf("the cnoidal wave's parameter is %v: it must lie between 0 and 1", m)
	}
	speed = eq.Speed(c.Trough + c.Height*(2-1/m)/3)
	k := math.Sqrt(eq.Beta * c.Height / (12 * m * (eq.Gamma*speed + eq.Delta)))
	if !(k > 0) || !finite(k) {
		return 0, 0, fmt.Errorf("no cnoidal wave has the height %v and the parameter %v (%v): β·height and γc + δ need the same sign, and c is %.4g",
			c.Height, m, eq, speed)
	}
	return 2 * mathext.CompleteK(m) / k, speed, nil
}

func (c Cnoidal) averages(eq law, g grid, warn warner) ([]float64, error) {
	wavelength, _, err := c.Shape(eq.Equation)
	if err != nil {
		return nil, err
	}
	if !g.ends && !fits(wavelength, g) {
		warn("the domain is %.10g cnoidal wavelengths long: make it a whole multiple of %v", g.Length()/wavelength, wavelength)
	}
	return c.around(c.Centre, wavelength, g), nil
}

func fits(wavelength float64, g grid) bool {
	return math.Abs(math.Remainder(g.Length(), wavelength)) < 1e-9*g.Length()
}

func (c Cnoidal) exact(eq law, g grid, elapsed float64) ([]float64, error) {
	wavelength, speed, err := c.Shape(eq.Equation)
	if err != nil {
		return nil, err
	}
	if eq.cubic != 0 {
		return nil, noExact("the formula for the cnoidal wave does not hold with a cubic term")
	}
	if !fits(wavelength, g) {
		return nil, noExact("the domain is not a whole number of cnoidal wavelengths")
	}
	return c.around(c.Centre+speed*elapsed, wavelength, g), nil
}

// around writes the wave as a row of solitary ones, whose cell averages are known:
// m cn²(z) = m − 1 + E/K − π/(2KK′) + (π/2K′)² Σₙ sech²(π(z − 2nK)/(2K′)).
func (c Cnoidal) around(centre, wavelength float64, g grid) []float64 {
	m := c.Parameter
	quarter, complementary := mathext.CompleteK(m), mathext.CompleteK(1-m)
	steepness := math.Pi / (2 * complementary)
	floor := m - 1 + (mathext.CompleteE(m)-steepness)/quarter
	k := steepness * 2 * quarter / wavelength
	images := math.Ceil(20/(k*wavelength) + min(g.dx()/wavelength, 100))
	mean := waves.MeanSech2(k * g.dx())
	return g.sample(func(x float64) float64 {
		x = math.Remainder(x-centre, wavelength)
		sum := 0.0
		for n := -images; n <= images; n++ {
			sum += mean(k * (x + n*wavelength))
		}
		return c.Trough + c.Height*(floor+steepness*steepness*sum)/m
	})
}
