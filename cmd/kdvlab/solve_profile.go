package main

import (
	"fmt"
	"strings"

	"example.com/kdvlab/data"
)

// profileFlags say how to read the profile that --initial names.
var profileFlags = []runFlag{
	profileFlag("columns", "the profile's columns `X,U`, by name or by number from 1", parseColumns),
	profileFlag("decimal", "the profile's decimal `MARK`, if it is in doubt: point, comma", parseDecimal),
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

// firstProfileFlag returns the name of one of the profileFlags that has a value, or "".
func (v flagValues) firstProfileFlag() string {
	for _, f := range profileFlags {
		if v.has(f.name) {
			return f.name
		}
	}
	return ""
}

func parseColumns(text string) (data.Option, error) {
	names := strings.Split(text, ",")
	if len(names) != 2 {
		return nil, fmt.Errorf("%q is not two columns, such as x,eta or 1,3", text)
	}
	return data.Columns(strings.TrimSpace(names[0]), strings.TrimSpace(names[1])), nil
}

func parseDecimal(text string) (data.Option, error) {
	if mark, ok := map[string]rune{"point": '.', ".": '.', "comma": ',', ",": ','}[strings.ToLower(text)]; ok {
		return data.Decimal(mark), nil
	}
	return nil, fmt.Errorf("unknown mark %q: choose one of point, comma", text)
}
