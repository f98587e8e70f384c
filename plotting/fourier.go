package plotting

import "example.com/kdvlab/kdv"

// A run of the Fourier method can be accurate with only a few cells across a crest, where straight lines between its
// cell averages would draw a polygon. Its profile is therefore drawn through about seriesPoints points of its series.
const seriesPoints, mostPointsInACell = 2000, 8

// alongSeries returns what to draw for some cell averages on a run's grid: the values, and a run that has their
// positions. Only a periodic run of the Fourier method on a coarse grid is changed.
func alongSeries(run *kdv.Solution, u []float64) (*kdv.Solution, []float64) {
	if run.Scheme.Method != kdv.Fourier || hasEnds(run) || len(u) >= seriesPoints {
		return run, u
	}
	fine := &kdv.Solution{Problem: run.Problem, X: make([]float64, len(u)*min(mostPointsInACell, 1+seriesPoints/len(u)))}
	for i := range fine.X {
		fine.X[i] = run.Problem.Domain.Min + (float64(i)+0.5)*cellWidth(fine)
	}
	state := kdv.Solution{Problem: run.Problem, Scheme: run.Scheme, X: run.X, T: []float64{0}, U: [][]float64{u}}
	values, err := state.Points(0, fine.X...)
	if err != nil {
		return run, u
	}
	return fine, values
}
