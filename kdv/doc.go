// Package kdv solves the KdV-BBM equation
//
//	u_t + αu_x + βuu_x − γu_xxt + δu_xxx = 0
//
// with the finite volume schemes of Dutykh, Katsaounis and Mitsotakis, "Finite
// volume methods for unidirectional dispersive wave models". Numbers such as (3.3) are its equations.
//
// [Solve] takes a [Problem], a [Scheme] and [Settings], and returns a [Solution]. All three are plain
// values, in which zero means a sound default. The package never prints, and reports bad input as an error.
//
// The domain is periodic unless the problem has an [End] on each side, and a problem may add further terms.
// An initial state, a limiter, a flux or a reconstruction of your own can be written as a [Formula].
package kdv
