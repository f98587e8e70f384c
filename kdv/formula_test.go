package kdv_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

var (
	writtenVanAlbada = kdv.FormulaLimiter("own", "(r + r^2)/(1 + r^2)")
	writtenCentral   = kdv.FormulaFlux("own", "a = max(abs(speed(left)), abs(speed(right))); (F(left) + F(right) - a*(right - left))/2")
	writtenWENO5     = kdv.FormulaReconstruction("own", `
		weight(d, a, b, c, slope) = d/(eps + 13/12*(a - 2*b + c)^2 + slope^2/4)^2
		a0 = weight(0.1, u[-2], u[-1], u[0], u[-2] - 4*u[-1] + 3*u[0])
		a1 = weight(0.6, u[-1], u[0], u[1], u[-1] - u[1])
		a2 = weight(0.3, u[0], u[1], u[2], 3*u[0] - 4*u[1] + u[2])
		(a0*(2*u[-2] - 7*u[-1] + 11*u[0]) + a1*(-u[-1] + 5*u[0] + 2*u[1]) + a2*(2*u[0] + 5*u[1] - u[2]))/(6*(a0 + a1 + a2))`)
	// ninthOrder is the upwind polynomial through nine cells.
	ninthOrder = kdv.FormulaReconstruction("ninth",
		"(4*u[-4] - 41*u[-3] + 199*u[-2] - 641*u[-1] + 1879*u[0] + 1375*u[1] - 305*u[2] + 55*u[3] - 5*u[4])/2520")
)

func (d draw) schemeWithFormula() kdv.Scheme {
	s := oneOf(d, kdv.Scheme{Reconstruction: kdv.WENO7}, kdv.Scheme{Reconstruction: kdv.WENO7}, kdv.Scheme{Reconstruction: kdv.WENOZ},
		kdv.Scheme{Reconstruction: ninthOrder}, kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: oneOf(d, kdv.Superbee, kdv.Koren)})
	s.Flux = oneOf(d, kdv.Flux{}, writtenCentral)
	return s
}

// mirrored makes a function of the right face into one of both.
func mirrored(name string, cells int, face func(u []float64) float64) kdv.Reconstruction {
	return kdv.NewWideReconstruction(name, cells, func(u []float64) (west, east float64) {
		image := slices.Clone(u)
		slices.Reverse(image)
		return face(image), face(u)
	})
}

func TestAFormulaGivesWhatTheSamePartDoes(t *testing.T) {
	weights := []float64{4, -41, 199, -641, 1879, 1375, -305, 55, -5}
	nineCells := mirrored("ninth", 9, func(u []float64) float64 { return floats.Dot(weights, u) / 2520 })
	fromm := kdv.NewLimiter("Fromm", func(r float64) float64 { return (1 + r) / 2 })
	oneSided := kdv.NewWideReconstruction("ahead", 3, func(u []float64) (west, east float64) { return u[1], (u[1] + u[2]) / 2 })
	pairs := [][2]kdv.Scheme{
		{{Reconstruction: kdv.TVD2, Limiter: writtenVanAlbada}, {Reconstruction: kdv.TVD2, Limiter: kdv.VanAlbada}},
		{{Limiter: kdv.FormulaLimiter("own", "if(r > 0, 2*r/(1 + r), 0)")}, {Limiter: kdv.VanLeer}},
		{{Limiter: kdv.FormulaLimiter("own", "(1 + r)/2*exp(0*sin(r))")}, {Limiter: fromm}},
		{{Flux: kdv.FormulaFlux("own", "m = (left + right)/2; alpha*m + beta*m^2/2")}, {Flux: kdv.Average}},
		{{Flux: writtenCentral, Reconstruction: kdv.UNO2}, {Flux: kdv.Central}},
		{{Flux: writtenCentral, Reconstruction: writtenWENO5}, {Flux: kdv.Central, Reconstruction: kdv.WENO5}},
		{{Reconstruction: ninthOrder}, {Reconstruction: nineCells}},
		{{Reconstruction: kdv.FormulaReconstruction("own", "west = u[0]; east = (u[0] + u[1])/2")}, {Reconstruction: oneSided}},
	}
	d := draw{rand.New(rand.NewPCG(5, 6))}
	for _, kernel := range kdv.Kernels() {
		for _, cells := range []int{1, 3, 17, 100, 1111, 13_001} {
			for _, pair := range pairs {
				u := make([]float64, cells)
				for i := range u {
					u[i] = d.Float64()
				}
				p := fromValues(randomEquation(d.Rand), u, 0.03)
				dispersive := oneOf(d, kdv.Dispersive{}, kdv.Dispersive{}, kdv.DispersiveReconstructed)
				stepper := oneOf(d, kdv.SSPRK3, kdv.SSPRK54)
				var ends [2][]float64
				for i, s := range pair {
					s.Dispersive, s.Stepper = dispersive, stepper
					ends[i] = solve(t, p, s, kdv.Settings{Dt: 0.01, Kernel: kernel}).Final()
				}
				near(t, fmt.Sprint(pair[1], " on ", cells, " cells, ", kernel), floats.Distance(ends[0], ends[1], math.Inf(1)), 0, 1e-13)
			}
		}
	}
}

