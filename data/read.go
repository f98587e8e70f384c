package data

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/go-gota/gota/dataframe"

	"example.com/kdvlab/data/internal/delimited"
	"example.com/kdvlab/kdv"
)

// ReadProfile reads samples (x, u) from a text file, for use as an initial state. It returns them in ascending
// order of x.
//
// The file may come from a spreadsheet, pandas, R or Fortran, or be typed by hand. Its encoding, separator, decimal
// mark, titles and header are detected automatically. A typo, a missing value or a marker for one (see [Missing]),
// two values at the same x, and anything ambiguous all give an error that names the line.
//
// By default it reads the columns named x and u (or eta), or else the first two; [Columns] and [Rows] choose
// others. If no column holds x, the first position and the interval come from the header that an instrument wrote,
// or from [Spacing].
func ReadProfile(path string, options ...Option) (kdv.Profile, error) {
	return readText(path, options, func(t *delimited.Table, o reading) (kdv.Profile, error) {
		x, u, err := t.Samples(delimited.Space, *o.choice)
		return kdv.Profile{X: x, U: u}, err
	})
}

// A Record is the time series that a wave gauge measured: U[k] at the time T[k], in ascending order of time.
type Record struct{ T, U []float64 }

// ReadRecord is like [ReadProfile], for a time series. By default the times are in the column named t or time.
func ReadRecord(path string, options ...Option) (Record, error) {
	return readText(path, options, func(t *delimited.Table, o reading) (Record, error) {
		times, u, err := t.Samples(delimited.Time, *o.choice)
		return Record{times, u}, err
	})
}

// ReadTable reads every column of a file, in any of the formats that [ReadProfile] accepts. A column is read as
// text if most of its cells are text, and otherwise as numbers, so that a typo among numbers is an error. A missing
// number is an error too, unless [AllowMissing] is given. Columns without names are called "column 1" and so on.
func ReadTable(path string, options ...Option) (dataframe.DataFrame, error) {
	frame, err := readText(path, options, frameOf)
	if err != nil {
		return failed(err), err
	}
	return frame, nil
}

// ReadSweep reads the table of results that "kdvlab sweep" has written to a folder. It has one row for each run.
// Its column "file" holds the path of the saved run, which [Load] can open.
func ReadSweep(folder string, options ...Option) (dataframe.DataFrame, error) {
	frame, err := ReadTable(filepath.Join(folder, "table.csv"), append([]Option{AllowMissing()}, options...)...)
	if err != nil {
		return frame, err
	}
	column, err := columnOf(frame, "file")
	if err != nil {
		err = fmt.Errorf("%s is not a sweep's folder: %w", folder, err)
		return failed(err), err
	}
	paths := column.Records()
	for i, path := range paths {
		if path != "" {
			paths[i] = filepath.Join(folder, path)
		}
	}
	return frame.Mutate(Labels("file", paths...).values), nil
}

func readText[T any](path string, options []Option, convert func(*delimited.Table, reading) (T, error)) (result T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return result, err
	}
	defer file.Close()
	o := gather(options, maxTextBytes)
	table, err := parseFile(file, o)
	if err == nil {
		result, err = convert(table, o)
	}
	if err != nil {
		return result, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return result, nil
}

func parseFile(file *os.File, o reading) (*delimited.Table, error) {
	var text strings.Builder
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder: name a file in it")
	} else if err == nil && info.Size() > o.maxBytes {
		return nil, o.checkSize(float64(info.Size()))
	} else if err == nil {
		text.Grow(int(info.Size()))
	}
	// A pipe has no size until it is read.
	size, err := io.Copy(&text, io.LimitReader(file, max(o.maxBytes, o.maxBytes+1)))
	if err := cmp.Or(err, o.checkSize(float64(size))); err != nil {
		return nil, err
	}
	return delimited.Parse(text.String(), o.decimal)
}

func frameOf(t *delimited.Table, o reading) (dataframe.DataFrame, error) {
	columns, names := make([]Column, len(t.Names)), make([]string, len(t.Names))
	var numeric []int
	isText := t.TextColumns()
	taken := map[string]bool{}
	for i, name := range t.Names {
		names[i] = cmp.Or(name, fmt.Sprint("column ", i+1))
		for taken[names[i]] {
			names[i] += fmt.Sprintf(" (column %d)", i+1)
		}
		taken[names[i]] = true
		if isText[i] {
			columns[i] = Labels(names[i], t.Text(i)...)
		} else {
			numeric = append(numeric, i)
		}
	}
	values, err := t.Numbers(o.missing || o.choice.IsMissing(math.NaN()), numeric...)
	if _, missing := errors.AsType[delimited.MissingError](err); missing {
		err = fmt.Errorf("%w, or read with data.AllowMissing", err)
	}
	if err != nil {
		return failed(err), err
	}
	for k, i := range numeric {
		for row, value := range values[k] {
			if o.choice.IsMissing(value) {
				values[k][row] = math.NaN()
			}
		}
		columns[i] = Numbers(names[i], values[k]...)
	}
	return Table(columns...), nil
}
