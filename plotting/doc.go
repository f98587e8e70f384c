// Package plotting draws runs, studies and any other data as figures fit for a
// journal, with gonum/plot.
//
// A function such as [Profiles], [History], [Map] or [Lines] makes a [Figure].
// Its methods return adjusted copies, [Panels] joins figures into a grid, and
// [Figure.Save] writes SVG, PNG or PDF:
//
//	wave := plotting.Profiles(run).WithExact()
//	err := plotting.Panels(2, wave, wave.FollowCrest().XRange(-5, 5)).Save("wave.pdf")
//
// A mistake anywhere in such a chain is kept, and returned by Save or HTML.
//
// Each scheme has the same colour and dash in every figure, legends stand above
// the axes, and long curves are thinned after any zoom, keeping their envelope.
// Text is plain Unicode; write superscripts and subscripts as in 10⁻³ and uₓₓₜ.
//
// A figure reads its runs when it is rendered, so do not change them in between.
package plotting
