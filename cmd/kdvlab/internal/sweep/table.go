package sweep

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/kdvlab/data"
)

// A Tally counts a sweep's runs by their status.
type Tally struct{ Done, Failed, Pending int }

func (t Tally) String() string {
	return fmt.Sprintf("%d done, %d failed, %d pending", t.Done, t.Failed, t.Pending)
}

// Gather writes the table, with a row for every run.
func (s *Sweep) Gather() (Tally, error) {
	var tally Tally
	results, status := make([]result, len(s.Runs)), make([]string, len(s.Runs))
	for i, run := range s.Runs {
		var ended bool
		switch results[i], ended = s.recall(run); {
		case !ended:
			status[i], tally.Pending = "pending", tally.Pending+1
		case results[i].Summary == nil:
			status[i], tally.Failed = "failed", tally.Failed+1
		default:
			status[i], tally.Done = "done", tally.Done+1
		}
	}
	number := func(name string, of func(*Summary) float64) data.Column {
		return data.Numbers(name, fromSummaries(results, math.NaN(), of)...)
	}
	label := func(name string, of func(*Summary) string) data.Column {
		return data.Labels(name, fromSummaries(results, "", of)...)
	}
	failures, files := make([]string, len(s.Runs)), make([]string, len(s.Runs))
	for i, run := range s.Runs {
		failures[i] = results[i].Failure
		if file := s.stem(run) + ".npz"; s.has(file) {
			files[i] = file
		}
	}
	return tally, data.WriteCSV(s.Table(), data.Table(append(s.flagColumns(),
		data.Labels("status", status...),
		number("t", func(s *Summary) float64 { return s.T }),
		number("steps", func(s *Summary) float64 { return float64(s.Steps) }),
		number("i1", func(s *Summary) float64 { return s.I1 }),
		number("i2", func(s *Summary) float64 { return s.I2 }),
		number("amplitude", func(s *Summary) float64 { return s.Amplitude }),
		number("error_l2", func(s *Summary) float64 {
			if s.ErrorL2 == nil {
				return math.NaN()
			}
			return *s.ErrorL2
		}),
		number("seconds", func(s *Summary) float64 { return s.Seconds }),
		label("kernel", func(s *Summary) string { return s.Kernel }),
		label("warnings", func(s *Summary) string { return strings.Join(s.Warnings, " | ") }),
		data.Labels("failure", failures...),
		data.Labels("file", files...),
	)...))
}

func fromSummaries[T any](results []result, absent T, of func(*Summary) T) []T {
	values := make([]T, len(results))
	for i, r := range results {
		if values[i] = absent; r.Summary != nil {
			values[i] = of(r.Summary)
		}
	}
	return values
}

func (s *Sweep) flagColumns() []data.Column {
	var columns []data.Column
	for k, f := range s.Flags {
		labels, numbers := make([]string, len(s.Runs)), make([]float64, len(s.Runs))
		for i, run := range s.Runs {
			var err error
			labels[i] = run.Values[k]
			if numbers[i], err = strconv.ParseFloat(labels[i], 64); err != nil {
				numbers[i] = math.NaN()
			}
		}
		switch {
		case f.Name == "kernel": // the results have that column
		case f.Numeric:
			columns = append(columns, data.Numbers(f.Name, numbers...))
		default:
			columns = append(columns, data.Labels(f.Name, labels...))
		}
	}
	return columns
}