// Each cell of a periodic grid has the same stencil, so a shifted state must give the shifted result.
func TestNineCellsReachAcrossPiecesSlabsAndThreads(t *testing.T) {
	d, s := draw{rand.New(rand.NewPCG(7, 8))}, kdv.Scheme{Reconstruction: ninthOrder, Dispersive: kdv.DispersiveReconstructed}
	for _, cells := range []int{5, 41, 25_003} {
		u := make([]float64, cells)
		for i := range u {
			u[i] = d.Float64()
		}
		end := func(u []float64, threads int) []float64 {
			return solve(t, fromValues(kdv.LargeWave().Equation, u, 0.1), s, kdv.Settings{Dt: 0.05, Threads: threads}).Final()
		}
		shift := func(u []float64) []float64 { return slices.Concat(u[3:], u[:3]) }
		near(t, "the change by a shift", floats.Distance(end(shift(u), 0), shift(end(u, 0)), math.Inf(1)), 0, 1e-14)
		if !slices.Equal(end(u, 1), end(u, 2)) {
			t.Error("threads change the result")
		}
	}
}

// The references are in the papers' own forms, in cell values.
func TestTheShippedWENOSchemesAreThePublishedOnes(t *testing.T) {
	mean := func(weights, values []float64) float64 { return floats.Dot(weights, values) / floats.Sum(weights) }
	square := func(x float64) float64 { return x * x }
	z := mirrored("Borges", 5, func(u []float64) float64 {
		b0 := 13.0/12*square(u[0]-2*u[1]+u[2]) + square(u[0]-4*u[1]+3*u[2])/4
		b1 := 13.0/12*square(u[1]-2*u[2]+u[3]) + square(u[1]-u[3])/4
		b2 := 13.0/12*square(u[2]-2*u[3]+u[4]) + square(3*u[2]-4*u[3]+u[4])/4
		return mean([]float64{1 + square((b0-b2)/b0), 6 + 6*square((b0-b2)/b1), 3 + 3*square((b0-b2)/b2)},
			[]float64{2*u[0] - 7*u[1] + 11*u[2], -u[1] + 5*u[2] + 2*u[3], 2*u[2] + 5*u[3] - u[4]}) / 6
	})
	outer := func(a, b, c, d float64) float64 {
		return square(a*(547*a-3882*b+4642*c-1854*d) + b*(7043*b-17246*c+7042*d) + c*(11003*c-9402*d) + 2107*d*d)
	}
	inner := func(a, b, c, d float64) float64 {
		return square(a*(267*a-1642*b+1602*c-494*d) + b*(2843*b-5966*c+1922*d) + c*(3443*c-2522*d) + 547*d*d)
	}
	seventh := mirrored("Balsara and Shu", 7, func(u []float64) float64 {
		return mean([]float64{1 / outer(u[0], u[1], u[2], u[3]), 12 / inner(u[1], u[2], u[3], u[4]), 18 / inner(u[5], u[4], u[3], u[2]), 4 / outer(u[6], u[5], u[4], u[3])},
			[]float64{-3*u[0] + 13*u[1] - 23*u[2] + 25*u[3], u[1] - 5*u[2] + 13*u[3] + 3*u[4], -u[2] + 7*u[3] + 7*u[4] - u[5], 3*u[3] + 13*u[4] - 5*u[5] + u[6]}) / 12
	})
	random, u := rand.New(rand.NewPCG(1, 1)), make([]float64, 200)
	for i := range u {
		u[i] = random.NormFloat64()
	}
	faces := func(r kdv.Reconstruction) []float64 {
		west, east, err := r.Faces(kdv.Limiter{}, u)
		return append(must(west, err), east...)
	}
	near(t, "WENO-Z", floats.Distance(faces(kdv.WENOZ), faces(z), math.Inf(1)), 0, 1e-11)
	near(t, "WENO7", floats.Distance(faces(kdv.WENO7), faces(seventh), math.Inf(1)), 0, 1e-11)
}

