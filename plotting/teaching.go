package plotting

import (
	"cmp"
	"math"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting/internal/scale"
)

// Reconstruction draws periodic cell averages as steps, and what each scheme's
// reconstruction and limiter make of them. Cell i is centred on x = i. Within a
// cell the curve is the parabola that has the cell's average and its two face
// values, which for TVD2 and UNO2 is the straight line that they use.
func Reconstruction(averages []float64, schemes ...kdv.Scheme) Figure {
	if len(averages) == 0 {
		return failure("Reconstruction needs some cell averages")
	}
	steps := Series{Label: "cell averages"}
	for i, u := range averages {
		steps.X, steps.Y = append(steps.X, float64(i)-0.5, float64(i)+0.5), append(steps.Y, u, u)
	}
	curves := []curve{{Series: steps, usual: &pen{grey, solid}}}
	if len(schemes) > 0 { // a broad line still shows behind a flat reconstruction
		curves[0].usual.ink = silver
	}
	for _, scheme := range schemes {
		l := lookOf(scheme)
		west, east, err := l.reconstruction.Faces(l.limiter, averages)
		if err != nil {
			return failure("Reconstruction: %w", err)
		}
		pieces := Series{Label: l.reconstruction.String()}
		if scheme.Limiter == l.limiter && l.limiter != (kdv.Limiter{}) {
			pieces.Label += " " + l.limiter.String()
		}
		for i, mean := range averages {
			const intervals = 12
			bulge := 6*mean - 3*(west[i]+east[i])
			for k := range intervals + 1 {
				s := float64(k) / intervals
				pieces.X = append(pieces.X, float64(i)-0.5+s)
				pieces.Y = append(pieces.Y, west[i]+s*(east[i]-west[i]+(1-s)*bulge))
			}
			pieces.X, pieces.Y = append(pieces.X, math.NaN()), append(pieces.Y, math.NaN())
		}
		curves = append(curves, curve{Series: pieces, usual: penOfScheme(scheme)})
	}
	return figureOf("cell", "u", curves...)
}

// Sweby draws each limiter's φ(θ) over the region in which a scheme is second
// order and diminishes total variation: between MinMod and superbee. With no
// limiters it draws the four of package kdv.
func Sweby(limiters ...kdv.Limiter) Figure {
	if len(limiters) == 0 {
		limiters = []kdv.Limiter{kdv.MinMod, kdv.VanLeer, kdv.MC, kdv.VanAlbada}
	}
	names := make([]string, len(limiters))
	for i, limiter := range limiters {
		names[i] = cmp.Or(limiter, kdv.MinMod).String()
	}
	var curves []curve
	for i, name := range numberRepeats(names) {
		usual := penOfScheme(kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: kdv.TVD2, Limiter: limiters[i]})
		curves = append(curves, curve{Series: Series{Label: name}, function: limiters[i].Phi, usual: usual})
	}
	region := regionOf("second-order TVD", func(theta, phi float64) bool {
		return theta > 0 && min(theta, 1) <= phi && phi <= max(min(2*theta, 1), min(theta, 2))
	})
	return newFigure("ratio of slopes θ", "φ(θ)", func(panel) (content, error) {
		return content{curves: curves, field: region, x: &scale.Range{Min: -0.5, Max: 4}, include: []float64{0, 2}}, nil
	})
}
