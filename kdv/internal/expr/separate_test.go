package expr

import (
	"math"
	"testing"
)

func TestSeparateKeepsTheValue(t *testing.T) {
	for text, terms := range map[string]int{
		"3": 1, "exp(-x^2)": 1, "sin(t)": 1, "x*t*exp(x)/(1 + t^2)": 1, "x*t - 2*x": 2, "-(x + t)*(x - 2*t)": 4, "sin(2*(x - 3*t) + 1)": 2, "x*cos(t - x/2)": 2,
		"if(t < 1, t, 0)*sech(x)": 1,
		"exp(x - t)":              0, "sin(x*t)": 0, "1/(x + t)": 0, "if(x < t, 1, 0)": 0, "sin(x - t)^4": 0,
	} {
		f, err := Language{Variables: []string{"x", "t"}}.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		a, b, ok := f.Separate(4)
		if ok != (terms > 0) || len(a.Results) > terms {
			t.Errorf("%s has %d terms, want at most %d", text, len(a.Results), terms)
		}
		if !ok {
			continue
		}
		inX, inT, sum := make([]float64, len(a.Results)), make([]float64, len(a.Results)), 0.0
		a.Eval(inX, []float64{0.7, math.NaN()})
		b.Eval(inT, []float64{math.NaN(), 0.4})
		for k := range inX {
			sum += inX[k] * inT[k]
		}
		if want := f.At(0.7, 0.4); !(math.Abs(sum-want) < 1e-14) {
			t.Errorf("%s gives %v, want %v", text, sum, want)
		}
	}
}