func TestTheShippedLimitersHaveTheirCorners(t *testing.T) {
	for r, want := range map[float64][2]float64{-1: {0, 0}, 0: {0, 0}, 0.4: {0.8, 0.8}, 0.5: {1, 2.5 / 3}, 1: {1, 1}, 2: {2, 4.0 / 3}, 4: {2, 2}} {
		near(t, fmt.Sprint("superbee at ", r), kdv.Superbee.Phi(r), want[0], 1e-15)
		near(t, fmt.Sprint("Koren at ", r), kdv.Koren.Phi(r), want[1], 1e-15)
	}
}

// The default step must be short enough to show each order. A large ε gives WENO7 its linear weights, which
// it otherwise leaves at a crest.
func TestFormulasReachTheirOrdersOnLinearAdvection(t *testing.T) {
	long(t)
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 1}, Initial: kdv.Formula("sin(2*pi*x)"), Until: 1}
	third := kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.FormulaLimiter("Koren's middle term", "(2 + r)/3")}
	for order, s := range map[float64]kdv.Scheme{3: third, 5: {Reconstruction: kdv.WENOZ}, 7: {Reconstruction: kdv.WENO7.With("eps", 1)}, 9: {Reconstruction: ninthOrder}} {
		miss := func(cells int) float64 {
			run := solve(t, p, s, kdv.Settings{Cells: cells})
			return floats.Distance(run.Final(), run.U[0], 1) / float64(cells)
		}
		near(t, fmt.Sprint("the order of ", s), math.Log2(miss(20)/miss(40)), order, 0.4)
	}
}

func TestTheShippedFormulasIgnoreUnitsAndLevel(t *testing.T) {
	for _, s := range []kdv.Scheme{{Reconstruction: kdv.WENOZ}, {Reconstruction: kdv.WENO7}, {Limiter: kdv.Koren}, {Flux: writtenCentral, Limiter: kdv.Superbee}} {
		wave := func(unit, level float64) ([]float64, float64) {
			eq := kdv.Equation{Alpha: 1 - level, Beta: 1 / unit, Gamma: 1}
			state := kdv.Formula("unit*(level + exp(-x^2/9))").With("unit", unit).With("level", level)
			run := solve(t, kdv.Problem{Equation: eq, Domain: within(30), Initial: state, Until: 5}, s, kdv.Settings{Cells: 120})
			u := floats.ScaleTo(run.Final(), 1/unit, run.Final())
			floats.AddConst(-level, u)
			return u, run.Settings.Dt
		}
		want, wantStep := wave(1, 0)
		for _, c := range [][2]float64{{1e-12, 0}, {1e12, 0}, {1, 1e4}} {
			got, step := wave(c[0], c[1])
			near(t, fmt.Sprint(s, " with the unit and level ", c), floats.Distance(got, want, math.Inf(1)), 0, 1e-6)
			near(t, "its step", step, wantStep, 0)
		}
	}
}

