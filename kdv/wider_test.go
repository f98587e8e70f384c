package kdv_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

// wider draws a problem with ends or further terms, and a grid for it.
func (d draw) wider(t *testing.T) (known, bool) {
	k, exact, ok := d.widerFormula()
	if !ok {
		return k, false
	}
	cells := int(d.scale(30, 1000))
	at := func(time float64) []float64 {
		return initial(t, kdv.Problem{Domain: k.problem.Domain, Initial: exact.With("t", time)}, cells).Final()
	}
	k.problem.Initial, k.want = kdv.Values(at(k.problem.From)), at(k.problem.Until)
	return k, true
}

// widerFormula draws such a problem without a grid. Its solution u and its forcing f are first written in X and T.
func (d draw) widerFormula() (k known, exact kdv.Formula, ok bool) {
	p, values := kdv.Problem{Equation: d.equation()}, [2]bool{}
	eq, u, f := &p.Equation, "", ""
	switch k.kind = oneOf(d, "fed", "paddle", "front", "Gardner", "decay", "manufactured"); k.kind {
	case "fed":
		c := eq.Alpha + d.sign()*d.scale(0.03, 1)
		height, width, err := kdv.Solitary{Speed: c}.Shape(*eq)
		if err != nil || c*eq.Delta < 0 || c*eq.Alpha < 0 {
			return k, "", false
		}
		length := d.scale(20, 200) / width
		p.Domain, p.Until = kdv.Domain{Min: min(0, math.Copysign(length, c)), Max: max(0, math.Copysign(length, c))}, (length+2/width)/math.Abs(c)*d.between(0.5, 1)
		u, values = fmt.Sprintf("%v*sech(%v*(X - (%v)*T) + (%v))^2", height, width, c, math.Copysign(10, c)), [2]bool{c > 0, c < 0}
	case "paddle":
		// The train fills the domain, and is far from the waves that stand still.
		*eq = kdv.Equation{Alpha: 1, Gamma: oneOf(d, 0, d.scale(0.01, 0.2)), Delta: oneOf(d, 0, d.scale(0.01, 0.1))}
		length := d.scale(6, 200)
		p.Domain, p.Until = kdv.Domain{Max: length}, length*d.between(5, 8)
		u, values = fmt.Sprintf("sin(X - %v*T)", eq.PhaseSpeed(1)), [2]bool{true, false}
	case "front":
		*eq, p.Viscosity = kdv.Equation{Alpha: d.between(-2, 2), Beta: 1}, d.scale(0.001, 0.1)
		p.Domain, p.Until = within(4), d.between(0.2, 1)
		u, values = fmt.Sprintf("-tanh((X - (%v)*T)/%v)", eq.Alpha, 2*p.Viscosity), [2]bool{d.IntN(2) == 0, d.IntN(2) == 0}
		p.Left = kdv.Open
	case "Gardner":
		eq.Gamma, eq.Delta, p.Cubic = 0, 1, d.between(-0.15, 2)
		p.Domain, p.Until = within(25), d.scale(0.1, 100)
		u = fmt.Sprintf("z = X - (%v)*T; 6/(%v*(1 + %v*cosh(z - 50*floor(z/50 + 0.5))))", eq.Alpha+1, eq.Beta, math.Sqrt(1+6*p.Cubic))
	case "decay":
		*eq, p.Viscosity = kdv.Equation{Alpha: oneOf(d, 0, d.scale(1, 300)), Beta: 1}, d.scale(0.01, 10)
		p.Domain, p.Until = kdv.Domain{Max: 2 * math.Pi * float64(1+d.IntN(9))}, d.scale(0.01, 1)/p.Viscosity
		u = fmt.Sprintf("z = X - %v*T; e = exp(-%v*T); %v*e*sin(z)/(%v + e*cos(z))", eq.Alpha, p.Viscosity, 2*p.Viscosity, 1+d.scale(0.01, 1))
	default:
		p.Cubic, p.Viscosity, p.Damping = oneOf(d, 0, d.between(-1, 1)), oneOf(d, 0, d.scale(0.01, 10)), d.scale(0.3, 10)
		p.Domain, p.Until = kdv.Domain{Max: 2 * math.Pi * float64(1+d.IntN(9))}, d.scale(0.5, 10)
		w := d.scale(0.1, 20)
		u = fmt.Sprintf("0.5*cos(X)*cos(%v*T + 1)", w)
		f = fmt.Sprintf("u = %s; ux = -0.5*sin(X)*cos(%v*T + 1); (1 + %v)*(-0.5*%[2]v*cos(X)*sin(%[2]v*T + 1)) + (%[4]v + (%v)*u + (%v)*u^2)*ux + %v*u",
			u, w, eq.Gamma, eq.Alpha-eq.Delta, eq.Beta, p.Cubic, p.Viscosity+p.Damping)
		values[0] = d.IntN(2) == 0
		values[1] = values[0]
	}
	k.kind = fmt.Sprintf("%s (%v, μ = %v, ν = %v, r = %v; %s; %v until %v)", k.kind, *eq, p.Cubic, p.Viscosity, p.Damping, u, p.Domain, p.Until)
	k.problem, exact = d.rescaled(p, u, f, values)
	return k, exact, true
}

// rescaled takes X to x = bX, T to t = cT + from, and U to level + aU. An end that has no value is open.
func (d draw) rescaled(p kdv.Problem, u, f string, values [2]bool) (kdv.Problem, kdv.Formula) {
	a, b, c := d.sign()*d.scale(1e-6, 1e6), d.sign()*d.scale(1e-4, 1e4), d.scale(1e-4, 1e4)
	level, from, eq := oneOf(d, 0, a*d.sign()*d.scale(0.1, 30)), oneOf(d, 0, c*d.between(-50, 50)), p.Equation
	beta, cubic := eq.Beta*b/(c*a), p.Cubic*b/(c*a*a)
	q := kdv.Problem{
		Equation: kdv.Equation{Alpha: eq.Alpha*b/c - beta*level + cubic*level*level, Beta: beta - 2*cubic*level, Gamma: eq.Gamma * b * b, Delta: eq.Delta * b * b * b / c},
		Domain:   kdv.Domain{Min: min(b*p.Domain.Min, b*p.Domain.Max), Max: max(b*p.Domain.Min, b*p.Domain.Max)}, From: from, Until: from + c*p.Until,
		Cubic: cubic, Viscosity: p.Viscosity * b * b / c, Damping: p.Damping / c,
	}
	converted := func(text string, offset, factor float64) kdv.Formula {
		last := 1 + strings.LastIndex(text, ";")
		return kdv.Formula(fmt.Sprintf("X = x/(%v); T = (t - (%v))/%v; %s %v + (%v)*(%s)", b, from, c, text[:last], offset, factor, text[last:]))
	}
	exact := converted(u, level, a)
	if f != "" {
		q.Forcing = converted(f, q.Damping*level, a/c)
	}
	if values[0] || values[1] || p.Left != nil {
		ends := [2]kdv.End{kdv.Open, kdv.Open}
		for side, x := range []float64{p.Domain.Min, p.Domain.Max} {
			if values[side] {
				ends[side] = exact.With("x", b*x)
			}
		}
		if q.Left, q.Right = ends[0], ends[1]; b < 0 {
			q.Left, q.Right = q.Right, q.Left
		}
	}
	q.Initial = exact.With("t", from)
	return q, exact
}
