package notebooks

import (
	"reflect"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestARunWithFormulasIsRememberedForEachParameter(t *testing.T) {
	entries := freshStore(t)
	hump := kdv.LargeWave()
	hump.Initial = kdv.Formula("exp(-x^2/25)")
	scheme := func(a float64) kdv.Scheme {
		return kdv.Scheme{Reconstruction: kdv.TVD2, Limiter: kdv.FormulaLimiter("own", "max(0, min(a*r, 1))").With("a", a)}
	}
	computed, other := Solve(hump, scheme(1), grid), Solve(hump, scheme(2), grid)
	counted := grid
	counted.Progress = func(float64) { t.Error("the run is computed again") }
	if recalled := Solve(hump, scheme(1), counted); !reflect.DeepEqual(recalled, computed) {
		t.Errorf("recalled %v, computed %v", recalled.Scheme, computed.Scheme)
	}
	if len(entries()) != 2 || reflect.DeepEqual(other.Final(), computed.Final()) {
		t.Errorf("two values of the parameter left %d results", len(entries()))
	}
}
