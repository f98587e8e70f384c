package kdv

import (
	"errors"
	"fmt"
)

// A BlowUpError reports a run that became unstable. Either the energy of its waves (WaveI2 in its [History])
// reached twice what the equation allows, or relaxation failed. The Solution that is returned with the error ends
// at the last state before that.
type BlowUpError struct {
	Time  float64
	Cause string  // the likely cause, in words
	Dt    float64 // a time step that should work, or 0 if the time step is not the cause
}

func (e *BlowUpError) Error() string {
	message := fmt.Sprintf("the run blew up at t = %.6g: %s", e.Time, e.Cause)
	if e.Dt > 0 {
		message += fmt.Sprintf("; a time step of dt = %v should work", e.Dt)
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
		e.Cause = fmt.Sprintf("the time step %v is beyond the stability limit of %v on this grid", dt, s.Stepper)
		if best := a.stepper(); !s.Stepper.Implicit() && best.Implicit() {
			e.Cause += fmt.Sprintf(", because dispersion or viscosity makes the problem stiff (the IMEX stepper %s avoids that, and its default step here is dt = %v)", best.word, a.step(best))
		}
	case dt > safe:
		e.Cause = fmt.Sprintf("the time step %v is probably too large for waves of this height", dt)
	case s.hasOwnPart():
		e.Cause, e.Dt = "the time step is within the stability limit, so your own flux, limiter or reconstruction is probably unstable", 0
	case s.Flux == Average || s.Relax && s.Method == FiniteVolume:
		e.Cause, e.Dt = fmt.Sprintf("%v has probably met a front that the grid does not resolve: use a finer grid, or the flux cf or kt without relaxation", s), 0
	case s.Dispersive == DispersiveReconstructed:
		e.Cause, e.Dt = "the nonlinear dispersive flux lm (Gˡᵐ) is probably amplifying short waves: use the dispersive flux m or fourth", 0
	default:
		e.Cause, e.Dt = "the waves have probably outgrown the time step, which was short enough for the initial state", roundDown(dt/4)
	}
	return e
}

// catch turns a panic, which a user's function may raise, into an error.
func catch(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("a function given to the solver panicked: %v", r)
	}
}
