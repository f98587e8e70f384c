package expr

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

var plane = Language{
	Variables: []string{"x", "y", "u[-1]", "eps"}, Defaults: []string{"eps"},
	Prelude: "inverse(a) = y/a", Results: []string{"east", "west"},
}

func parse(t *testing.T, text string) *Formula {
	t.Helper()
	f, err := plane.Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return f
}

var readings = map[string]float64{ // at x = 3, y = 2, u[-1] = 5 and eps = 7
	"2*x^2": 18, "2*x**2": 18, "-x^2": -9, "−x²": -9, "2^-y": 0.25, "2^x^y": 512, "(-x)^2": 9, "1/6": 1.0 / 6,
	"x-y-1": 0, "12/x/y": 2, "12/x*y": 8, "x - -y": 5, "+x": 3, ".5e1 + 2. + 1E−1": 7.1, "2·π": 2 * math.Pi,
	"x^0": 1, "4^1.5": 8, "(x+1)^-1.5": 0.125, "max(1, x, y)": 3, "min(4, x, y, 7)": 2, "sign(-x) + sign(x-3)": -1,
	"x < y": 0, "y < x <= 3": 1, "4 > x > y": 1, "1 < x < y": 0, "x == 3 and y != 3": 1, "x ≥ 3 || y > 3 && y > 4": 1,
	"if(x > y, 10, 20)": 10, "if(x < 0, sqrt(-x), 1)": 1, "if(0, x, y)": 2, "1 + x < 2*y + 1": 1,
	"u[-1] + u[ - 01 ]": 10, "eps": 7, "eps = 1; eps*x": 3, "inverse(4)": 0.5, "θ = x; θ*θ": 9, "phi = x + y;": 5,
	"a = 2 # two\n\nb = a +\n x\n(b\n- 1)\n": 4, "a = 2;\n-a": -2, "east = x; 2*east": 6,
	"f(x, b) = x - b*y; g(a) = f(a, 1)*f(1, a); g(x)": -5, "first(a, b) = a; first(y, x)": 2, "one(a) = 1; one(x)": 1,
}

func TestAFormulaReadsAsOnPaper(t *testing.T) {
	for text, want := range readings {
		if got := parse(t, text).At(3, 2, 5, 7); got != want {
			t.Errorf("%q is %v, want %v", text, got, want)
		}
	}
}

