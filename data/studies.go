package data

import (
	"github.com/go-gota/gota/dataframe"

	"example.com/kdvlab/kdv/study"
)

// Comparison returns a row for each scheme, with the columns scheme, "error L2", "error max", "I1 drift",
// "I2 drift", "amplitude error", "phase error", seconds, failure, "wave error L2", "wave I2 drift" and note.
func Comparison(c study.Comparison) dataframe.DataFrame {
	var b builder
	for _, r := range c.Rows {
		b.row().label("scheme", r.Label).number("error L2", r.ErrorL2).number("error max", r.ErrorMax).
			number("I1 drift", r.DriftI1).number("I2 drift", r.DriftI2).
			number("amplitude error", r.AmplitudeError).number("phase error", r.PhaseError).
			number("seconds", r.Seconds).label("failure", r.Failure).
			number("wave error L2", r.WaveErrorL2).number("wave I2 drift", r.WaveDriftI2).label("note", r.Note)
	}
	return b.frame()
}

// Convergence returns a row for each run, with the columns scheme, dx, dt, "error L2", "rate L2",
// "error max", "rate max", note, failure and "wave error L2". The note says why a rate is absent or spoiled.
func Convergence(c study.Convergence) dataframe.DataFrame {
	var b builder
	for _, s := range c.Series {
		for _, r := range s.Rows {
			b.row().label("scheme", s.Label).number("dx", r.Dx).number("dt", r.Dt).
				number("error L2", r.ErrorL2).number("rate L2", r.RateL2).
				number("error max", r.ErrorMax).number("rate max", r.RateMax).
				label("note", r.Note).label("failure", r.Failure).number("wave error L2", r.WaveErrorL2)
		}
	}
	return b.frame()
}

// WorkPrecision returns a row for each run, with the columns scheme, dx, dt, seconds, "error L2" and failure.
func WorkPrecision(w study.WorkPrecision) dataframe.DataFrame {
	var b builder
	for _, s := range w.Series {
		for _, r := range s.Rows {
			b.row().label("scheme", s.Label).number("dx", r.Dx).number("dt", r.Dt).
				number("seconds", r.Seconds).number("error L2", r.ErrorL2).label("failure", r.Failure)
		}
	}
	return b.frame()
}

// Dispersion returns a row for each scheme and wavenumber, with the columns scheme, wavenumber,
// "phase speed", "exact speed" and damping.
func Dispersion(d study.Dispersion) dataframe.DataFrame {
	var b builder
	for _, s := range d.Series {
		for i, k := range d.K {
			b.row().label("scheme", s.Label).number("wavenumber", k).
				number("phase speed", s.PhaseSpeed[i]).number("exact speed", d.Exact[i]).number("damping", s.Damping[i])
		}
	}
	return b.frame()
}

// Spectrum returns a row for each mode, with the columns wavenumber, "advective re", "advective im",
// "dispersive re" and "dispersive im" (the two eigenvalues times the step), and gain.
func Spectrum(s study.Spectrum) dataframe.DataFrame {
	var b builder
	for _, m := range s.Modes {
		b.row().number("wavenumber", m.K).
			number("advective re", real(m.Advective)).number("advective im", imag(m.Advective)).
			number("dispersive re", real(m.Dispersive)).number("dispersive im", imag(m.Dispersive)).number("gain", m.Gain)
	}
	return b.frame()
}

// Stability returns a row for each scheme, with the columns scheme, "predicted dt limit",
// "measured dt limit", "measured dt/dx limit" and note.
func Stability(s study.Stability) dataframe.DataFrame {
	var b builder
	for _, r := range s.Rows {
		b.row().label("scheme", r.Label).number("predicted dt limit", r.Predicted).number("measured dt limit", r.Measured).
			number("measured dt/dx limit", r.Measured/s.Dx).label("note", r.Note)
	}
	return b.frame()
}
