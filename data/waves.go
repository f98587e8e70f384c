package data

import (
	"github.com/go-gota/gota/dataframe"

	"example.com/kdvlab/kdv/study"
)

// Collision returns a row for each wave, with the columns speed, "height before", "height after",
// "phase shift" and "KdV theory's shift".
func Collision(c study.Collision) dataframe.DataFrame {
	return Table(Numbers("speed", c.Speeds...), Numbers("height before", c.Before...), Numbers("height after", c.After...),
		Numbers("phase shift", c.Shifts...), Numbers("KdV theory's shift", c.KdVShifts...))
}
