package main

import "strconv"

// catalogue lists the passes to generate: a formula's name, then its leading arguments.
func catalogue(s *source) [][]string {
	var (
		fluxes   = s.exported("fluxes.go")
		cubic    = s.exported("cubic.go")
		limiters = s.exported("limiters.go")
		slopes   = []string{"TVD2", "UNO2"}
		either   = []string{"false", "true"}
		orders   = upTo(s.constant("MaxOrder"))
		all      [][]string
	)
	add := func(formulas []string, choices ...[]string) {
		all = append(all, product(append([][]string{formulas}, choices...))...)
	}
	add(slopes)
	add([]string{"Linear", "UpwindLinear"}, slopes, limiters)
	add([]string{"WENO3", "WENO5", "UpwindWENO3", "UpwindWENO5"}, []string{"First", "Second"})
	add([]string{"Advect"}, fluxes)
	add([]string{"MeanDispersion", "WideDispersion", "Curvature", "ReconstructedDispersion", "Smooth"})
	add([]string{"Blend"}, upTo(s.constant("MaxTerms")))
	add([]string{"Forward"}, orders)
	add([]string{"Increment", "Update"}, orders, either)
	add([]string{"ForwardBlend"}, orders, upTo(s.constant("MaxForwardTerms")))
	add([]string{"ExplicitConstant", "ExplicitFaces"}, fluxes, either)
	add([]string{"ExplicitFlux", "ExplicitCompact"}, either)
	add([]string{"Advect", "WideConstant", "WideFaces"}, cubic)
	add([]string{"WideConstant", "WideFaces"}, fluxes)
	add([]string{"Viscous", "Loss"})
	add([]string{"ForwardWithLoss"}, orders)
	add([]string{"Bound", "Range", "Measure", "Survey", "Project", "Scale"})
	return all
}

// direction is 1 for a pass that runs down the rows, and −1 for one that runs up.
func (p *pass) direction() int {
	if p.words[0] == "Increment" || p.words[0] == "Update" {
		return -1
	}
	return 1
}

func upTo(n int) []string {
	var numbers []string
	for i := range n {
		numbers = append(numbers, strconv.Itoa(i+1))
	}
	return numbers
}

func product(choices [][]string) [][]string {
	if len(choices) == 0 {
		return [][]string{nil}
	}
	var all [][]string
	for _, first := range choices[0] {
		for _, rest := range product(choices[1:]) {
			all = append(all, append([]string{first}, rest...))
		}
	}
	return all
}
