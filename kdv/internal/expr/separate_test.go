package expr

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestSeparateKeepsTheValue(t *testing.T) {
	for text, terms := range map[string]int{
		"3": 1, "exp(-x^2)": 1, "sin(t)": 1, "x*t*exp(x)/(1 + t^2)": 1, "x*t - 2*x": 2, "-(x + t)*(x - 2*t)": 4, "sin(2*(x - 3*t) + 1)": 2, "x*cos(t - x/2)": 2,
		"if(t < 1, t, 0)*sech(x)": 1, "if(t < 1, sin(x), 0)": 1, "if(t > 0.5, log(t - 0.5)*x, cos(x - t))": 3, "if(x < 0, t*sqrt(-x), 2)": 2,
		"if(abs(x) < 1 and t < 1, x + t, 0)": 2, "if(x*t, 3, 0)": 1, "if(x > 0 and t > 0, 1, 2)": 0, "if(x > 0 or t > 0, 1, 0)": 0, "if(x + t and t, 1, 0)": 0,
		"exp(x - t)": 0, "sin(x*t)": 0, "1/(x + t)": 0, "if(x < t, 1, 0)": 0, "sin(x - t)^4": 0,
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
		inX, inT := make([]float64, len(a.Results)), make([]float64, len(a.Results))
		for _, at := range [][2]float64{{0.7, 0.4}, {-0.7, 0.4}, {1.3, 0}, {0.7, 1.4}, {-1.3, 1.4}} {
			a.Eval(inX, []float64{at[0], math.NaN()})
			b.Eval(inT, []float64{math.NaN(), at[1]})
			if sum, want := floats.Dot(inX, inT), f.At(at[0], at[1]); !(math.Abs(sum-want) < 1e-14) {
				t.Errorf("%s gives %v at %v, want %v", text, sum, at, want)
			}
		}
	}
}
