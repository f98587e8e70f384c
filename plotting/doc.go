// Package plotting draws runs, studies and any other data as figures of publication quality, using gonum/plot.
//
// A function such as [Profiles], [History], [Map] or [Lines] makes a [Figure]. The figure's methods return adjusted
// copies of it, [Panels] joins figures into a grid, and [Figure.Save] writes SVG, PNG or PDF:
//
//	wave := plotting.Profiles(run).WithExact()
//	err := plotting.Panels(2, wave, wave.FollowCrest().XRange(-5, 5)).Save("wave.pdf")
//
// If any call in such a chain has a mistake, the figure keeps the error, and Save or HTML returns it.
//
// A scheme has the same colour and dash pattern in every figure that compares it with others. Legends stand above
// the axes. A curve with many points is thinned to what can be seen at the chosen zoom, in a way that keeps its
// envelope. Text is plain Unicode, so write superscripts and subscripts as in 10⁻³ and uₓₓₜ.
//
// A figure reads its runs only when it is rendered, so do not change a run between making a figure and showing it.
package plotting
