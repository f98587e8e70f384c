package main

import "strconv"

// catalogue lists the passes to generate: a formula's name, then its leading arguments.
func catalogue(s *source) [][]string {
	var (
		fluxes   = s.exported("fluxes.go")
		limiters = s.exported("limiters.go")
		slopes   = []string{"TVD2", "UNO2"}
		bbm      = []string{"false", "true"}
		orders   = upTo(s.constant("MaxOrder"))
		all      [][]string
	)
	add := func(formulas []string, choices ...[]string) {
		all = append(all, product(append([][]string{formulas}, choices...))...)
	}
	add(slopes)
	add([]string{"Linear"}, slopes, limiters)
	add([]string{"WENO3", "WENO5"}, []string{"First", "Second"})
	add([]string{"Advect"}, fluxes)
	add([]string{"MeanDispersion", "WideDispersion", "Curvature", "ReconstructedDispersion", "Smooth"})
	add([]string{"Blend"}, upTo(s.constant("MaxTerms")))
	add([]string{"Forward", "Increment", "Update"}, orders)
	add([]string{"ExplicitConstant", "ExplicitFaces"}, fluxes, bbm)
	add([]string{"ExplicitLinear"}, []string{"Characteristic"}, slopes, limiters, bbm)
	add([]string{"Measure", "Project", "Scale"})
	return all
}

// upwards names the formulas that run from the last row to the first.
var upwards = map[string]bool{"Increment": true, "Update": true}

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
