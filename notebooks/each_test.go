package notebooks

import (
	"math"
	"slices"
	"testing"
)

func TestEachMeasuresInOrder(t *testing.T) {
	if got := Each(math.Sqrt, 9, 4, 16); !slices.Equal(got, []float64{3, 2, 4}) {
		t.Errorf("got %v", got)
	}
}
