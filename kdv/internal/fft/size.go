package fft

import (
	"math"
	"slices"
)

// radices are those that have codelets.
var radices = []int{8, 7, 6, 5, 4, 3, 2}

// smooth tells whether n is a product of radices.
func smooth(n int) bool {
	for _, r := range radices {
		for n%r == 0 {
			n /= r
		}
	}
	return n == 1
}

// factors splits a smooth n into the fewest radices, since each is a pass over the data. The largest come last.
func factors(n int) []int {
	var list []int
	for _, r := range radices {
		for ; n%r == 0; n /= r {
			list = append(list, r)
		}
	}
	slices.Reverse(list)
	// A pass of radix 2 does too little to hide its loads and stores.
	if eight := slices.Index(list, 8); eight > 0 && list[0] == 2 && eight < len(list)-1 {
		list[0], list[eight] = 4, 4
		slices.Sort(list)
	}
	return list
}

// root returns exp(2πi·j/n) for 0 ≤ j. The angle is reduced exactly, so the result is right to the last bit or two.
func root(j, n int) complex128 {
	quarters := (8*j + n) / (2 * n)
	sine, cosine := math.Sincos(math.Pi / 2 * float64(4*j-quarters*n) / float64(n))
	return [4]complex128{complex(cosine, sine), complex(-sine, cosine), complex(-cosine, -sine), complex(sine, -cosine)}[quarters%4]
}
