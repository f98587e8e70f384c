package plotting

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"example.com/kdvlab/kdv/study"
	"example.com/kdvlab/plotting/internal/scale"
)

// Comparison draws six panels with a row for each scheme. They show the L² error, the magnitudes of the errors in
// amplitude and in phase, the drifts in I₁ and I₂, and the run time. An error below 10⁻¹⁶ is drawn as 10⁻¹⁶. A
// measure that does not apply to the problem is left out.
func Comparison(c study.Comparison) Figure {
	if len(c.Rows) == 0 {
		return failure("Comparison has no rows; make one with study.Compare")
	}
	measures := []string{"L² error", "amplitude error", "phase error", "drift of I₁", "drift of I₂", "seconds"}
	const columns = 3
	names, dots := make([]string, len(c.Rows)), make([][]curve, len(measures))
	for i, row := range c.Rows {
		if names[i] = row.Label; row.Failure != "" {
			names[i] += " (failed)"
		}
		usual := penOfScheme(row.Scheme)
		if row.Run != nil { // whose flux may be the solver's choice
			usual = penOfScheme(row.Run.Scheme)
		}
		for k, v := range []float64{row.ErrorL2, row.AmplitudeError, row.PhaseError, row.DriftI1, row.DriftI2, row.Seconds} {
			dot := Series{X: []float64{max(math.Abs(v), roundOff)}, Y: []float64{-float64(i)}, Style: Markers}
			dots[k] = append(dots[k], curve{Series: dot, usual: usual})
		}
	}
	// A problem that does not conserve I₂ has no drift of it, and one without a crest no errors of that.
	for k := len(measures) - 1; k > 0; k-- {
		if !slices.ContainsFunc(dots[k], func(dot curve) bool { return !math.IsNaN(dot.X[0]) }) && len(c.Runs()) > 0 {
			measures, dots = slices.Delete(measures, k, k+1), slices.Delete(dots, k, k+1)
		}
	}
	panels := make([]Figure, len(measures))
	for k, measure := range measures {
		if k%columns == 0 {
			panels[k] = dotChart(measure, names, dots[k]...)
		} else {
			panels[k] = dotChart(measure, slices.Repeat([]string{" "}, len(names)), dots[k]...)
		}
	}
	for k, column := range dots {
		if !slices.ContainsFunc(column, func(dot curve) bool { return dot.X[0] > aboveRoundOff }) {
			panels[k] = panels[k].XRange(roundOff/2, 2*aboveRoundOff)
		}
	}
	return Panels(columns, panels...)
}

// dotChart draws values on a logarithmic axis, with the i-th name at height −i.
func dotChart(measure string, names []string, dots ...curve) Figure {
	rows := scale.Range{Min: 0.4 - float64(len(names)), Max: 0.6}
	f := newFigure(measure, "", func(panel) (content, error) { return content{curves: dots, y: &rows}, nil })
	f.panels[0].y.names = names
	return f.LogX()
}

// Stability draws each scheme's largest stable time step, as predicted and as measured.
func Stability(s study.Stability) Figure {
	if len(s.Rows) == 0 {
		return failure("Stability has no rows; make one with study.StabilityOf")
	}
	predicted, measured := Series{Label: "predicted", Style: Markers}, Series{Label: "measured", Style: Markers}
	var names []string
	for i, row := range s.Rows {
		names = append(names, row.Label)
		predicted.X, predicted.Y = append(predicted.X, row.Predicted), append(predicted.Y, -float64(i))
		measured.X, measured.Y = append(measured.X, row.Measured), append(measured.Y, -float64(i))
	}
	return dotChart("largest stable Δt", names, curve{Series: predicted}, curve{Series: measured}).Title("Δx = " + scale.Number(s.Dx, 4))
}

// Convergence draws each scheme's L² error against Δx or Δt on logarithmic axes. It adds a reference slope for the
// whole-number order that is nearest to each scheme's rate.
func Convergence(c study.Convergence) Figure {
	if len(c.Series) == 0 {
		return failure("Convergence has no series; make one with study.Converge")
	}
	var curves []curve
	lowest := map[float64]Series{} // of the slopes of each order
	for _, series := range c.Series {
		errors := Series{Label: series.Label, Style: LineAndMarkers}
		var slope Series
		order := 0.0
		for i, row := range series.Rows {
			h := row.Dx
			if c.InTime {
				h = row.Dt
			}
			errors.X, errors.Y = append(errors.X, h), append(errors.Y, row.ErrorL2)
			if i > 0 && row.Note == "" && finite(row.RateL2) {
				order = math.Round(row.RateL2)
				coarser, below := errors.X[max(0, i-2)], row.ErrorL2/2.5
				slope = Series{Label: fmt.Sprint("slope ", order), X: []float64{h, coarser}, Y: []float64{below, below * math.Pow(coarser/h, order)}}
			}
		}
		constant := func(s Series) float64 { return s.Y[0] / math.Pow(s.X[0], order) }
		if other, found := lowest[order]; order >= 1 && (!found || constant(slope) < constant(other)) {
			lowest[order] = slope
		}
		curves = append(curves, curve{Series: errors, usual: penOfSeries(series.Label)})
	}
	for _, order := range slices.Sorted(maps.Keys(lowest)) {
		curves = append(curves, curve{Series: lowest[order], role: guide})
	}
	if c.InTime {
		return figureOf("Δt", "L² error", curves...).LogX().LogY()
	}
	return figureOf("Δx", "L² error", curves...).LogX().LogY()
}

// WorkPrecision draws each scheme's L² error against its run time, on logarithmic axes. The lowest curve belongs to
// the most efficient scheme.
func WorkPrecision(w study.WorkPrecision) Figure {
	if len(w.Series) == 0 {
		return failure("WorkPrecision has no series; make one with study.MeasureWork")
	}
	f := Lines().XLabel("seconds").YLabel("L² error").LogX().LogY()
	for _, series := range w.Series {
		cost := Series{Label: series.Label, Style: LineAndMarkers}
		for _, row := range series.Rows {
			cost.X, cost.Y = append(cost.X, row.Seconds), append(cost.Y, row.ErrorL2)
		}
		f = f.addCurve(curve{Series: cost, usual: penOfSeries(series.Label)})
	}
	return f
}

// Dispersion draws the phase speed and the rate of damping of small waves
// against kΔx, in two panels, for each scheme and for the equation.
func Dispersion(d study.Dispersion) Figure {
	if len(d.K) == 0 {
		return failure("Dispersion has no wavenumbers; make one with study.DispersionOf")
	}
	scaled := make([]float64, len(d.K))
	for i, k := range d.K {
		scaled[i] = k * d.Dx
	}
	speed, damping := Lines().YLabel("phase speed"), Lines().YLabel("rate of damping")
	for _, s := range append(slices.Clip(d.Series), study.DispersionSeries{Label: exactLabel, PhaseSpeed: d.Exact, Damping: make([]float64, len(d.K))}) {
		speed = speed.addSeries(curve{usual: penOfSeries(s.Label)}, Series{Label: s.Label, X: scaled, Y: s.PhaseSpeed})
		damping = damping.addSeries(curve{usual: penOfSeries(s.Label)}, Series{Label: s.Label, X: scaled, Y: s.Damping})
	}
	return Panels(2, speed, damping).XLabel("k Δx").XRange(0, math.Inf(1))
}
