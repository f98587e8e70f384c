package kdv_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/kdvlab/kdv"
)

// A known is a problem on a grid, with the cell averages that it must end with.
type known struct {
	kind    string
	problem kdv.Problem
	want    []float64
}

type draw struct{ *rand.Rand }

func (d draw) between(low, high float64) float64 { return low + (high-low)*d.Float64() }
func (d draw) scale(low, high float64) float64   { return low * math.Pow(high/low, d.Float64()) }
func (d draw) sign() float64                     { return float64(2*d.IntN(2) - 1) }
func oneOf[T any](d draw, choices ...T) T        { return choices[d.IntN(len(choices))] }

// equation draws KdV, BBM or both, at rest or drifting.
func (d draw) equation() kdv.Equation {
	eq := kdv.Equation{Alpha: oneOf(d, 0, 1, 1, d.sign()*d.scale(1, 30)), Beta: d.sign()}
	eq.Gamma, eq.Delta = oneOf(d, 0, d.scale(0.1, 2)), d.sign()*d.scale(0.1, 2)
	if eq.Gamma > 0 && eq.Alpha != 0 && d.IntN(2) == 0 {
		eq.Delta = 0
	}
	return eq
}

func (d draw) scheme() kdv.Scheme {
	if d.IntN(7) == 0 {
		return kdv.Scheme{Method: kdv.Fourier}
	}
	s := oneOf(d, kdv.Scheme{}, kdv.Scheme{Reconstruction: kdv.WENO5}, kdv.Scheme{Reconstruction: kdv.WENO5}, kdv.Scheme{Flux: kdv.Average}, kdv.Scheme{Relax: true})
	if d.IntN(2) == 0 {
		s = kdv.Scheme{
			Flux:           oneOf(d, kdv.Average, kdv.Central, kdv.Characteristic, kdv.Godunov, kdv.Conservative),
			Reconstruction: oneOf(d, kdv.Constant, kdv.TVD2, kdv.UNO2, kdv.WENO3, kdv.WENO5),
			Dispersive:     oneOf(d, kdv.Dispersive{}, kdv.Dispersive{}, kdv.DispersiveMean, kdv.DispersiveFourth, kdv.DispersiveReconstructed),
			Elliptic:       oneOf(d, kdv.Elliptic{}, kdv.Elliptic{}, kdv.SecondOrder, kdv.Compact),
		}
		if s.Reconstruction == kdv.TVD2 || s.Reconstruction == kdv.UNO2 {
			s.Limiter = oneOf(d, kdv.MinMod, kdv.VanLeer, kdv.MC, kdv.VanAlbada)
		}
	}
	if d.IntN(3) == 0 && s.Dispersive != kdv.DispersiveReconstructed {
		s.Stepper = oneOf(d, steppers...)
	}
	return s
}

