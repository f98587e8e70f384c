package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

// evaluate runs a formula in a on some values, in place.
func evaluate(t *testing.T, text string, set kernel.Set, values []float64) []float64 {
	t.Helper()
	f, err := language.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	a := kernel.Args{Rows: len(values)/lanes.Width + 1}
	a.In[0] = lanes.NewStrip(a.Rows)
	a.Out[0] = a.In[0]
	copy(a.In[0].Values(0, a.Rows), values)
	routine := Compile(f, []Source{{}}, set)
	defer routine.Close()
	routine.Pass(&a)
	return a.Out[0].Values(0, a.Rows)[:len(values)]
}

// vectorSets leaves out plain Go, which calls package math itself.
func vectorSets() []kernel.Set { return kernel.Available()[:len(kernel.Available())-1] }

// ulps counts the doubles from x to y. Only the same value is near to a zero, an infinity or a NaN.
func ulps(x, y float64) float64 {
	switch {
	case math.IsNaN(x) && math.IsNaN(y):
		return 0
	case math.Signbit(x) != math.Signbit(y), x != y && math.IsNaN(x-x+y-y):
		return math.Inf(1)
	}
	return math.Abs(float64(int64(math.Float64bits(x) - math.Float64bits(y))))
}

func TestFunctionsAgreeWithPackageMath(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	values := []float64{0, 1, 0.5, 2, math.Sqrt2, math.Ln2 / 2, math.Pi / 4, 1 - 0x1p-53, 1 + 0x1p-52, 0x1p-1022, 709, 711, 745, 746, 1e6, math.NaN()}
	for range 3000 {
		values = append(values, 4*r.Float64(), 709*r.Float64(), math.Pow(10, 6-20*r.Float64()), math.Pow(10, -307*r.Float64()))
	}
	// These send the circular functions to plain Go, so they run apart.
	wide := []float64{0.3, 1e13, 1e22, math.MaxFloat64, math.Inf(1)}
	for name, want := range map[string]func(float64) float64{
		"exp": math.Exp, "log": math.Log, "sin": math.Sin, "cos": math.Cos, "floor": math.Floor,
		"tan":  func(x float64) float64 { return math.Sin(x) / math.Cos(x) },
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh, "sech": func(x float64) float64 { return 1 / math.Cosh(x) },
	} {
		for _, set := range vectorSets() {
			worst := 0.0
			for _, xs := range [][]float64{values, wide} {
				xs = slices.Clone(xs)
				for _, x := range xs {
					xs = append(xs, -x)
				}
				for i, got := range evaluate(t, name+"(a)", set, xs) {
					// Package math has errors of its own.
					if worst = max(worst, ulps(got, want(xs[i]))); worst > 4 {
						t.Fatalf("%s: %s(%v) is %v, want %v", set.Name, name, xs[i], got, want(xs[i]))
					}
				}
			}
			t.Logf("%s: %s is within %v units in the last place", set.Name, name, worst)
		}
	}
}

// Package math is less exact near the zeros of the circular functions, and on x86 at the ends of the range. These values are glibc's.
func TestFunctionsWherePackageMathIsInexact(t *testing.T) {
	for _, c := range []struct {
		name    string
		x, want float64
	}{
		{"sin", 3.141592653589793, 1.2246467991473532e-16},
		{"cos", 1.5707963267948966, 6.123233995736766e-17},
		{"tan", 1.5707963267948966, 1.633123935319537e+16},
		{"sin", 3141592.653589793, -2.231912181360871e-10},
		{"sin", 21053343141.0, 1.7533805082422143e-12},
		{"cos", 214112296674.0, -0.892374443653562},
		{"sin", 1099511627776.0, -0.40570501153282873},
		{"sin", 5e-324, 5e-324},
		{"tan", 9.8e-8, 9.800000000000032e-08},
		{"exp", 709.78, 1.7928227943945155e+308},
		{"exp", -744.0, 1e-323},
		{"log", 5e-324, -744.4400719213812},
		{"log", 1e-310, -713.8013788281542},
	} {
		for _, set := range vectorSets() {
			if got := evaluate(t, c.name+"(a)", set, []float64{c.x})[0]; ulps(got, c.want) > 1 {
				t.Errorf("%s: %s(%v) is %v, want %v", set.Name, c.name, c.x, got, c.want)
			}
		}
	}
}