func TestAFormulaIsAveragedOverEachCell(t *testing.T) {
	for f, primitive := range map[kdv.Formula]func(x float64) float64{
		"exp(-x^2)":                       func(x float64) float64 { return math.Sqrt(math.Pi) / 2 * math.Erf(x) },
		"sign(x - 0.123)":                 func(x float64) float64 { return math.Abs(x - 0.123) },
		"if(0.11 < x < 0.37, 2, 0)":       func(x float64) float64 { return 2 * min(max(x, 0.11), 0.37) },
		"if(abs(x - 0.165) < 1e-4, 1, 0)": func(x float64) float64 { return min(max(x, 0.1649), 0.1651) },
		"(x - 0.3)/abs(x - 0.3)":          func(x float64) float64 { return math.Abs(x - 0.3) },
		"floor(21*x) - 21*x":              func(x float64) float64 { part := 21*x - math.Floor(21*x); return -(math.Floor(21*x) + part*part) / 42 },
		"x^2/x":                           func(x float64) float64 { return x * x / 2 },
		"sin(x)^2/x^2*x^2":                func(x float64) float64 { return x/2 - math.Sin(2*x)/4 },
	} {
		for i, got := range initial(t, kdv.Problem{Domain: within(4), Initial: f}, 16).Final() {
			a := -4 + float64(i)/2
			near(t, fmt.Sprint(f, " from ", a), got, 2*(primitive(a+0.5)-primitive(a)), 1e-12)
		}
	}
	p := kdv.Problem{Domain: within(4), Initial: kdv.Formula("exp(-x*x)")}
	got := initial(t, p, 30_001).Final()
	p.Initial = kdv.Func(func(x float64) float64 { return math.Exp(-x * x) })
	if !slices.Equal(got, initial(t, p, 30_001).Final()) {
		t.Error("on several threads the averages differ from a function's")
	}
}

func TestANaNSaysWhere(t *testing.T) {
	// The state falls from 1 to −1 at x = 3, and is flat elsewhere but at the seam.
	p := kdv.Problem{Equation: kdv.Equation{Alpha: 1}, Domain: kdv.Domain{Max: 40}, Initial: kdv.Formula("if(x < 3, 1, -1)"), Until: 5}
	for want, s := range map[string]kdv.Scheme{
		`at x = 3 the flux "f" gives NaN for left = 1 and right = -1, where "sqrt(right - left + 1)" at column 10 is sqrt(-1) = NaN`: {
			Flux: kdv.FormulaFlux("f", "left + 0*sqrt(right - left + 1)"),
		},
		`at x = 0.5 the limiter "l" gives NaN for r = 1e+30, where "sqrt(9 - r)" at column 8`: {
			Reconstruction: kdv.TVD2, Limiter: kdv.FormulaLimiter("l", "max(0, sqrt(9 - r))"),
		},
		`at x = 1.5 the reconstruction "r" gives NaN for u[-1…1] = [1 1 1], where "(u[1] - u[0])/(u[1] - u[-1])" at column 8 is 0 / 0`: {
			Reconstruction: kdv.FormulaReconstruction("r", "u[0] + (u[1] - u[0])/(u[1] - u[-1])"),
		},
	} {
		for _, kernel := range kdv.Kernels() {
			run, err := kdv.Solve(t.Context(), p, s, kdv.Settings{Cells: 40, Kernel: kernel})
			if _, blewUp := errors.AsType[*kdv.BlowUpError](err); !blewUp || !strings.Contains(err.Error(), want) || floats.HasNaN(run.Final()) {
				t.Errorf("%s: got %v, want %s", kernel, err, want)
			}
		}
	}
	p.Initial = kdv.Formula("x")
	rising := kdv.Scheme{Flux: kdv.Central, Reconstruction: kdv.FormulaReconstruction("r", "u[0] + 0*log(u[0] - u[1] + 2)")}
	if _, err := kdv.Solve(t.Context(), p, rising, kdv.Settings{Cells: 40}); err == nil || !strings.Contains(err.Error(), "[39.5 0.5 1.5] in their mirror image") {
		t.Errorf("got %v", err)
	}
	p.Initial = kdv.Formula("1 + sqrt(20 - x)")
	if _, err := kdv.Solve(t.Context(), p, kdv.Scheme{}, kdv.Settings{Cells: 40}); err == nil || !strings.Contains(err.Error(), `at x = 20, where "sqrt(20 - x)" at column 5`) {
		t.Errorf("got %v", err)
	}
}

