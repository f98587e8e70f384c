package kdv

import (
	"errors"
	"fmt"
)

// A BlowUpError reports a run whose [History].WaveI2, is twice what the equation allows, or whose steps
// could not be relaxed. The Solution that comes with it ends with the last state before that.
type BlowUpError struct {
	Time  float64
	Cause string  // the likely one
	Dt    float64 // a step that should work, or 0 if the step is not to blame
}

func (e *BlowUpError) Error() string {
	message := fmt.Sprintf("the run blew up at t = %.6g: %s", e.Time, e.Cause)
	if e.Dt > 0 {
		message += fmt.Sprintf("; a step of dt = %v should work", e.Dt)
	}
	return message
}

// errUnstable is what the time loop knows of a blow-up; diagnose says the rest.
var errUnstable = errors.New("unstable")

// diagnose explains a blow-up.
func (p *plan) diagnose(t float64) *BlowUpError {
	s, dt, a := p.Scheme, p.Settings.Dt, p.advisor()
	safe := a.step(s.Stepper)
	e := &BlowUpError{Time: t, Dt: safe}
	switch {
	case s.Method == FiniteVolume && !a.stable(s.Stepper, dt):
		e.Cause = fmt.Sprintf("the step %v is beyond the stability limit of %v on this grid", dt, s.Stepper)
		if best := a.stepper(); !s.Stepper.Implicit() && best.Implicit() {
			e.Cause += fmt.Sprintf(", because dispersion or viscosity makes the problem stiff (the IMEX stepper %s would allow dt = %v)", best.word, a.step(best))
		}
	case dt > safe:
		e.Cause = fmt.Sprintf("the step %v is probably too large for waves of this height", dt)
	case s.hasOwnPart():
		e.Cause, e.Dt = "the step is a safe one, so your own flux, limiter or reconstruction is probably unstable", 0
	case s.Flux == Average || s.Relax && s.Method == FiniteVolume:
		e.Cause, e.Dt = fmt.Sprintf("%v has probably met a front that the grid does not resolve: use a finer grid, or the flux cf or kt without relaxation", s), 0
	case s.Dispersive == DispersiveReconstructed:
		e.Cause, e.Dt = "the nonlinear dispersive flux lm (Gˡᵐ) is probably feeding short waves: use m or fourth", 0
	default:
		e.Cause, e.Dt = "the waves have probably outgrown the step that suited the initial state", roundDown(dt/4)
	}
	return e
}

// catch turns a panic, which a user's function may raise, into an error.
func catch(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("a function given to the solver panicked: %v", r)
	}
}
