package study

import (
	"slices"

	"example.com/kdvlab/kdv"
)

// Choices are lists of parts from which to build schemes. If a list is empty, that part is taken from Base.
type Choices struct {
	Base            kdv.Scheme
	Fluxes          []kdv.Flux
	Reconstructions []kdv.Reconstruction
	Limiters        []kdv.Limiter
	Dispersive      []kdv.Dispersive
	Elliptic        []kdv.Elliptic
	Steppers        []kdv.Stepper
}

// Schemes returns each distinct combination of the parts. A reconstruction that uses no limiter is not repeated for
// every limiter.
func (c Choices) Schemes() []kdv.Scheme {
	all := []kdv.Scheme{c.Base}
	all = vary(all, c.Fluxes, func(s *kdv.Scheme, v kdv.Flux) { s.Flux = v })
	all = vary(all, c.Reconstructions, func(s *kdv.Scheme, v kdv.Reconstruction) { s.Reconstruction = v })
	all = vary(all, c.Limiters, func(s *kdv.Scheme, v kdv.Limiter) {
		if r := s.Reconstruction; r == kdv.TVD2 || r == kdv.UNO2 || r == (kdv.Reconstruction{}) {
			s.Limiter = v
		}
	})
	all = vary(all, c.Dispersive, func(s *kdv.Scheme, v kdv.Dispersive) { s.Dispersive = v })
	all = vary(all, c.Elliptic, func(s *kdv.Scheme, v kdv.Elliptic) { s.Elliptic = v })
	return vary(all, c.Steppers, func(s *kdv.Scheme, v kdv.Stepper) { s.Stepper = v })
}

func vary[Part any](schemes []kdv.Scheme, parts []Part, set func(*kdv.Scheme, Part)) []kdv.Scheme {
	if len(parts) == 0 {
		return schemes
	}
	var varied []kdv.Scheme
	for _, s := range schemes {
		for _, part := range parts {
			if set(&s, part); !slices.Contains(varied, s) {
				varied = append(varied, s)
			}
		}
	}
	return varied
}
