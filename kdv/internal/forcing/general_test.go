package forcing

import (
	"math"
	"runtime"
	"testing"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/kernel"
)

func TestAFormulaGivesTheMeanAtItsPointsOnEveryKernel(t *testing.T) {
	const cells, first = 1100, 7
	points := [][]float64{make([]float64, cells), make([]float64, cells)}
	for i := range cells {
		points[0][i], points[1][i] = float64(i)/100, (float64(i)+0.5)/100
	}
	for _, text := range []string{
		"exp(-(x - t)^2)", "sech(x - 2*t)^2*erf(t) + t", "if(t < 1, sin(x*t), atan(x - t))", "sin(1e13*x*floor(t))", "t^2", "x", "3",
	} {
		formula, err := expr.Language{Variables: []string{"x", "t"}}.Parse(text)
		if err != nil {
			t.Fatal(err)
		}
		for _, set := range kernel.Available() {
			f, got := OfFormula(formula, points).On(set), make([]float64, cells-first)
			for _, now := range []float64{0.5, 1.25} {
				runtime.GC() // the machine code must outlive it
				f.Averages(now, first, got)
				for i := range got {
					if want := (formula.At(points[0][first+i], now) + formula.At(points[1][first+i], now)) / 2; !(math.Abs(got[i]-want) < 1e-14) {
						t.Fatalf("%s: %s in cell %d at t = %v is %v, want %v", set.Name, text, first+i, now, got[i], want)
					}
				}
			}
		}
	}
}
