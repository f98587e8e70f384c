package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

const checkout = "../.."

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// eachRelease runs a test with the path of one of each release's files.
func eachRelease(t *testing.T, file string, test func(t *testing.T, path string)) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	releases := must(os.ReadDir("releases"))(t)
	for _, release := range releases {
		path := must(filepath.Abs(filepath.Join("releases", release.Name(), file)))(t)
		t.Run(release.Name(), func(t *testing.T) { test(t, path) })
	}
}

func linesOf(t *testing.T, path string) []string {
	return strings.Split(strings.TrimSpace(string(must(os.ReadFile(path))(t))), "\n")
}

func TestAPI(t *testing.T) {
	current := must(loadAPI(checkout))(t)
	eachRelease(t, apiFile, func(t *testing.T, path string) {
		for _, change := range breaks(must(decodeAPI(must(os.ReadFile(path))(t)))(t), current) {
			t.Error(change)
		}
	})
}

func TestProgram(t *testing.T) {
	eachRelease(t, programFile, func(t *testing.T, path string) {
		must(run(checkout, "go", "run", path, t.TempDir()))(t)
	})
}

func TestCommand(t *testing.T) {
	kdvlab := must(build(checkout, t.TempDir()))(t)
	t.Run("flags", func(t *testing.T) {
		flags := must(kdvlab.flags())(t)
		eachRelease(t, flagsFile, func(t *testing.T, path string) {
			for _, flag := range linesOf(t, path) {
				if !slices.Contains(flags, flag) {
					t.Errorf("%q is gone", flag)
				}
			}
		})
	})
	t.Run("answers", func(t *testing.T) {
		eachRelease(t, answersFile, func(t *testing.T, path string) {
			var released []answer
			if err := json.Unmarshal(must(os.ReadFile(path))(t), &released); err != nil {
				t.Fatal(err)
			}
			commands := filepath.Join(filepath.Dir(path), commandsFile)
			answers := must(command{kdvlab.path, t.TempDir()}.answers(commands))(t)
			for i, line := range linesOf(t, commands) {
				compareAnswers(t, line, answers[i], released[i])
			}
		})
	})
	t.Run("notebook", func(t *testing.T) {
		if testing.Short() {
			t.Skip("it starts the kernel")
		}
		// The notebook ends in a scorecard, which fails if one of its numbers is off.
		eachRelease(t, notebookFile, func(t *testing.T, path string) {
			must(run(checkout, kdvlab.path, "run", "--out", t.TempDir(), path))(t)
		})
	})
}

// The values of these keys depend on the machine, or may get better. Only their types are promised.
var freeKeys = []string{"seconds", "kernel", "warnings"}

func compareAnswers(t *testing.T, line string, got, want answer) {
	t.Helper()
	if len(got.Columns) < len(want.Columns) || !slices.Equal(got.Columns[:len(want.Columns)], want.Columns) {
		t.Errorf("%s\nhas the columns %v, which must start with %v", line, got.Columns, want.Columns)
	}
	for key, released := range want.JSON {
		same := reflect.TypeOf(got.JSON[key]) == reflect.TypeOf(released)
		if same && !slices.Contains(freeKeys, key) {
			if number, ok := released.(float64); ok {
				same = math.Abs(got.JSON[key].(float64)-number) <= 1e-9*max(1, math.Abs(number))
			} else {
				same = reflect.DeepEqual(got.JSON[key], released)
			}
		}
		if !same {
			t.Errorf("%s\ngives %s = %v, and gave %v", line, key, got.JSON[key], released)
		}
	}
}
