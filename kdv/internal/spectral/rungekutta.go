package spectral

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/fft"
	"example.com/kdvlab/kdv/internal/kernel"
)

// ExplicitRadians is how far L may turn a mode in a step before an integrating factor takes over the rest. It is half of
// what the eighth-order method can bear, and leaves the other half to the nonlinear term.
const ExplicitRadians = 3

// rungeKutta is an explicit Runge–Kutta step, with Lawson's integrating factor exp(iωt) for the part ω of the frequency
// that is too fast for it. The modes that carry the wave have ω = 0. That is far more accurate than a factor for all of L,
// which would spin a wave that is nearly steady in the frame. A row of modes shares one ω.
//
//	Uᵢ = exp(iωcᵢΔt)(u + Δt Σⱼ aᵢⱼKⱼ),  Kᵢ = exp(−iωcᵢΔt)((L − iω)Uᵢ + N(Uᵢ))
type rungeKutta struct {
	*Engine
	weights []fft.Field // change and L − iω
	rates   []fft.Field // the K that are still needed
	n       fft.Field
	stride  int

	// At stage i the rates hold the K of the stages held[i], and its own goes to the place own[i].
	held   [][]int
	own    []int
	blends [][]float64 // Δt·a for those stages and then its own

	omega  []float64 // for each row
	phases []float64 // exp(iωcᵢΔt) for each row and stage
}

func newRungeKutta(e *Engine) *rungeKutta {
	s := &rungeKutta{Engine: e}
	var held []int
	for i := range len(e.Tableau) - 1 {
		s.held, s.blends = append(s.held, slices.Clone(held)), append(s.blends, make([]float64, len(held)+1))
		place := slices.IndexFunc(held, func(j int) bool {
			return !slices.ContainsFunc(e.Tableau[min(i+2, len(e.Tableau)):], func(row []float64) bool { return row[j] != 0 })
		})
		if place < 0 {
			place, held = len(held), append(held, 0)
		}
		held[place], s.own = i, append(s.own, place)
	}
	s.weights, s.stride = e.product.NewFields(2)
	s.rates, _ = e.product.NewFields(len(held) + 1)
	s.n = s.rates[len(held)]
	s.omega, s.phases = make([]float64, len(s.n)), make([]float64, 2*len(s.n)*len(e.Tableau))
	return s
}

func (s *rungeKutta) stages(u, x fft.Field) (all []stage) {
	for i, held := range s.held {
		name, kept, next := "Stage", s.rates[s.own[i]], x
		if i == len(s.held)-1 {
			name, kept, next = "LastStage", s.n, nil
		}
		all = append(all, stage{floats.Sum(s.Tableau[i]), s.n, func(row, rows int) kernel.Program {
			perRow := 2 * len(s.Tableau)
			return kernel.Program{s.product.Call(name+strconv.Itoa(len(held)), rows, s.stride,
				walk(x, row), walk(u, row), walk(s.weights[0], row), walk(s.rates[0], row), walk(s.n, row), walk(kept, row),
				kernel.Numbers(s.blends[i], 0), kernel.Numbers(s.phases[row*perRow+2*i:], perRow))}
		}, next})
	}
	return all
}

func (s *rungeKutta) weigh(dt float64) {
	for i, held := range s.held {
		for place, j := range append(held[:len(held):len(held)], i) {
			s.blends[i][place] = dt * s.Tableau[i+1][j]
		}
	}
	for row := range s.n {
		linear, low, high := &s.weights[1][row], math.Inf(1), math.Inf(-1)
		s.eachMode(row, func(lane int, k float64) {
			linear.Set(lane, s.rate(k, s.frame))
			low, high = min(low, linear.Im[lane]), max(high, linear.Im[lane])
		})
		// ω is the least that brings the row within bounds, or else its middle.
		bound := max(ExplicitRadians/dt, (high-low)/2)
		omega := min(max(0, high-bound), low+bound)
		s.omega[row] = omega
		s.eachMode(row, func(lane int, k float64) {
			linear.Im[lane] -= omega
			s.weights[0][row].Set(lane, turn(s.turning(row, k)*dt))
		})
		phases := s.phases[2*row*len(s.Tableau):]
		for i, when := range s.whens {
			phases[2*i+1], phases[2*i] = math.Sincos(omega * when * dt)
		}
	}
}

func (s *rungeKutta) tables() [][]float64 {
	return append([][]float64{kernel.AsNumbers(s.weights[0]), kernel.AsNumbers(s.weights[1]), s.omega, s.phases}, s.blends...)
}

func (s *rungeKutta) result() (change, made fft.Field) { return s.weights[0], s.n }

func (s *rungeKutta) turning(row int, k float64) float64 { return s.omega[row] - k*s.frame }

func (s *rungeKutta) spare() []fft.Field { return s.rates[:3] }