func TestExpAndLogHoldToTheEndsOfTheRange(t *testing.T) {
	for text, want := range map[string]float64{"log(1e-310)": -713.8013788281542, "exp(709.5)": 1.3549863193146328e308} {
		if got := parse(t, text).At(0, 0, 0, 0); !(math.Abs(got/want-1) < 1e-15) {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

func TestNamedResults(t *testing.T) {
	for _, text := range []string{"east = x; west = y", "west = y; east = x", "west = y; x"} {
		f, got := parse(t, text), [2]float64{}
		if f.Eval(got[:], []float64{3, 2, 0, 0}); got != [2]float64{3, 2} || !f.Reads(1) || f.Reads(2) {
			t.Errorf("%q gives %v", text, got)
		}
	}
}

var mistakes = map[string]string{
	"":                  "it is empty",
	"2*z":               `at column 3, "z": unknown name "z": define it first, or use one of x, y, u[-1], eps, pi`,
	"θ = x\n2*mni(θ,x)": `at line 2, column 3, "mni(θ,x)": unknown function "mni": define it first, or use one of if, min, max,`,
	"2x":                `column 2, "x": expected an operator, a semicolon or the end, and found "x": write * for a product`,
	"x(1+y)":            "x is not a function", "sin x": "sin is a function", "x +": "column 4: expected a number",
	"exp(-(x^2)": `column 4, "(-(x^2)": the bracket is never closed`, "x)": `found ")"`, "0,5": "decimal point",
	"u[2]": `unknown name "u[2]"`, "u[x]": "whole number", "u[": "whole number", "1e999": "too large", "x²³": `found "³"`,
	"sin(x, y)": "must be 1, not 2", "min(x)": "must be 2 or more, not 1", "inverse(x, y)": "must be 1, not 2",
	"x = 1; x": "has a meaning already", "sin = 1; 2": "has a meaning already", "a = x; a = y; a": "defined twice",
	"a = eps; eps = 1; a": "after its first use", "a = 1; x": "the parameter a is never used", "x; y": "more follows",
	"f(a) = f(a); f(x)": `unknown function "f"`, "f(a, a) = a; 1": "two arguments named a", "f(a) = a": "must be a value",
	"f(a) = a; a": `unknown name "a"`, "west = x": "but not east", "a = x\n- y": "starts with a sign", "if(x = 1, 2, 3)": "compare with ==",
	"x < 0 ? 1 : 2": "if(condition", "math.Exp(x)": "without a prefix", "$(touch a)": `found "$"`, "\xff": `found "\xff"`,
}

func TestAMistakeIsRefusedWithItsPlaceAndItsCure(t *testing.T) {
	for text, want := range mistakes {
		if _, err := plane.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestTheLimitsAreWhereTheyAreStated(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("(", n) + "x" + strings.Repeat(")", n) }
	long := strings.Repeat("x+", MaxLength/2-1) + "x "
	parse(t, nested(MaxNesting))
	if got := parse(t, long).At(1, 0, 0, 0); got != MaxLength/2 {
		t.Errorf("the longest sum is %v", got)
	}
	doubling := "f0(a) = sin(a);"
	for i := range 60 {
		doubling += fmt.Sprintf("f%d(a) = f%d(f%[2]d(a));", i+1, i)
	}
	for text, want := range map[string]string{
		nested(MaxNesting + 1): "nested more than 64", strings.Repeat("-", 5000) + "x": "nested", strings.Repeat("x^", 4000) + "x": "nested",
		long + " ": "the limit is 10000", doubling + "f60(x)": "more than 20000 operations",
	} {
		if _, err := plane.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gives %v, want %s", text, err, want)
		}
	}
}

func TestExplainFindsWhereANaNBegins(t *testing.T) {
	for text, want := range map[string]string{
		"1 + max(0, sqrt(x - y))":          `"sqrt(x - y)" at column 12 is sqrt(-3) = NaN`,
		"if(x < 0, (x+1)/(y-2), log(x))":   `"(x+1)/(y-2)" at column 11 is 0 / 0 = NaN`,
		"f(a) = a^0.5\n2*f(x)":             `"a^0.5" at line 1, column 8 is (-1) ^ 0.5 = NaN`,
		"1 + inverse(x + 1)":               `"inverse(x + 1)" at column 5 is 2 / 0 = +Inf`,
		"if(x > 0, log(x), 1/exp(1000*y))": "",
	} {
		if got := parse(t, text).Explain(-1, 2, 0, 0); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestParameters(t *testing.T) {
	const text = "a = 1/3 # a third\nb = a*x; f(d) = d; c*f(b)"
	for name, want := range map[string]bool{"a": true, "b": false, "c": true, "d": false, "f": false, "third": false} {
		if HasParameter(text, name) != want {
			t.Errorf("that %s is a parameter should be %v", name, want)
		}
	}
	whole := WithParameter(WithParameter(WithParameter(text, "c", 1), "a", -2), "c", 1e-3)
	if want := "c = 0.001; a = -2 # a third\nb = a*x; f(d) = d; c*f(b)"; whole != want {
		t.Errorf("got %q, want %q", whole, want)
	}
	for _, bad := range []string{
		WithParameter(whole, "b", 1), WithParameter(whole, "e", 1), WithParameter(whole, "x", 1),
		WithParameter(whole, "a", math.NaN()), WithParameter(whole, "z = x; eps", 1),
	} {
		if _, err := plane.Parse(bad); err == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}

// A sample is a text with the value that Go gives it, and how tightly its outermost operator binds.
type sample struct {
	text    string
	value   float64
	binding int
}

func (s sample) within(binding int) string {
	if s.binding < binding {
		return "(" + s.text + ")"
	}
	return s.text
}

// randomSample writes no more brackets than the rules on paper need.
func randomSample(r *rand.Rand, depth int, x, y float64) sample {
	if depth == 0 {
		c := float64(r.IntN(4000)) / 997
		return []sample{{"x", x, 5}, {"y", y, 5}, {"pi", math.Pi, 5}, {fmt.Sprint(c), c, 5}}[r.IntN(4)]
	}
	a, b := randomSample(r, depth-1, x, y), randomSample(r, r.IntN(depth), x, y)
	u, v := a.value, b.value
	call := func(name string, value float64) sample { return sample{name + "(" + a.text + ")", value, 5} }
	pair := func(name string, value float64) sample {
		return sample{name + "(" + a.text + ", " + b.text + ")", value, 5}
	}
	choice := sample{"if(" + a.text + " >= " + b.text + ", x, y)", y, 5}
	if u >= v {
		choice.value = x
	}
	all := []sample{
		{a.within(1) + " + " + b.within(2), u + v, 1}, {a.within(1) + " - " + b.within(2), u - v, 1},
		{a.within(2) + "*" + b.within(3), u * v, 2}, {a.within(2) + "/" + b.within(3), u / v, 2},
		{"-" + a.within(3), -u, 3}, {a.within(5) + "^2", u * u, 4},
		{a.within(5) + "**(0.123 + " + b.within(2) + ")", math.Pow(u, 0.123+v), 4},
		pair("min", math.Min(u, v)), pair("max", math.Max(u, v)), pair("copysign", math.Copysign(u, v)), choice,
		call("abs", math.Abs(u)), call("sqrt", math.Sqrt(u)), call("floor", math.Floor(u)), call("exp", math.Exp(u)),
		call("log", math.Log(u)), call("erf", math.Erf(u)), call("sin", math.Sin(u)), call("cos", math.Cos(u)),
		call("tan", math.Tan(u)), call("asin", math.Asin(u)), call("acos", math.Acos(u)), call("atan", math.Atan(u)),
		call("sinh", math.Sinh(u)), call("cosh", math.Cosh(u)), call("tanh", math.Tanh(u)), call("sech", 1/math.Cosh(u)),
		call("asinh", math.Asinh(u)), call("acosh", math.Acosh(u)), call("atanh", math.Atanh(u)),
	}
	if r.IntN(2) == 0 {
		all = all[:7]
	}
	if s := all[r.IntN(len(all))]; finite(s.value) {
		return s
	}
	return a
}

func TestRandomFormulasAgreeWithPackageMath(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x, y := r.NormFloat64(), r.NormFloat64()
		s := randomSample(r, 1+r.IntN(6), x, y)
		if got := parse(t, s.text).At(x, y, 0, 0); got != s.value {
			t.Fatalf("%s at x = %v, y = %v is %v, want %v", s.text, x, y, got, s.value)
		}
	}
}

func TestPowersThatBecomeProductsAgreeWithPow(t *testing.T) {
	for p := -17.0; p <= 17; p += 0.5 {
		f := parse(t, fmt.Sprint("x^", p))
		for _, x := range []float64{-2.3, 0, 0.7, 1e5} {
			got, want := f.At(x, 0, 0, 0), math.Pow(x, p)
			if got != want && !(math.Abs(got/want-1) < 4e-15) && (!math.IsNaN(got) || !math.IsNaN(want)) {
				t.Errorf("%v^%v is %v, want %v", x, p, got, want)
			}
		}
	}
}

// FuzzParse checks that any text is either refused in one line, or can be evaluated, explained and given parameters.
func FuzzParse(f *testing.F) {
	for text := range readings {
		f.Add(text, 3.0)
	}
	for text := range mistakes {
		f.Add(text, -1.0)
	}
	f.Fuzz(func(t *testing.T, text string, x float64) {
		changed, has := WithParameter(text, "a", 2), HasParameter(text, "a")
		formula, err := plane.Parse(text)
		if err != nil {
			if strings.Contains(err.Error(), "\n") {
				t.Errorf("the error has several lines: %v", err)
			}
			return
		}
		formula.At(x, 2, 5, 7)
		formula.Explain(x, 2, 5, 7)
		if _, err := plane.Parse(changed); has && err != nil && len(changed) <= MaxLength {
			t.Errorf("%q has the parameter a, but %q gives %v", text, changed, err)
		}
	})
}
