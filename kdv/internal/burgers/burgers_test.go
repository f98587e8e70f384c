package burgers

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestABlockBecomesAFanAndAShock(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		u := make([]float64, 100)
		for i := 10; i < 40; i++ {
			u[i] = sign
		}
		// By the time 20 the fan covers 10 to 30, and the shock is at 50. A drift adds two laps and seven cells.
		got := Solve(u, 0.3*sign, 207+0.3*20, 20*sign)
		for i := range u {
			want := min(1, max(0, (float64(i)+0.5-10)/20))
			if i >= 50 {
				want = 0
			}
			if v := got[(i+7)%100]; math.Abs(v-sign*want) > 1e-12 {
				t.Errorf("cell %d is %v, want %v", i, v, sign*want)
			}
		}
	}
}

func TestAnyStateKeepsItsMassAndItsRange(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		u := make([]float64, 1+random.IntN(40))
		for i := range u {
			u[i] = random.NormFloat64()
		}
		got := Solve(u, floats.Sum(u)/float64(len(u)), 100*random.NormFloat64(), math.Exp(3*random.NormFloat64()))
		if math.Abs(floats.Sum(got)-floats.Sum(u)) > 1e-9 || floats.Max(got) > floats.Max(u)+1e-9 || floats.Min(got) < floats.Min(u)-1e-9 {
			t.Fatalf("%v becomes %v", u, got)
		}
	}
}
