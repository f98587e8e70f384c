package notebooks

import (
	"testing"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

func TestARememberedComparisonKeepsItsExactSolution(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	var errors [2]float64
	for i := range errors {
		c, err := study.Compare(Context(), kdv.LargeWave(), kdv.Settings{Dx: 0.1, Dt: 0.1}, kdv.Scheme{})
		if err != nil {
			t.Fatal(err)
		}
		errors[i] = c.Rows[0].ErrorL2
	}
	if errors[0] != errors[1] || !(errors[0] > 0) {
		t.Errorf("the error was %v when computed and %v when remembered", errors[0], errors[1])
	}
}
