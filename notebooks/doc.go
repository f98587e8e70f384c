// Package notebooks is what a GoNB cell calls: it solves, remembers, shows and checks.
//
//	run := notebooks.Solve(kdv.LargeWave(), kdv.Scheme{}, kdv.Settings{Dx: 0.1})
//	notebooks.Show(plotting.Profiles(run), data.Invariants(run))
//
// Nothing here returns an error. A failure ends the cell's program with the plain message, and so does an
// interrupt. Outside a notebook, what would be shown is printed as text.
//
// Every cell is a new program, so results are remembered on disk, under [kdv.Job.Key]. The store is the
// folder that KDVLAB_STORE names, or else kdvlab/results in the user's cache. It is kept under 2 GiB, and
// can be deleted at any time.
package notebooks
