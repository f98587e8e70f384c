package vector

import (
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/expr"
)

// expansions writes the commonest functions in vector operations. Each brings its argument near 0, sums a
// Taylor series there until the next term is below round-off, and undoes the reduction.
var expansions = map[string]func(l *lowering, x int) int{
	"exp": (*lowering).exp, "log": (*lowering).log,
	"sin": (*lowering).sin, "cos": (*lowering).cos, "tan": func(l *lowering, x int) int { return l.do(vdiv, l.sin(x), l.cos(x)) },
	"sinh": (*lowering).sinh, "cosh": (*lowering).cosh, "tanh": (*lowering).tanh, "sech": (*lowering).sech,
}

const (
	// A sum with rounder is a whole number, which stands in the lowest bits.
	rounder = 0x1.8p52
	bias    = 1023 // of an exponent

	// The doubles nearest to log 2, to π/2, and to what that leaves of π/2.
	ln2High                  = 0x1.62e42fefa39efp-1
	halfPiHigh, halfPiMiddle = 0x1.921fb54442d18p0, 0x1.1a62633145c07p-54

	// widestAngle is as far as three doubles of π/2 reduce an angle to full precision.
	widestAngle = 0x1p40
)

// series is the sum of c(i)·xⁱ for i below n.
func (l *lowering) series(x, n int, c func(i int) float64) int {
	sum := l.number(c(n - 1))
	for i := n - 2; i >= 0; i-- {
		sum = l.do(vfmadd, sum, x, l.number(c(i)))
	}
	return sum
}

func overFactorial(n int) float64 { return 1 / math.Gamma(float64(n+1)) }

// nearest is the whole number nearest to x·factor.
func (l *lowering) nearest(x int, factor float64) int {
	return l.do(vsub, l.do(vfmadd, x, l.number(factor), l.number(rounder)), l.number(rounder))
}

// reduce splits x into k·period + r, for a period that is the sum of some doubles.
func (l *lowering) reduce(x int, period ...float64) (k, r int) {
	k, r = l.nearest(x, 1/period[0]), x
	for _, part := range period {
		r = l.do(vfnmadd, k, l.number(part), r)
	}
	return k, r
}

// powerOfTwo is 2ᵏ for a whole k from −1022 to 1023.
func (l *lowering) powerOfTwo(k int) int {
	return l.do(vshiftLeft, l.do(vadd, k, l.number(rounder+bias)))
}

// exponential splits eˣ into (1 + p)·2ʲ·2ᵏ. With two powers, only the last product can overflow or underflow.
func (l *lowering) exponential(x int) (p, j, k int) {
	x = l.do(vmin, l.number(710), l.do(vmax, l.number(-746), x))
	k, r := l.reduce(x, ln2High, math.Ln2-ln2High)
	p = l.do(vfmadd, l.do(vmul, r, r), l.series(r, 12, func(i int) float64 { return overFactorial(i + 2) }), r)
	j = l.nearest(k, 0.5)
	return p, j, l.do(vsub, k, j)
}

func (l *lowering) exp(x int) int {
	p, j, k := l.exponential(x)
	return l.do(vmul, l.do(vfmadd, p, l.powerOfTwo(j), l.powerOfTwo(j)), l.powerOfTwo(k))
}

// expm1 is eˣ − 1.
func (l *lowering) expm1(x int) int {
	p, j, k := l.exponential(x)
	rest := l.do(vsub, l.powerOfTwo(j), l.powerOfTwo(l.do(vsub, l.number(0), k)))
	return l.do(vmul, l.do(vfmadd, p, l.powerOfTwo(j), rest), l.powerOfTwo(k))
}

// sinh is (t + t/(t + 1))/2 for x ≥ 0, with t = eˣ − 1.
func (l *lowering) sinh(x int) int {
	t := l.expm1(l.abs(x))
	finite := l.do(vmin, l.number(1e300), t)
	twice := l.do(vadd, t, l.do(vdiv, finite, l.do(vadd, finite, l.number(1))))
	return l.do(vor, l.do(vmul, twice, l.number(0.5)), l.signOf(x))
}

func (l *lowering) cosh(x int) int {
	e := l.exp(l.abs(x))
	return l.do(vfmadd, e, l.number(0.5), l.do(vdiv, l.number(0.5), e))
}

