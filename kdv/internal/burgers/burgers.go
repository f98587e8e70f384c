// Package burgers solves u_t + (αu + βu²/2)_x = 0 exactly, shocks and fans included, from a state that is
// constant in each cell. A finite volume run without dispersion is checked against it.
package burgers

import "math"

// Solve returns the entropy solution's cell averages on a periodic grid. The time is given as the cells
// that the mean level travels, (α + β·mean)t/Δx, and as steepening = βt/Δx, which must not be zero.
//
// It uses the Hopf–Lax formula for the primitive P of sign(β)(u − mean), in units of cells:
//
//	P(x, t) = min over y of P(y, 0) + (x − travel − y)²/(2|steepening|).
func Solve(u []float64, mean, travel, steepening float64) []float64 {
	n, sign, tau := len(u), math.Copysign(1, steepening), math.Abs(steepening)
	primitive := make([]float64, n+1)
	for i, v := range u {
		primitive[i+1] = primitive[i] + sign*(v-mean)
	}
	wrap := func(y int) int { return (y + 3*n) % n }
	// crossing is the x beyond which the later of two faces gives the smaller value.
	crossing := func(a, b int) float64 {
		return float64(a+b)/2 + tau*(primitive[wrap(b)]-primitive[wrap(a)])/float64(b-a)
	}

	// P is periodic, so the minimum lies within half a period of x. These faces are the lower envelope.
	start := -math.Remainder(travel, float64(n))
	var faces []int
	var starts []float64
	for y := int(start) - n/2 - 2; y <= int(start)+3*n/2+3; y++ {
		from := math.Inf(-1)
		for last := len(faces) - 1; last >= 0; last-- {
			if from = crossing(faces[last], y); from > starts[last] {
				break
			}
			faces, starts = faces[:last], starts[:last]
		}
		faces, starts = append(faces, y), append(starts, from)
	}

	at := 0
	minimum := func(x float64) float64 {
		for at+1 < len(faces) && starts[at+1] <= x {
			at++
		}
		least := math.Inf(1)
		for _, cell := range [2]int{faces[at] - 1, faces[at]} {
			i, reach := wrap(cell), x-float64(cell)
			slope := sign * (u[i] - mean)
			inside := min(max(reach-tau*slope, 0), 1)
			least = min(least, primitive[i]+slope*inside+(reach-inside)*(reach-inside)/(2*tau))
		}
		return least
	}
	after := make([]float64, n)
	west := minimum(start)
	for i := range after {
		east := minimum(start + float64(i+1))
		after[i], west = mean+sign*(east-west), east
	}
	return after
}
