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

// ReadProfile reads samples (x, u) from a text file, as an initial state, in ascending order of x.
//
// The file may be as a spreadsheet, pandas, R, Fortran or a person left it: its encoding, separator,
// decimal mark, titles and header are found without help. A typo, a missing value or its marker (see
// [Missing]), two values at one x or anything ambiguous is an error that names the line. Unless [Columns] or
// [Rows] says otherwise, the columns are those named x and u (or eta), or else the first two. Where none
// holds x, the start and the interval come from an instrument's header, or from [Spacing].
func ReadProfile(path string, options ...Option) (kdv.Profile, error) {
	return readText(path, options, func(t *delimited.Table, o reading) (kdv.Profile, error) {
		x, u, err := t.Samples(delimited.Space, *o.choice)
		return kdv.Profile{X: x, U: u}, err
	})
}

// A Record is what a gauge measured: U[k] at the time T[k], in ascending order of time.
type Record struct{ T, U []float64 }

// ReadRecord is [ReadProfile] for a gauge's record, whose first column is by default the one named t or time.
func ReadRecord(path string, options ...Option) (Record, error) {
	return readText(path, options, func(t *delimited.Table, o reading) (Record, error) {
		times, u, err := t.Samples(delimited.Time, *o.choice)
		return Record{times, u}, err
	})
}

// ReadTable reads all of a file that is written in any of the ways that [ReadProfile] accepts. A column
// holds text if most of its cells do, and otherwise floats, so that a typo is an error; so is a missing
// number, without [AllowMissing]. A column that has no name is called "column 1" and so on.
func ReadTable(path string, options ...Option) (dataframe.DataFrame, error) {
	frame, err := readText(path, options, frameOf)
	if err != nil {
		return failed(err), err
	}
	return frame, nil
}

// ReadSweep reads the table that "kdvlab sweep" has gathered in a folder: a row for each run. The column
// file names each saved run by a path that [Load] can open.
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