// tanh is −t/(t + 2) for x ≥ 0, with t = e⁻²ˣ − 1.
func (l *lowering) tanh(x int) int {
	t := l.expm1(l.do(vmul, l.abs(x), l.number(-2)))
	return l.do(vor, l.abs(l.do(vdiv, t, l.do(vadd, t, l.number(2)))), l.signOf(x))
}

func (l *lowering) sech(x int) int { return l.do(vdiv, l.number(1), l.cosh(x)) }

// log splits x into 2ᵉ(1 + f), with 1 + f between √½ and √2. Then log(1 + f) = 2 atanh s = f − s(f − 2s²/3 − 2s⁴/5 − …),
// where s = f/(2 + f).
func (l *lowering) log(x int) int {
	zero, one := l.number(0), l.number(1)
	subnormal := l.do(vless, x, l.number(0x1p-1022))
	normal := l.do(vmul, x, l.choose(subnormal, l.number(0x1p52), one))
	m := l.do(vor, l.do(vand, normal, l.bits(1<<52-1)), one)
	high := l.do(vless, l.number(math.Sqrt2), m)
	m = l.do(vfnmadd, l.do(vand, high, m), l.number(0.5), m)
	e := l.do(vsub, l.do(vor, l.do(vshiftRight, normal), l.number(0x1p52)), l.number(0x1p52+bias))
	e = l.do(vsub, l.do(vadd, e, l.do(vand, high, one)), l.do(vand, subnormal, l.number(52)))

	f := l.do(vsub, m, one)
	s := l.do(vdiv, f, l.do(vadd, m, one))
	square := l.do(vmul, s, s)
	tail := l.do(vfnmadd, square, l.series(square, 10, func(i int) float64 { return 2 / float64(2*i+3) }), f)
	y := l.do(vfmadd, e, l.number(ln2High), l.do(vfmadd, e, l.number(math.Ln2-ln2High), l.do(vfnmadd, s, tail, f)))

	// +Inf and NaN are their own logarithms, and a mask of all ones is a NaN.
	y = l.do(vor, l.choose(l.do(vless, x, l.number(math.Inf(1))), y, x), l.do(vless, x, zero))
	return l.choose(l.do(vequal, x, zero), l.number(math.Inf(-1)), y)
}

func (l *lowering) sin(x int) int { return l.do(vxor, l.turned(x, 0), l.signOf(x)) }
func (l *lowering) cos(x int) int { return l.turned(x, 1) }

// turned is the sine of |x| plus some quarter turns.
func (l *lowering) turned(x int, quarters float64) int {
	k, r := l.reduce(l.abs(x), halfPiHigh, halfPiMiddle, math.Pi/2-halfPiHigh-halfPiMiddle)
	square := l.do(vmul, r, r)
	alternating := func(first int) int {
		return l.series(square, 8, func(i int) float64 { return float64(1-i%2*2) * overFactorial(first+2*i) })
	}
	sine := l.do(vfnmadd, l.do(vmul, r, square), alternating(3), r)
	cosine := l.do(vfnmadd, square, alternating(2), l.number(1))

	// secondHalf tells whether the quarter turns end in the second half of a period of so many.
	secondHalf := func(period float64) int {
		periods := l.do(vfmadd, k, l.number(1/period), l.number(quarters/period))
		return l.do(vlessEqual, l.number(0.5), l.do(vsub, periods, l.do(vfloor, periods)))
	}
	return l.do(vxor, l.choose(secondHalf(2), cosine, sine), l.signOf(secondHalf(4)))
}

// wideAngles returns a formula that is 1 where an angle of f is beyond widestAngle, or nil if f has no angles.
func wideAngles(f *expr.Formula) *expr.Formula {
	angles, variables := &expr.Formula{Nodes: f.Nodes}, 0
	for _, n := range f.Nodes {
		if slices.Contains([]string{"sin", "cos", "tan"}, n.Op.String()) {
			angles.Results = append(angles.Results, n.Args[0])
		}
		variables = max(variables, n.Index+1)
	}
	if len(angles.Results) == 0 {
		return nil
	}
	var g expr.Graph
	var same []expr.Ref
	for i := range variables {
		same = append(same, g.Variable(i))
	}
	wide := g.Number(0)
	for _, angle := range g.Inline(angles, same...) {
		wide = g.Apply(expr.Or, wide, g.Apply(expr.Less, g.Number(widestAngle), g.Apply(expr.Abs, angle)))
	}
	return g.Formula(wide)
}
