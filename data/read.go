package data

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/go-gota/gota/dataframe"

	"example.com/kdvlab/data/internal/delimited"
	"example.com/kdvlab/kdv"
)

// ReadProfile reads samples (x, u) from a text file, as an initial state, in ascending order of x.
//
// The file may be as a spreadsheet, pandas, R, Fortran or a person left it: its encoding, separator,
// decimal mark, titles and header are found without help. A typo, a missing value, two values at one x or
// anything ambiguous is an error that names the line. Unless [Columns] says otherwise, the columns are
// those named x and u (or eta), or else the first two.
func ReadProfile(path string, options ...Option) (kdv.Profile, error) {
	return readText(path, options, func(t *delimited.Table, o reading) (kdv.Profile, error) {
		x, u, err := samples(t, o, delimited.PlaceNames)
		return kdv.Profile{X: x, U: u}, err
	})
}

// A Record is what a gauge measured: U[k] at the time T[k], in ascending order of time.
type Record struct{ T, U []float64 }

// ReadRecord is [ReadProfile] for a gauge's record, whose first column is by default the one named t or time.
func ReadRecord(path string, options ...Option) (Record, error) {
	return readText(path, options, func(t *delimited.Table, o reading) (Record, error) {
		times, u, err := samples(t, o, delimited.TimeNames)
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
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, errors.New("it is a folder: name a file in it")
	} else if err == nil && info.Size() > o.maxBytes {
		return nil, o.checkSize(float64(info.Size()))
	}
	// A pipe has no size until it is read.
	text, err := io.ReadAll(io.LimitReader(file, max(o.maxBytes, o.maxBytes+1)))
	if err := cmp.Or(err, o.checkSize(float64(len(text)))); err != nil {
		return nil, err
	}
	return delimited.Parse(text, o.decimal)
}

// samples returns two columns in order of the first, with each repeated row once.
func samples(t *delimited.Table, o reading, abscissaNames []string) (x, u []float64, err error) {
	abscissa, value, err := t.Pair(o.columns, abscissaNames)
	if err != nil {
		return nil, nil, err
	}
	columns, err := t.Numbers(false, abscissa, value)
	if err != nil {
		return nil, nil, err
	}
	order := make([]int, t.Len())
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(columns[0][a], columns[0][b]), a-b) })
	for k, i := range order {
		at, v := columns[0][i], columns[1][i]
		if k == 0 || at != x[len(x)-1] {
			x, u = append(x, at), append(u, v)
		} else if v != u[len(u)-1] {
			cure := "keep one, or choose other columns with data.Columns"
			if t.Has(delimited.TimeNames) && t.Has(delimited.PlaceNames) {
				cure = "if the file holds several snapshots or gauges, keep one"
			}
			return nil, nil, fmt.Errorf("lines %d and %d give two values at %s = %v, %v and %v: %s",
				t.Line(order[k-1]), t.Line(i), abscissaNames[0], at, u[len(u)-1], v, cure)
		}
	}
	if len(x) < 2 {
		return nil, nil, fmt.Errorf("it has one sample, on line %d, and two or more are needed", t.Line(0))
	}
	return x, u, nil
}

func frameOf(t *delimited.Table, o reading) (dataframe.DataFrame, error) {
	columns, names := make([]Column, len(t.Names)), make([]string, len(t.Names))
	var numeric []int
	taken := map[string]bool{}
	for i, name := range t.Names {
		names[i] = cmp.Or(name, fmt.Sprint("column ", i+1))
		for taken[names[i]] {
			names[i] += fmt.Sprintf(" (column %d)", i+1)
		}
		taken[names[i]] = true
		if t.IsText(i) {
			columns[i] = Labels(names[i], t.Text(i)...)
		} else {
			numeric = append(numeric, i)
		}
	}
	values, err := t.Numbers(o.missing, numeric...)
	if _, missing := errors.AsType[delimited.MissingError](err); missing {
		err = fmt.Errorf("%w, or read with data.AllowMissing", err)
	}
	if err != nil {
		return failed(err), err
	}
	for k, i := range numeric {
		columns[i] = Numbers(names[i], values[k]...)
	}
	return Table(columns...), nil
}
