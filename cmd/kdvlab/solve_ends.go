package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"example.com/kdvlab/kdv"
)

// endFlags are the flags of the two ends, in the order of a request's records.
var endFlags = [2]string{"left", "right"}

func (r *request) end(side int) *kdv.End { return [2]*kdv.End{&r.Problem.Left, &r.Problem.Right}[side] }

// fileLike matches what was surely meant as a file's name: it has an extension, or starts as a path does.
var fileLike = regexp.MustCompile(`\.[A-Za-z]\w*$|^(\.{0,2}|~)/`)

// endFlag sets an end, or notes the file of its record. A text that could be either is refused.
func endFlag(side int, usage string) runFlag {
	return runFlag{endFlags[side], usage, sweptText, func(r *request, text string) error {
		info, missing := os.Stat(text)
		trial := request{parameters: append([]parameter(nil), r.parameters...)}
		end, err := trial.parseEnd(text)
		switch exists := missing == nil; {
		case err == nil && exists && !info.IsDir():
			return fmt.Errorf("%[1]q is both a valid boundary condition and the name of a file here: write ./%[1]s for the file, or else rename the file", text)
		case err == nil:
			*r.end(side), r.records[side], r.parameters = end, "", trial.parameters
		case exists:
			*r.end(side), r.records[side] = nil, text
		case fileLike.MatchString(text):
			return fmt.Errorf("cannot find the record %s (%w): check the file's name", text, errors.Unwrap(missing))
		default:
			return fmt.Errorf("%q is not open, a number, a file that exists or a formula in t: %w", text, err)
		}
		return nil
	}}
}

func (r *request) parseEnd(text string) (kdv.End, error) {
	if strings.EqualFold(strings.TrimSpace(text), "open") {
		return kdv.Open, nil
	}
	if value, err := parseNumber(text); err == nil {
		return kdv.Fixed(value), nil
	}
	return r.formulaIn(text, "t")
}

// readRecords turns the files that --left and --right name into ends.
func (r *request) readRecords(read fileReader) error {
	for side, path := range r.records {
		if path == "" {
			continue
		}
		if isSavedRun(path) {
			return fmt.Errorf("--%s %s is a saved run, and a record is a text file of t and u: write one of its gauges with data.Gauges and data.WriteCSV", endFlags[side], path)
		}
		file, err := read(*r, input{endFlags[side], path})
		if err != nil {
			return fmt.Errorf("--%s: %w", endFlags[side], err)
		}
		*r.end(side) = file.profile
	}
	return nil
}

// driven tells whether the problem makes its own waves, so that it can start from rest.
func (r *request) driven() bool {
	hasValue := func(side int) bool { return r.records[side] != "" || *r.end(side) != nil && *r.end(side) != kdv.Open }
	return hasValue(0) || hasValue(1) || r.Problem.Forcing != nil
}
