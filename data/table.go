package data

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"
)

// A Column is a named column for a [Table].
type Column struct{ values series.Series }

// Numbers makes a column of numbers, in which NaN stands for a missing number.
func Numbers(name string, values ...float64) Column {
	return Column{series.New(values, series.Float, name)}
}

// Labels makes a column of text.
func Labels(name string, values ...string) Column {
	return Column{series.New(values, series.String, name)}
}

// Table makes a data frame from your own columns. They must have the same length and different names.
func Table(columns ...Column) dataframe.DataFrame {
	if len(columns) == 0 {
		return failed(errors.New("the table has no columns: give it one or more"))
	}
	all := make([]series.Series, len(columns))
	named := map[string]bool{}
	for i, c := range columns {
		all[i] = c.values
		switch name, first := c.values.Name, all[0]; {
		case name == "":
			return failed(fmt.Errorf("column %d of the table has no name: give it one", i+1))
		case named[name]:
			return failed(fmt.Errorf("the table has two columns named %q: rename one", name))
		case c.values.Len() != first.Len():
			return failed(fmt.Errorf("the column %q has %d values and %q has %d: all columns must have the same length", name, c.values.Len(), first.Name, first.Len()))
		}
		named[c.values.Name] = true
	}
	return dataframe.New(all...)
}

func failed(err error) dataframe.DataFrame { return dataframe.DataFrame{Err: err} }

// Floats returns the numbers in the named column of a data frame, with NaN for those that are missing.
func Floats(frame dataframe.DataFrame, name string) ([]float64, error) {
	column, err := columnOf(frame, name)
	if err != nil {
		return nil, err
	}
	if column.Type() == series.String {
		return nil, fmt.Errorf("the column %q holds text, not numbers", name)
	}
	return column.Float(), nil
}

// Groups splits a data frame into one frame for each distinct value in the named column, in the order in which
// those values first appear.
func Groups(frame dataframe.DataFrame, name string) ([]dataframe.DataFrame, error) {
	column, err := columnOf(frame, name)
	if err != nil {
		return nil, err
	}
	var values []string
	rows := map[string][]int{}
	for i := range column.Len() {
		value := exactText(column.Elem(i))
		if rows[value] == nil {
			values = append(values, value)
		}
		rows[value] = append(rows[value], i)
	}
	groups := make([]dataframe.DataFrame, len(values))
	for i, value := range values {
		groups[i] = frame.Subset(rows[value])
	}
	return groups, nil
}

func columnOf(frame dataframe.DataFrame, name string) (series.Series, error) {
	if err := checkFrame(frame); err != nil {
		return series.Series{}, err
	}
	if !slices.Contains(frame.Names(), name) {
		return series.Series{}, fmt.Errorf("the table has no column %q: choose one of %s", name, strings.Join(frame.Names(), ", "))
	}
	return frame.Col(name), nil
}

func checkFrame(frame dataframe.DataFrame) error {
	if frame.Err == nil && frame.Ncol() == 0 {
		return errors.New("the table has no columns")
	}
	return frame.Err
}

// A builder makes a frame row by row, so that each value stands beside the name of its column.
type builder struct {
	columns []growingColumn
	next    int
}

type growingColumn struct {
	name    string
	numbers []float64
	labels  []string
}

// row starts a row. Every row must give the same columns in the same order.
func (b *builder) row() *builder {
	b.next = 0
	return b
}

func (b *builder) cell(name string) *growingColumn {
	if b.next == len(b.columns) {
		b.columns = append(b.columns, growingColumn{name: name})
	}
	b.next++
	return &b.columns[b.next-1]
}

func (b *builder) number(name string, value float64) *builder {
	c := b.cell(name)
	c.numbers = append(c.numbers, value)
	return b
}

func (b *builder) label(name, value string) *builder {
	c := b.cell(name)
	c.labels = append(c.labels, value)
	return b
}

func (b *builder) frame() dataframe.DataFrame {
	if len(b.columns) == 0 {
		return failed(errors.New("there are no results to put in the table"))
	}
	columns := make([]Column, len(b.columns))
	for i, c := range b.columns {
		if c.labels != nil {
			columns[i] = Labels(c.name, c.labels...)
		} else {
			columns[i] = Numbers(c.name, c.numbers...)
		}
	}
	return Table(columns...)
}
