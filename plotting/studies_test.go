package plotting

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

func TestComparisonNamesItsRows(t *testing.T) {
	nan := math.NaN()
	f := Comparison(study.Comparison{Rows: []study.ComparisonRow{
		{Label: "good", ErrorL2: 1e-3, PhaseError: -0.25, Seconds: 1},
		{Label: "bad", Failure: "blew up", ErrorL2: nan, PhaseError: nan},
	}})
	wantText(t, f, "good", "bad (failed)", "phase error", "seconds")
	if dot := scenesOf(t, f)[2].curves[0]; dot.X[0] != 0.25 || dot.Y[0] != 0 {
		t.Errorf("the phase error is drawn at %v", dot.Series)
	}
}

func TestConvergenceHasTheSlopesOfItsSchemes(t *testing.T) {
	problem := lapping
	problem.Until = 2
	c, err := study.Converge(context.Background(), problem, study.Refinement{Dx: study.Halvings(0.4, 3)},
		mScheme, uno2, kdv.Scheme{Reconstruction: kdv.WENO3})
	if err != nil {
		t.Fatal(err)
	}
	s := scenesOf(t, Convergence(c))[0]
	if got, want := labelsOf(s.legend()), []string{"m", "CF-UNO2", "CF-WENO3", "slope 2", "slope 3"}; !slices.Equal(got, want) {
		t.Fatalf("got %q, want %q", got, want)
	}
	for i, c := range s.curves[3:] {
		if slope := math.Log(c.Y[1]/c.Y[0]) / math.Log(c.X[1]/c.X[0]); math.Abs(slope-float64(2+i)) > 1e-12 {
			t.Errorf("%s has slope %g", c.Label, slope)
		}
	}
	if s.curves[1].pen != *penOfScheme(uno2) {
		t.Error("CF-UNO2 lost its pen")
	}
}

func TestSpectrumMarksWhatLiesOutsideTheRegion(t *testing.T) {
	for dt, unstable := range map[float64]bool{0.02: false, 1: true} {
		spectrum, err := study.SpectrumOf(lapping, kdv.Scheme{Flux: kdv.Average, Stepper: kdv.SSPRK3}, kdv.Settings{Dx: 0.1, Dt: dt})
		if err != nil {
			t.Fatal(err)
		}
		s := scenesOf(t, Spectrum(spectrum))[0]
		if slices.Contains(labelsOf(s.legend()), "growing modes") != unstable {
			t.Errorf("at Δt = %g the legend is %v", dt, s.legend())
		}
		// SSP-RK3 is stable on the imaginary axis up to √3.
		if s.field.sample(1.72, []float64{0, 0})[0] != 1 || s.field.sample(1.74, []float64{0, 0})[0] != 0 {
			t.Error("the region does not end at √3")
		}
	}
	imex, err := study.SpectrumOf(kdv.KdVCollision(), kdv.Scheme{Stepper: kdv.ARS343}, kdv.Settings{Dx: 0.1})
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, Spectrum(imex), "explicit half", "implicit half")
}

func TestOtherStudies(t *testing.T) {
	d, err := study.DispersionOf(lapping.Equation, 0.5, mScheme, uno2)
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, Dispersion(d), "phase speed", "damping", "exact", "CF-UNO2")
	wantText(t, Stability(study.Stability{Dx: 0.1, Rows: []study.StabilityRow{{Label: "mine", Predicted: 0.1, Measured: math.NaN()}}}),
		"mine", "predicted", "measured")
	wantText(t, WorkPrecision(study.WorkPrecision{Series: []study.WorkSeries{{Label: "mine", Rows: []study.WorkRow{{Seconds: 1, ErrorL2: 0.1}}}}}),
		"mine", "seconds")
	for _, empty := range []Figure{Comparison(study.Comparison{}), Convergence(study.Convergence{}), WorkPrecision(study.WorkPrecision{}),
		Dispersion(study.Dispersion{}), Spectrum(), Spectrum(study.Spectrum{}), Stability(study.Stability{})} {
		if _, err := empty.HTML(); err == nil || !strings.Contains(err.Error(), "with study.") {
			t.Errorf("an empty study gave %v", err)
		}
	}
}
