package spectral

import (
	"math/cmplx"

	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/kernel"
)

// exponential is Cox and Matthews's fourth-order exponential Runge–Kutta step, ETDRK4. With z = LΔt,
//
//	a = e^(z/2)u + ½Δtφ₁(z/2)·N(u),  b likewise from N(a),  c = e^(z/2)a + ½Δtφ₁(z/2)·(2N(b) − N(u)),
//	u ← e^z·u + Δt[(φ₁ − 3φ₂ + 4φ₃)N(u) + (2φ₂ − 4φ₃)(N(a) + N(b)) + (4φ₃ − φ₂)N(c)].
//
// It is exact for a linear equation and for a state that is steady in the frame.
type exponential struct {
	*Engine
	weights       []fft.Field // in the order of kernel.Codelets
	stride        int
	nu, middle, a fft.Field
}

func newExponential(e *Engine) *exponential {
	s := &exponential{Engine: e}
	s.weights, s.stride = e.product.NewFields(6)
	fields, _ := e.product.NewFields(3)
	s.nu, s.middle, s.a = fields[0], fields[1], fields[2]
	return s
}

func (s *exponential) stages(u, x fft.Field) []stage {
	update := func(name string, result, start fft.Field, more ...fft.Field) func(row, rows int) kernel.Program {
		return func(row, rows int) kernel.Program {
			streams := []kernel.Stream{walk(result, row), walk(start, row), walk(s.weights[0], row)}
			for _, f := range more {
				streams = append(streams, walk(f, row))
			}
			return kernel.Program{s.product.Call(name, rows, s.stride, streams...)}
		}
	}
	return []stage{
		{0, s.nu, update("HalfStep", s.a, u, s.nu), s.a},
		{0.5, s.middle, update("HalfStep", x, u, s.middle), x},
		{0.5, x, update("SecondHalf", x, s.a, s.nu, s.middle), x},
		{1, x, update("WholeStep", x, u, s.nu, s.middle, s.a), nil},
	}
}

func (s *exponential) weigh(dt float64) {
	for row := range s.a {
		s.eachMode(row, func(lane int, k float64) {
			z := scaled(s.rate(k, s.frame), dt)
			half, h1, h2, h3 := phi(scaled(z, 0.5))
			// These give the functions at twice the argument.
			p1, p2, p3 := scaled(h1*(half+1), 0.5), scaled(h2*(half+1)+h1, 0.25), scaled(h3*(half+1)+h2+scaled(h1, 0.5), 0.125)
			shift := turn(-k * s.frame * dt)
			shifted := scaled(1+shift, dt)
			for i, w := range [...]complex128{
				shift + (1+shift)*z*p1, half, scaled(h1, dt/2),
				shifted * (p1 - scaled(p2, 3) + scaled(p3, 4)), shifted * (scaled(p2, 2) - scaled(p3, 4)), shifted * (scaled(p3, 4) - p2),
			} {
				s.weights[i][row].Set(lane, w)
			}
		})
	}
}

// Amplification returns the factor by which ETDRK4 multiplies u in a step, where NΔt = n·u and LΔt = z.
func Amplification(n, z complex128) complex128 {
	half, h1, _, _ := phi(z / 2)
	whole, p1, p2, p3 := phi(z)
	a := half + h1/2*n
	b := half + h1/2*n*a
	c := half*a + h1/2*n*(2*b-1)
	return whole + n*(p1-3*p2+4*p3+(2*p2-4*p3)*(a+b)+(4*p3-p2)*c)
}

// phi returns φₙ(z) = Σ zʲ/(j + n)! for n from 0 to 3. Their closed forms cancel near 0, where the series is used.
func phi(z complex128) (p0, p1, p2, p3 complex128) {
	size := power(z)
	if size > 1 {
		p0 = cmplx.Exp(z)
		inverse := scaled(cmplx.Conj(z), 1/size)
		p1 = (p0 - 1) * inverse
		p2 = (p1 - 1) * inverse
		return p0, p1, p2, (p2 - 0.5) * inverse
	}
	terms := inverseFactorials[3:]
	if size < 0.01 {
		terms = terms[:10]
	}
	// With real coefficients, Goertzel's recurrence sums the series in real arithmetic.
	var a, b float64
	for j := len(terms) - 1; j > 0; j-- {
		a, b = (terms[j]-size*b)+2*real(z)*a, a
	}
	p3 = complex(terms[0]-size*b, 0) + scaled(z, a)
	p2 = 0.5 + z*p3
	p1 = 1 + z*p2
	return 1 + z*p1, p1, p2, p3
}

var inverseFactorials = func() (inverse [20]float64) {
	factorial := 1.0
	for j := range inverse {
		inverse[j] = 1 / factorial
		factorial *= float64(j + 1)
	}
	return inverse
}()

func (s *exponential) tables() (all [][]float64) {
	for _, w := range s.weights {
		all = append(all, kernel.AsNumbers(w))
	}
	return all
}

func (s *exponential) result() (change, made fft.Field) { return s.weights[0], s.a }

func (s *exponential) turning(_ int, k float64) float64 { return imag(s.rate(k, 0)) }

func (s *exponential) spare() []fft.Field { return []fft.Field{s.nu, s.middle, s.a} }
