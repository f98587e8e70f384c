package data

import (
	"io"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"example.com/kdvlab/data/internal/delimited"
	"example.com/kdvlab/kdv"
)

// WriteCSV writes a data frame to a file. The write is atomic, so a failure leaves any earlier file as it was.
// Every number reads back exactly, and a missing number is written as a blank. Text that a spreadsheet would run as
// a formula gets a leading apostrophe, which [ReadTable] removes.
func WriteCSV(path string, frame dataframe.DataFrame) error {
	if err := checkFrame(frame); err != nil {
		return err
	}
	return writeFile(path, func(w io.Writer) error {
		fields := frame.Names()
		for i, name := range fields {
			fields[i] = delimited.QuoteName(name)
		}
		err := writeLine(w, fields...)
		for row := 0; row < frame.Nrow() && err == nil; row++ {
			empty := true
			for i := range fields {
				value := frame.Elem(row, i)
				if fields[i] = exactText(value); value.Type() == series.String && fields[i] != "" {
					fields[i] = delimited.Quote(fields[i])
				}
				empty = empty && fields[i] == ""
			}
			if empty {
				fields[0] = "NaN" // readers skip a blank row
			}
			err = writeLine(w, fields...)
		}
		return err
	})
}

func writeLine(w io.Writer, fields ...string) error {
	_, err := io.WriteString(w, strings.Join(fields, ",")+"\n")
	return err
}

// writeSnapshots writes what [Snapshots] holds, without the memory that a frame takes.
func writeSnapshots(w io.Writer, run *kdv.Solution) error {
	if err := writeLine(w, "t", "x", "u"); err != nil {
		return err
	}
	for k, u := range run.U {
		t := exactNumber(run.T[k])
		for i, x := range run.X {
			if err := writeLine(w, t, exactNumber(x), exactNumber(u[i])); err != nil {
				return err
			}
		}
	}
	return nil
}
