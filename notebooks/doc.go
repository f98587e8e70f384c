// Package notebooks holds the functions that a notebook's cells call to solve problems, show results and check
// claims. The notebooks run in GoNB, the Go kernel for Jupyter.
//
//	run := notebooks.Solve(kdv.LargeWave(), kdv.Scheme{}, kdv.Settings{Dx: 0.1})
//	notebooks.Show(plotting.Profiles(run), data.Invariants(run))
//
// No function here returns an error. Instead, a failure or an interrupt ends the cell with a plain message. Outside
// a notebook, whatever would be shown is printed as text.
//
// GoNB runs every cell as a new program, so results are cached on disk under their [kdv.Job.Key]. The cache is the
// folder that KDVLAB_STORE names, or else kdvlab/results in the user's cache folder. It is kept under 2 GiB, and
// can be deleted at any time.
package notebooks