func TestFaultyFormulasAreRefusedOrWarnedOf(t *testing.T) {
	j := shortJob()
	for want, s := range map[string]kdv.Scheme{
		`the limiter "l": at column 8, "theta)": unknown name "theta"`: {Limiter: kdv.FormulaLimiter("l", "max(0, theta)")},
		"it is empty":                         {Flux: kdv.FormulaFlux("f", "")},
		"has no name":                         {Flux: kdv.FormulaFlux("", "left")},
		"the parameter q is never used":       {Reconstruction: kdv.WENO7.With("q", 1)},
		`"MC" is not a formula`:               {Limiter: kdv.MC.With("a", 1)},
		"asks for 11 cells":                   {Reconstruction: mirrored("r", 11, floats.Sum)},
		"asks for 4 cells":                    {Reconstruction: mirrored("r", 4, floats.Sum)},
		`your own flux "f" is not consistent`: {Flux: kdv.FormulaFlux("f", "left")},
		`"r" is not consistent`:               {Reconstruction: kdv.FormulaReconstruction("r", "(5*u[0] + 2*u[1] - u[-1])/6.1")},
		"the WENO power is not used":          {Reconstruction: kdv.WENO7, WENO: kdv.WENO{Power: 1}},
	} {
		run, err := kdv.Solve(t.Context(), j.Problem, s, j.Settings)
		if run != nil {
			wantWarning(t, run, want)
		} else if !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFormulaHasAKeyAndATextForm(t *testing.T) {
	const text = "a = 1; max(0, min(a*r, 1))"
	keys := map[string]bool{}
	limiters := []kdv.Limiter{kdv.Superbee, kdv.FormulaLimiter("l", "0"), kdv.FormulaLimiter("l", text).With("a", 1.5), kdv.FormulaLimiter("l", text).With("a", 1.5+1e-15)}
	for _, name := range []string{"l", "mc", "θ = 1", " l", `"l"`, "own:l", "l<", "a\nb"} {
		limiters = append(limiters, kdv.FormulaLimiter(name, text))
	}
	runtime.GC()
	for _, l := range limiters {
		j := shortJob()
		j.Scheme.Limiter = l
		key, ok := j.Key()
		var read kdv.Limiter
		if err := read.UnmarshalText(must(l.MarshalText())); !ok || keys[key] || err != nil || read != l {
			t.Errorf("%q has the key %q, and reads back as %q: %v", l, key, read, err)
		}
		keys[key] = true
	}
	if got := kdv.WENOZ.With("p", 3).With("eps", 1e-6).With("p", 1).String(); got != "WENO-Z (eps = 1e-06, p = 1)" {
		t.Errorf("the name is %q", got)
	}
}

func TestStudiesTakeAFormulaAsTheyTakeThePart(t *testing.T) {
	p := kdv.LargeWave()
	p.Until = 40
	for _, pair := range [][2]kdv.Scheme{
		{{Flux: writtenCentral, Reconstruction: writtenWENO5}, {Flux: kdv.Central, Reconstruction: kdv.WENO5}},
		{{Reconstruction: kdv.TVD2, Limiter: writtenVanAlbada}, {Reconstruction: kdv.TVD2, Limiter: kdv.VanAlbada}},
	} {
		own, builtIn := solve(t, p, pair[0], kdv.Settings{Dx: 0.5}), solve(t, p, pair[1], kdv.Settings{Dx: 0.5})
		if own.Settings.Dt != builtIn.Settings.Dt || own.Scheme.Stepper != builtIn.Scheme.Stepper || own.Scheme.Elliptic != builtIn.Scheme.Elliptic {
			t.Errorf("%v takes steps of %v, and %v of %v", own.Scheme, own.Settings.Dt, builtIn.Scheme, builtIn.Settings.Dt)
		}
		near(t, "the phase error", own.Health.PhaseError/builtIn.Health.PhaseError, 1, 1e-6)
		rows := must(study.StabilityOf(t.Context(), p, kdv.Settings{Dx: 0.5}, pair[:]...)).Rows
		near(t, "the predicted step", rows[0].Predicted, rows[1].Predicted, 1e-6)
		near(t, "the measured step", rows[0].Measured, rows[1].Measured, 1e-6)
	}
}
