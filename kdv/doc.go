// Package kdv solves the KdV-BBM equation
//
//	u_t + αu_x + βuu_x − γu_xxt + δu_xxx = 0
//
// with the finite volume schemes of Dutykh, Katsaounis and Mitsotakis, "Finite volume methods for unidirectional
// dispersive wave models", or with a Fourier spectral method. In this documentation, "the paper" is that one, and
// numbers such as (3.3) and §4.1 refer to its equations and sections.
//
// [Solve] takes three plain values, and returns a [Solution]:
//
//   - A [Problem] says what to solve: the equation, the domain, the initial state and the end time.
//   - A [Scheme] says how to discretise it. Its flux, reconstruction, time stepper and so on are called its parts.
//   - [Settings] give the grid and the time step, and say which results to keep.
//
// A field of a Scheme or of Settings that is left at zero gets a sound default. One call of Solve is called a run.
// A run keeps the whole solution at a few times, its snapshots, and a [History] of a few quantities at many more.
// The values in a snapshot are averages over the cells of the grid.
//
// The domain is periodic unless the problem has a boundary condition, an [End], on each side. A problem may also
// add a cubic flux, viscosity, damping, forcing and other dispersion. An initial state, a limiter, a flux or a
// reconstruction of your own can be written as a [Formula].
//
// The package never prints or panics. It returns an error for bad input, and adds a warning to the Solution if the
// result is probably inaccurate.
package kdv
