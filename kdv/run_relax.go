package kdv

import "math"

// A relaxer takes time steps that conserve the energy I₂ʰ. Let z be a step's increment, and ⟨·,·⟩ the inner product
// of I₂ʰ. Then u + r·z has the same energy as u when r = −2⟨u, z⟩/⟨z, z⟩. The length of the step is scaled by r
// too, which preserves the order of accuracy.
type relaxer struct {
	engine engine
	level  float64 // |mean|·√cells, which sets the round-off
	strain float64 // the largest |r − 1| so far
}

// step takes a relaxed step, and returns r. After an error, the step is still to be undone.
func (r *relaxer) step(t, dt float64) (float64, error) {
	r.engine.Step(t, dt)
	uu, uz, zz := r.engine.Project()
	factor := -2 * uz / zz
	strain := math.Abs(factor - 1)
	switch {
	case !(strain < 1e-6) && math.Abs(2*uz+zz) <= 2e-16*(uu+r.level*math.Sqrt(uu)):
		return 1, nil // hardly anything has moved: I₂ʰ is kept already, and r is a quotient of round-off
	case !(strain < 0.5):
		return 1, errUnstable
	}
	r.strain = max(r.strain, strain)
	r.engine.Scale(factor)
	return factor, nil
}

// stepExactly takes the relaxed step that lasts a given time, by solving r(dt)·dt = span.
func (r *relaxer) stepExactly(t, span float64) error {
	dt, slope := span, 1.0
	var lastDt, lastMiss float64
	for try := 0; ; try++ {
		factor, err := r.step(t, dt)
		miss := factor*dt - span
		if err != nil || math.Abs(miss) <= 1e-13*span {
			return err
		}
		stalled := try > 0 && math.Abs(miss) > 0.9*math.Abs(lastMiss)
		if stalled && math.Abs(miss) > 1e-5*span {
			return errUnstable
		}
		r.engine.Undo()
		if stalled {
			// What is left is the round-off in r. The factor that gives the right time conserves I₂ʰ just as well.
			r.engine.Step(t, dt)
			r.engine.Scale(span / dt)
			return nil
		}
		if try > 0 {
			slope = min(max((miss-lastMiss)/(dt-lastDt), 0.25), 4)
		}
		lastDt, lastMiss, dt = dt, miss, dt-miss/slope
	}
}
