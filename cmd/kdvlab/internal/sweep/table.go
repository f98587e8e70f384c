package sweep

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"example.com/kdvlab/data"
)

const (
	done    = "done"
	failed  = "failed"
	pending = "pending"
)

// A Tally counts a sweep's runs by their status.
type Tally struct{ Done, Failed, Pending int }

func (t Tally) String() string {
	return fmt.Sprintf("%d done, %d failed, %d pending", t.Done, t.Failed, t.Pending)
}

// A resultColumn is a column that follows the flags'.
type resultColumn struct {
	name    string
	numeric bool
}

// Users' scripts count on these columns and their order.
var firstResultColumns = []string{"status", "t", "steps", "i1", "i2", "amplitude", "error_l2", "seconds", "kernel", "warnings", "failure", "file"}

// resultColumns returns the firstResultColumns, and then the other JSON keys of a struct in its own order.
func resultColumns(summary reflect.Type) []resultColumn {
	var columns []resultColumn
	for _, name := range firstResultColumns {
		columns = append(columns, resultColumn{name: name})
	}
	for _, field := range reflect.VisibleFields(summary) {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if key == "-" || !field.IsExported() || field.Anonymous && key == "" {
			continue
		}
		if field.Type.Kind() == reflect.Pointer {
			field.Type = field.Type.Elem()
		}
		zero := reflect.Zero(field.Type)
		column := resultColumn{cmp.Or(key, field.Name), zero.CanFloat() || zero.CanInt() || zero.CanUint()}
		if i := slices.Index(firstResultColumns, column.name); i >= 0 {
			columns[i] = column
		} else {
			columns = append(columns, column)
		}
	}
	return columns
}

// tabulate returns the table's columns, with a row for every run.
func (s *Sweep) tabulate() ([]data.Column, Tally) {
	var tally Tally
	rows := make([]map[string]string, len(s.Runs))
	for i, run := range s.Runs {
		r, ended := s.recall(run)
		row := map[string]string{"failure": r.Failure}
		for key, value := range r.Summary {
			row[key] = cellText(value)
		}
		switch {
		case !ended:
			row["status"], tally.Pending = pending, tally.Pending+1
		case r.Summary == nil:
			row["status"], tally.Failed = failed, tally.Failed+1
		default:
			row["status"], tally.Done = done, tally.Done+1
		}
		if file := s.stem(run) + ".npz"; s.has(file) {
			row["file"] = file
		}
		rows[i] = row
	}
	var columns []data.Column
	for k, f := range s.Flags {
		if f.Name != "kernel" { // the results have that column
			columns = append(columns, s.column(f.Name, f.Numeric, func(i int) string { return s.Runs[i].Values[k] }))
		}
	}
	for _, c := range resultColumns(reflect.TypeFor[Summary]()) {
		columns = append(columns, s.column(c.name, c.numeric, func(i int) string { return rows[i][c.name] }))
	}
	return columns, tally
}

// cellText is a JSON value as a table shows it.
func cellText(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) == nil {
		return text
	}
	var list []string
	if json.Unmarshal(value, &list) == nil {
		return strings.Join(list, " | ")
	}
	return string(value)
}

func (s *Sweep) column(name string, numeric bool, cell func(run int) string) data.Column {
	labels, numbers := make([]string, len(s.Runs)), make([]float64, len(s.Runs))
	for i := range s.Runs {
		var err error
		labels[i] = cell(i)
		if numbers[i], err = strconv.ParseFloat(labels[i], 64); err != nil {
			numbers[i] = math.NaN()
		}
	}
	if numeric {
		return data.Numbers(name, numbers...)
	}
	return data.Labels(name, labels...)
}
