package kdv

import (
	"cmp"
	"math"
	"math/cmplx"
	"sync"

	"example.com/kdvlab/kdv/internal/lanes"
	"example.com/kdvlab/kdv/internal/volume"
)

// A faceResponse gives the west and the east face of the cell at x = 0, for the cell averages exp(iθx/Δx), from
// turn = exp(iθ). It is the part of what a reconstruction makes of a sine wave that has the wave's own wavenumber.
type faceResponse func(turn complex128) (west, east complex128)

// phases are those of the test waves. They lie off the ties that symmetry makes.
var phases = func() (all [24]complex128) {
	for p := range all {
		all[p] = cmplx.Rect(1, 2*math.Pi*(float64(p)+0.37)/float64(len(all)))
	}
	return all
}()

// faceResponse is that of a scheme with its defaults, and with the given configuration, to waves of some height.
func (s Scheme) faceResponse(c volume.Config, height float64) faceResponse {
	if s.Reconstruction == Constant {
		return func(complex128) (west, east complex128) { return 1, 1 }
	}
	if s.Reconstruction.program != nil {
		s.WENO.Epsilon = c.Epsilon // a formula may hold numbers that have units
	} else {
		s.WENO.Epsilon, height = s.WENO.Epsilon/(height*height), 1
	}
	c.Epsilon = cmp.Or(s.WENO.Epsilon, usualEpsilon)
	if reconstruct := c.Reconstructor(); reconstruct != nil {
		return builtInResponse(reconstruct)
	}
	faces, cells := s.faces(), 2*s.Reconstruction.body.reach+1
	return func(turn complex128) (west, east complex128) {
		u, wave := make([]float64, cells), waveOn(cells, turn)
		for _, phase := range phases {
			for j := range u {
				u[j] = height * real(phase*wave[j])
			}
			w, e := faces(u)
			west, east = west+scaled(w, phase), east+scaled(e, phase)
		}
		mean := 2 / height / float64(len(phases))
		return scaled(mean, cmplx.Conj(west)), scaled(mean, cmplx.Conj(east))
	}
}

var spareStencils = sync.Pool{New: func() any { return new(volume.Stencils) }}

// builtInResponse needs only half of the phases, since a built-in reconstruction is an odd function.
func builtInResponse(reconstruct func(*volume.Stencils)) faceResponse {
	half := phases[:len(phases)/2]
	return func(turn complex128) (west, east complex128) {
		s := spareStencils.Get().(*volume.Stencils)
		defer spareStencils.Put(s)
		wave := waveOn(5, turn)
		for lane, phase := range half {
			for j, w := range wave[:5] {
				s.Cells[j*lanes.Width+lane] = real(phase * w)
			}
		}
		reconstruct(s)
		for lane, phase := range half {
			west, east = west+scaled(s.West[lane], phase), east+scaled(s.East[lane], phase)
		}
		mean := 2 / float64(len(half))
		return scaled(mean, cmplx.Conj(west)), scaled(mean, cmplx.Conj(east))
	}
}

// waveOn returns the powers of turn on an odd number of cells, with 1 in the middle.
func waveOn(cells int, turn complex128) (wave [widestStencil]complex128) {
	middle := cells / 2
	wave[middle] = 1
	for j := 1; j <= middle; j++ {
		wave[middle+j] = wave[middle+j-1] * turn
		wave[middle-j] = cmplx.Conj(wave[middle+j])
	}
	return wave
}

// scaled is x·z, at half the cost of a complex product.
func scaled(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }
