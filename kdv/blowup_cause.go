package kdv

import (
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/volume"
)

// diagnose explains a blow-up at the time t, which the next step reaches. It first looks for a NaN in what the user gave.
func (m *marcher) diagnose(t float64) *BlowUpError {
	if err := m.driveFault(m.now.t, t-m.now.t); err != nil {
		return &BlowUpError{Time: t, Cause: err.Error()}
	}
	if e, ok := m.engine.(*volume.Engine); ok && m.Scheme.hasOwnPart() {
		if f, found := e.FindFault(m.now.t, t-m.now.t); found {
			defer kernel.FlushSubnormals().Restore() // as in the step, so that an underflow is one here too
			cause := m.Scheme.explainFault(f, m.law, e.Epsilon)
			if f.Place < 0 || f.Place > float64(m.grid.cells) {
				cause = "(beyond an end of the domain) " + cause
			}
			return &BlowUpError{Time: t, Cause: fmt.Sprintf("at x = %.6g %s", m.grid.at(f.Place), cause)}
		}
	}
	if m.isCompared {
		return &BlowUpError{Time: t} // the search for a stable step would take longer than the run
	}
	return m.plan.diagnose(t)
}

// explainFault says which part of a scheme turned finite values into a NaN or an infinity, and where in its
// formula.
func (s Scheme) explainFault(f volume.Fault, eq law, epsilon float64) string {
	v := f.Values
	var kind, name, inputs string
	var parsed *expr.Formula
	switch {
	case f.InFlux:
		kind, name, parsed = "flux", s.Flux.name, s.Flux.parsed
		inputs, v = fmt.Sprintf("left = %.6g and right = %.6g", v[0], v[1]), []float64{v[0], v[1], eq.Alpha, eq.Beta, eq.cubic}
	case s.Reconstruction.limited():
		slopes := map[Reconstruction]formula.Slopes{TVD2: formula.TVD2, UNO2: formula.UNO2}[s.Reconstruction]
		r, _ := ratio(slopes(func(i int) float64 { return f.Values[i] }, len(v)/2))
		if math.IsNaN(r) {
			r = 0 // the data is flat
		}
		kind, name, parsed = "limiter", s.Limiter.name, s.Limiter.parsed
		inputs, v = fmt.Sprintf("r = %.6g", r), []float64{r}
	default:
		kind, name, parsed = "reconstruction", s.Reconstruction.name, s.Reconstruction.parsed
		inputs = fmt.Sprintf("u[%d…%d] = %.6g", -len(v)/2, len(v)/2, v)
		variables := faceVariables(v, epsilon)
		if v = variables[:]; parsed != nil && len(parsed.Results) == 1 && parsed.Explain(v...) == "" {
			slices.Reverse(v[:widestStencil])
			inputs += " in their mirror image"
		}
	}
	message := fmt.Sprintf("the %s %q gives %v for %s", kind, name, f.Result, inputs)
	if parsed == nil {
		return message + ": give that case a value in its function"
	}
	return fmt.Sprintf("%s, where %s: %s", message, explain(parsed, v...), cureOfNaN)
}
