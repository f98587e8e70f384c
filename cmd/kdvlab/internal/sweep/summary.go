package sweep

import "example.com/kdvlab/kdv"

// A Summary describes the end of a run. It is what "kdvlab solve --json" prints, and the numbers of a table's row.
type Summary struct {
	T         float64  `json:"t"`
	Steps     int      `json:"steps"`
	I1        float64  `json:"i1"`
	I2        float64  `json:"i2"`
	Amplitude float64  `json:"amplitude"`
	Seconds   float64  `json:"seconds"`
	Kernel    string   `json:"kernel"`
	Warnings  []string `json:"warnings"`
	ErrorL2   *float64 `json:"error_l2,omitempty"` // nil where no exact solution is known

	Lowest float64 `json:"lowest"`
	I3     float64 `json:"i3"`
	Peak   float64 `json:"peak"`
	PeakX  float64 `json:"peak_x"`
	// These too need an exact solution.
	ErrorL2Wave      *float64 `json:"error_l2_wave,omitempty"`
	ErrorL2Absolute  *float64 `json:"error_l2_absolute,omitempty"`
	ErrorMaxAbsolute *float64 `json:"error_max_absolute,omitempty"`

	// These add up to the change of I1 since the start.
	MassFromLeft    float64 `json:"mass_from_left"`
	MassFromRight   float64 `json:"mass_from_right"`
	MassFromSources float64 `json:"mass_from_sources"`

	// These come with a tolerance or a verification. The last three say what was chosen.
	ErrorEstimate *float64 `json:"error_estimate,omitempty"`
	UsedScheme    string   `json:"used_scheme,omitempty"`
	UsedCells     int      `json:"used_cells,omitempty"`
	UsedDt        float64  `json:"used_dt,omitempty"`
}

// Summarise describes a run that has at least one snapshot.
func Summarise(run *kdv.Solution) Summary {
	h, end := run.History, len(run.History.T)-1
	s := Summary{
		T: run.T[len(run.T)-1], Steps: run.Steps, I1: h.I1[end], I2: h.I2[end], Amplitude: h.Amplitude[end],
		Seconds: run.Elapsed.Seconds(), Kernel: run.Kernel, Warnings: append([]string{}, run.Warnings...),
		Lowest: h.Lowest[end], I3: h.I3[end],
		MassFromLeft: h.MassFromLeft[end], MassFromRight: h.MassFromRight[end], MassFromSources: h.MassFromSources[end],
	}
	if run.ErrorEstimate > 0 {
		s.ErrorEstimate, s.UsedScheme, s.UsedCells, s.UsedDt = new(run.ErrorEstimate), run.Scheme.String(), len(run.X), run.Settings.Dt
	}
	// The snapshot exists, and the other errors are known wherever this one is.
	peak, _ := run.Peak(s.T)
	s.Peak, s.PeakX = peak.Height, peak.X
	if exact, err := run.Exact(s.T); err == nil {
		norms, _ := run.Distance(s.T, exact)
		wave, _ := run.WaveDistance(s.T, exact)
		absolute, _ := run.AbsoluteError(s.T)
		s.ErrorL2, s.ErrorL2Wave, s.ErrorL2Absolute, s.ErrorMaxAbsolute = &norms.L2, &wave.L2, &absolute.L2, &absolute.Max
	}
	return s
}