// known draws a problem of one of several kinds, or reports that the numbers drawn make none.
func (d draw) known(t *testing.T) (k known, ok bool) {
	eq, cells := d.equation(), int(d.scale(50, 1000))
	p := kdv.Problem{Equation: eq}
	speed := func() float64 { return eq.Alpha + d.sign()*d.scale(0.03, 1) }
	switch k.kind = oneOf(d, "solitary", "solitary", "cnoidal", "train", "solitons", "linear", "rough", "hump", "hump", "shock", "riemann"); k.kind {
	case "solitary":
		wave := kdv.Solitary{Speed: speed()}
		_, width, err := wave.Shape(eq)
		if err != nil {
			return k, false
		}
		p.Initial, p.Domain = wave, kdv.Domain{Min: -14 / width, Max: 14 / width}
		p.Until = d.scale(0.1, 200) / math.Abs(width*(wave.Speed-eq.Alpha))
	case "cnoidal":
		wave := kdv.Cnoidal{Height: d.sign() * d.scale(0.01, 1), Parameter: d.between(0.02, 0.99)}
		length, c, err := wave.Shape(eq)
		if err != nil {
			return k, false
		}
		p.Initial, p.Domain = wave, kdv.Domain{Max: length * float64(1+d.IntN(8))}
		p.Until = d.scale(0.1, 100) * length / max(math.Abs(c-eq.Alpha), math.Abs(wave.Height))
	case "train":
		// Several periods of a sine have only every so many modes.
		fine, periods := trains()[d.IntN(len(trains()))], 2+d.IntN(7)
		p = fine.Problem
		p.Domain.Max, p.Until = float64(periods)*p.Domain.Max, fine.T[int(d.scale(1, float64(len(fine.T))))]
		end := asFunc(fine, p.Until)
		return d.inOtherUnits(t, k.kind, p, periods*int(d.scale(5, 100)), kdv.Func(func(x float64) float64 { return end(math.Mod(x, 15)) })), true
	case "solitons":
		p.Equation.Gamma, p.Equation.Delta = 0, 1
		p.Initial = kdv.Solitons{{Speed: eq.Alpha + 1, Centre: -12}, {Speed: eq.Alpha + d.between(0.2, 0.7)}}
		p.Domain, p.Until = kdv.Domain{Min: -60, Max: 60}, d.scale(3, 50)
	case "linear":
		p.Equation.Beta = 0
		if d.IntN(4) == 0 {
			p.Equation = kdv.Equation{Alpha: 1}
		}
		ripple, wavenumber := oneOf(d, 0, d.scale(0.01, 10)), d.scale(1, 8)
		p.Initial = kdv.Func(func(x float64) float64 { return math.Exp(-x*x/2) * (1 + ripple*math.Cos(wavenumber*x)) })
		p.Domain, p.Until = kdv.Domain{Min: -9, Max: 9}, d.scale(0.02, 50)
	case "rough":
		p.Equation.Beta, p.Domain, p.Until = 0, kdv.Domain{Min: -9, Max: 9}, d.scale(0.02, 5)
		steepness := d.scale(0.5, 50)
		p.Initial = kdv.Func(func(x float64) float64 { return min(1, max(0, steepness*(2-math.Abs(x)))) })
		// One step of the Fourier method solves a linear equation.
		fine := solve(t, p, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Cells: 8 * cells, Dt: p.Until}).Final()
		var end kdv.Values
		for eight := range slices.Chunk(fine, 8) {
			end = append(end, floats.Sum(eight)/8)
		}
		return d.inOtherUnits(t, k.kind, p, cells, end), true
	case "hump":
		fine := humps()[d.IntN(len(humps()))]
		p = fine.Problem
		p.Until = fine.T[int(d.scale(1, float64(len(fine.T))))]
		return d.inOtherUnits(t, k.kind, p, 2*cells, asFunc(fine, p.Until)), true
	default:
		p.Equation, p.Domain, p.Until = kdv.Equation{Alpha: oneOf(d, 0, d.between(-3, 3)), Beta: 1}, kdv.Domain{Min: -2, Max: 2*math.Pi - 2}, d.scale(0.2, 3)
		exact := sineUnderBurgers
		if k.kind == "riemann" {
			exact = stepUnderBurgers
		}
		p.Initial = kdv.Func(func(x float64) float64 { return exact(math.Remainder(x, 2*math.Pi), 0) })
		end := kdv.Func(func(x float64) float64 { return exact(math.Remainder(x-p.Equation.Alpha*p.Until, 2*math.Pi), p.Until) })
		return d.inOtherUnits(t, k.kind, p, cells, end), true
	}
	want, err := initial(t, p, cells).Exact(p.Until)
	if err != nil {
		return k, false
	}
	return d.inOtherUnits(t, k.kind, p, cells, kdv.Values(want)), true
}

// humps are smooth states that split into a few solitons, form a dispersive shock, or only radiate. The Fourier
// method solves them once, to six digits or more.
var humps = sync.OnceValue(func() []*kdv.Solution {
	var jobs []kdv.Job
	for _, eq := range []kdv.Equation{
		{Alpha: 1, Beta: 1, Gamma: 0.01}, {Alpha: 1, Beta: 1, Gamma: 0.3}, {Beta: 1, Delta: 0.01}, {Beta: 1, Delta: 0.2},
		{Alpha: -5, Beta: -1, Delta: 0.02}, {Alpha: 1, Beta: 1, Delta: 3}, {Alpha: 1, Beta: -1, Gamma: 0.02, Delta: 0.02},
	} {
		p := kdv.Problem{Equation: eq, Domain: kdv.Domain{Min: -15, Max: 15}, Until: 24}
		p.Initial = kdv.Func(func(x float64) float64 { return math.Exp(-x * x / 9) })
		jobs = append(jobs, kdv.Job{Problem: p, Scheme: kdv.Scheme{Method: kdv.Fourier}, Settings: kdv.Settings{Cells: 512, Dt: 0.005, Snapshots: 24}})
	}
	runs, _ := kdv.SolveAll(context.Background(), jobs)
	return runs
})

