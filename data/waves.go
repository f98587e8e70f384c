package data

import (
	"github.com/go-gota/gota/dataframe"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

// Collision returns a row for each wave, with the columns speed, "height before", "height after",
// "phase shift" and "KdV theory's shift".
func Collision(c study.Collision) dataframe.DataFrame {
	return Table(Numbers("speed", c.Speeds...), Numbers("height before", c.Before...), Numbers("height after", c.After...),
		Numbers("phase shift", c.Shifts...), Numbers("KdV theory's shift", c.KdVShifts...))
}

// Crests returns the columns crest (its x) and height, for the crests at the time t that rise above a level.
func Crests(run *kdv.Solution, t, above float64) dataframe.DataFrame {
	return waves("crest", run, func() ([]kdv.Crest, error) { return run.Crests(t, above) })
}

// Troughs returns the columns trough (its x) and height, for the troughs at the time t that fall below a level.
func Troughs(run *kdv.Solution, t, below float64) dataframe.DataFrame {
	return waves("trough", run, func() ([]kdv.Crest, error) { return run.Troughs(t, below) })
}

// Peaks returns the columns peak (its x) and height for [kdv.Solution.Peaks]: the crests and troughs beyond
// a given size, as accurately as the method has them.
func Peaks(run *kdv.Solution, t, size float64) dataframe.DataFrame {
	return waves("peak", run, func() ([]kdv.Crest, error) { return run.Peaks(t, size) })
}

func waves(kind string, run *kdv.Solution, find func() ([]kdv.Crest, error)) dataframe.DataFrame {
	if err := checkRuns(run); err != nil {
		return failed(err)
	}
	crests, err := find()
	if err != nil {
		return failed(err)
	}
	x, height := make([]float64, len(crests)), make([]float64, len(crests))
	for i, c := range crests {
		x[i], height[i] = c.X, c.Height
	}
	return Table(Numbers(kind, x...), Numbers("height", height...))
}
