package main

import "math"

// An idiom stands in for a function of package formula on one target. It gives the same numbers by other operations.
type idiom func(g *graph, args []ref) ref

// AMD's processors take a minimum or a maximum on their two adders. MinMod has four of those, which would leave the two
// multipliers idle for most of a limited reconstruction.
var (
	avx2Idioms = map[string]idiom{"MinMod": func(g *graph, args []ref) ref {
		least, greatest := g.apply(opMin, args...), g.apply(opMax, args...)
		// A choice runs on the multipliers.
		return g.apply(opMax, least, g.apply(opIfNegative, greatest, greatest, g.literal(0)))
	}}
	avx512Idioms = map[string]idiom{"MinMod": func(g *graph, args []ref) ref {
		differ := g.apply(opDifferIn, args[0], args[1], g.literal(math.Copysign(0, -1)))
		// A shift by 2⁶³ bits leaves 0.
		return g.apply(opShift, g.apply(opNearerZero, args...), differ)
	}}
)