var trains = sync.OnceValue(func() []*kdv.Solution {
	var jobs []kdv.Job
	for _, eq := range []kdv.Equation{{Alpha: 1, Beta: 2, Gamma: 1, Delta: 1}, {Alpha: 1, Beta: 0.3, Gamma: 1}, {Beta: -1, Delta: 0.3}} {
		p := kdv.Problem{Equation: eq, Domain: kdv.Domain{Max: 15}, Until: 24}
		p.Initial = kdv.Func(func(x float64) float64 { return math.Cos(2 * math.Pi * x / 15) })
		jobs = append(jobs, kdv.Job{Problem: p, Scheme: kdv.Scheme{Method: kdv.Fourier}, Settings: kdv.Settings{Cells: 128, Dt: 0.005, Snapshots: 24}})
	}
	runs, _ := kdv.SolveAll(context.Background(), jobs)
	return runs
})

func TestTheHumpsAreResolved(t *testing.T) {
	long(t)
	for _, run := range slices.Concat(humps(), trains()) {
		if h := run.Health; last(run.T) != 24 || h.ShortWaves > 1e-6 || math.Abs(h.EnergyChange) > 1e-6 {
			t.Errorf("%v: %+v", run.Problem.Equation, h)
		}
	}
}

func asFunc(run *kdv.Solution, t float64) kdv.Func {
	x := floats.Span(make([]float64, 4097), run.Problem.Domain.Min, run.Problem.Domain.Max)
	u, _ := run.Points(t, x...)
	return func(at float64) float64 {
		// The cubic through the four nearest points.
		i, s := math.Modf((at - x[0]) / (x[1] - x[0]))
		v := func(j int) float64 { return u[(int(i)+j+4096)%4096] }
		return (s+1)*(s-2)*((s-1)*v(0)-s*v(1))/2 + s*(s-1)*((s+1)*v(2)-(s-2)*v(-1))/6
	}
}

// sineUnderBurgers follows the characteristic from y to x = y + t·sin y. The shock stands at ±π.
func sineUnderBurgers(x, t float64) float64 {
	y := math.Abs(x) / (1 + t)
	for range 8 {
		y -= (y + t*math.Sin(y) - math.Abs(x)) / (1 + t*math.Cos(y))
	}
	return math.Copysign(math.Sin(y), x)
}

// stepUnderBurgers is the fan from −1 to 1 at x = 0, with a standing shock at ±π.
func stepUnderBurgers(x, t float64) float64 { return max(-1, min(1, x/max(t, 1e-300))) }

// inOtherUnits takes x to bx, t to ct and u to level + au, where a and b have either sign.
func (d draw) inOtherUnits(t *testing.T, kind string, p kdv.Problem, cells int, end kdv.Initial) known {
	a, b, c := d.sign()*d.scale(1e-6, 1e6), d.sign()*d.scale(1e-4, 1e4), d.scale(1e-4, 1e4)
	level := oneOf(d, 0, a*d.sign()*d.scale(0.1, 300))
	convert := func(state kdv.Initial) []float64 {
		u := initial(t, kdv.Problem{Equation: p.Equation, Domain: p.Domain, Initial: state}, cells).Final()
		if b < 0 {
			slices.Reverse(u)
		}
		floats.Scale(a, u)
		floats.AddConst(level, u)
		return u
	}
	eq := p.Equation
	beta := eq.Beta * b / (c * a)
	return known{fmt.Sprintf("%s (%v)", kind, eq), kdv.Problem{
		Equation: kdv.Equation{Alpha: eq.Alpha*b/c - beta*level, Beta: beta, Gamma: eq.Gamma * b * b, Delta: eq.Delta * b * b * b / c},
		Domain:   kdv.Domain{Max: math.Abs(b) * p.Domain.Length()}, Initial: kdv.Values(convert(p.Initial)), Until: c * p.Until,
	}, convert(end)}
}

// errorOf is the L² error over the norm of the first or the last wave, whichever is larger.
func (k known) errorOf(run *kdv.Solution) float64 {
	size := 0.0
	for _, u := range [][]float64{run.U[0], k.want} {
		size = max(size, stat.PopStdDev(u, nil)*math.Sqrt(float64(len(u))))
	}
	return floats.Distance(run.Final(), k.want, 2) / size
}

// affordable keeps each run of a calibration to some hundredths of a second.
func affordable(j kdv.Job) bool {
	effort := j.Effort()
	if j.Scheme.Method == kdv.Fourier {
		effort *= 20
	}
	if j.Problem.Forcing != nil {
		effort *= 5
	}
	return 0 < effort && effort < 4e6
}
