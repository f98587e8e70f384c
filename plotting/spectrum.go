package plotting

import (
	"cmp"
	"math/cmplx"
	"slices"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
	"example.com/kdvlab/plotting/internal/scale"
)

// Spectrum draws a scheme's eigenvalues, multiplied by the time step, on top of the stepper's stability region, and
// marks the modes that grow. Spectra with the same stepper share a panel. An IMEX pair has two panels: the
// advective eigenvalues on the region of its explicit method, and the dispersive ones on that of its implicit
// method.
func Spectrum(spectra ...study.Spectrum) Figure {
	if len(spectra) == 0 {
		return failure("Spectrum needs at least one spectrum; make one with study.SpectrumOf")
	}
	var steppers []kdv.Stepper
	groups := map[kdv.Stepper][]study.Spectrum{}
	for i, s := range spectra {
		if _, err := s.Stepper.Order(); err != nil || len(s.Modes) == 0 {
			return failure("spectrum %d of Spectrum lacks modes or a valid stepper; make it with study.SpectrumOf", i+1)
		}
		if groups[s.Stepper] == nil {
			steppers = append(steppers, s.Stepper)
		}
		groups[s.Stepper] = append(groups[s.Stepper], s)
	}
	var panels []Figure
	for _, stepper := range steppers {
		explicit := func(z complex128) complex128 { return stepper.Amplification(z, 0) }
		implicit := func(z complex128) complex128 { return stepper.Amplification(0, z) }
		if name, group := stepper.String(), groups[stepper]; stepper.Implicit() {
			panels = append(panels,
				complexPlane(group, explicit, func(m study.Mode) complex128 { return m.Advective }).Title(name+", explicit half"),
				complexPlane(group, implicit, func(m study.Mode) complex128 { return m.Dispersive }).Title(name+", implicit half"))
		} else {
			panels = append(panels, complexPlane(group, explicit, func(m study.Mode) complex128 { return m.Advective + m.Dispersive }).Title(name))
		}
	}
	if len(panels) == 1 {
		return panels[0].Size(11, 0)
	}
	return Panels(2, panels...)
}

func complexPlane(spectra []study.Spectrum, amplification func(complex128) complex128, eigenvalue func(study.Mode) complex128) Figure {
	const tolerance = 1e-9 // a neutral mode's gain is 1 only to round-off
	stable := func(x, y float64) bool { return cmplx.Abs(amplification(complex(x, y))) <= 1 }
	across, up := boundsOf(stable)

	// The longest step has the widest spectrum, which goes beneath the others.
	slices.SortStableFunc(spectra, func(a, b study.Spectrum) int { return cmp.Compare(b.Dt, a.Dt) })
	var curves []curve
	growing := Series{Label: "growing modes", Style: Markers}
	for i, name := range spectrumNames(spectra) {
		modes := Series{Label: name, Style: Markers}
		for _, mode := range spectra[i].Modes {
			z := eigenvalue(mode)
			x, y := []float64{real(z), real(z)}, []float64{imag(z), -imag(z)}
			to := &modes
			if mode.Gain > 1+tolerance {
				to = &growing
			}
			to.X, to.Y = append(to.X, x...), append(to.Y, y...)
			across.Include(x...)
			up.Include(y...)
		}
		curves = append(curves, curve{Series: modes, usual: penOfSeries(name)})
	}
	if growing.X != nil {
		curves = append(curves, curve{Series: growing, usual: &pen{black, solid}})
	}
	// Equal units on both axes keep the region's shape, unless that would shrink it to a speck.
	width := max(across.Max-across.Min, min(up.Max-up.Min, 3*(across.Max-across.Min)))
	middle := (across.Min + across.Max) / 2
	x := scale.Range{Min: middle - 0.55*width, Max: middle + 0.55*width}
	f := newFigure("Re λΔt", "Im λΔt", func(panel) (content, error) {
		return content{curves: curves, field: regionOf("stable", stable), x: &x, include: []float64{up.Min, up.Max}}, nil
	})
	f.panels[0].square = true
	return f
}

// boundsOf returns a box that holds the origin and the part of a region near it.
func boundsOf(inside func(x, y float64) bool) (across, up scale.Range) {
	const reach, step = 8, 0.125
	for x := -reach + step/2; x < reach; x += step {
		for y := step / 2; y < reach; y += step {
			if inside(x, y) {
				across.Include(x-step, x+step)
				up.Include(-y-step, y+step)
			}
		}
	}
	return across, up
}

func spectrumNames(spectra []study.Spectrum) []string {
	severalGrids := slices.ContainsFunc(spectra, func(s study.Spectrum) bool { return s.Dx != spectra[0].Dx })
	names := make([]string, len(spectra))
	for i, s := range spectra {
		if names[i] = s.Label; severalGrids {
			names[i] += ", Δx = " + scale.Number(s.Dx, 3)
		}
		names[i] += ", Δt = " + scale.Number(s.Dt, 3)
	}
	return numberRepeats(names)
}
