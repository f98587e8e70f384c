package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/kdvlab/data"
)

// profileFlags say how to read the profile that --initial names, and the records of the ends.
var profileFlags = []runFlag{
	profileFlag("columns", "which two columns `X,U` of a profile or a record to read, by name or by number from 1; with U alone, X is detected", parsePair("columns", data.Columns)),
	profileFlag("rows", "which two rows `X,U` to read, if the samples run along rows", parsePair("rows", data.Rows)),
	profileFlag("spacing", "the first position and the spacing of evenly spaced samples, as `START,INTERVAL`", parseSpacing),
	profileFlag("missing", "the `VALUE,...` that marks a missing sample, such as -9999, or nan for blanks; none accepts all other values as real", parseMissing),
	profileFlag("decimal", "the decimal `MARK` of a file in which it is ambiguous: point or comma", parseDecimal),
}

func profileFlag(name, usage string, parse func(string) (data.Option, error)) runFlag {
	return runFlag{name, usage, shared, func(r *request, value string) error {
		option, err := parse(value)
		if err == nil {
			r.reading = append(r.reading, option)
		}
		return err
	}}
}

func isProfileFlag(name string) bool {
	return slices.ContainsFunc(profileFlags, func(f runFlag) bool { return f.name == name })
}

// firstProfileFlag returns the name of one of the profileFlags that has a value, or "".
func (v flagValues) firstProfileFlag() string {
	for _, f := range profileFlags {
		if v.has(f.name) {
			return f.name
		}
	}
	return ""
}

func parsePair(noun string, option func(abscissa, value string) data.Option) func(string) (data.Option, error) {
	return func(text string) (data.Option, error) {
		abscissa, value, both := strings.Cut(text, ",")
		if strings.Contains(value, ",") {
			return nil, fmt.Errorf("%q is not two %s, such as x,eta or 1,3", text, noun)
		}
		if !both {
			abscissa, value = "", text
		}
		return option(strings.TrimSpace(abscissa), strings.TrimSpace(value)), nil
	}
}

func parseSpacing(text string) (data.Option, error) {
	startText, intervalText, _ := strings.Cut(text, ",")
	start, startErr := parseNumber(startText)
	interval, intervalErr := parseNumber(intervalText)
	if startErr != nil || intervalErr != nil {
		return nil, fmt.Errorf("%q is not START,INTERVAL, such as -10,0.05", text)
	}
	return data.Spacing(start, interval), nil
}

func parseMissing(text string) (data.Option, error) {
	var markers []float64
	for word := range strings.FieldsSeq(strings.ToLower(strings.ReplaceAll(text, ",", " "))) {
		switch marker, err := parseNumber(word); {
		case err == nil:
			markers = append(markers, marker)
		case word == "nan":
			markers = append(markers, math.NaN())
		case word != "none":
			return nil, fmt.Errorf("%q is not a number, nan or none", word)
		}
	}
	if strings.Contains(strings.ToLower(text), "none") {
		return both(data.Missing(markers...), data.Missing()), nil
	}
	return data.Missing(markers...), nil
}

// both joins two options, whose argument has a type that cannot be named here.
func both[T any](first, second func(T)) func(T) {
	return func(o T) {
		first(o)
		second(o)
	}
}

func parseDecimal(text string) (data.Option, error) {
	if mark, ok := map[string]rune{"point": '.', ".": '.', "comma": ',', ",": ','}[strings.ToLower(text)]; ok {
		return data.Decimal(mark), nil
	}
	return nil, fmt.Errorf("unknown mark %q: choose one of point, comma", text)
}
