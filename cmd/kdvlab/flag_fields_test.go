package main

import (
	"encoding"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/cmd/kdvlab/internal/sweep"
	"example.com/kdvlab/kdv"
)

// withoutFlag lists the inputs that no flag sets, and why.
var withoutFlag = map[string]string{
	"Scheme.WENO.Epsilon":   "it is for studies of WENO itself, which are written in Go",
	"Scheme.WENO.Power":     "likewise",
	"Settings.HistoryEvery": "the command reports a run's end, and the default keeps the history small",
	"Settings.Progress":     "it is a function, with which the command draws its own meter",
}

// trialValues are given to every flag, which must accept one. A flag with words of its own needs one of them here.
var trialValues = []string{"7", "true", "2@3", "fourier", "kt", "tvd2", "mc", "fourth", "compact", "ssprk2", "go"}

// inputsOf returns the fields of a job's problem, scheme and settings, by their paths. It opens nested structs,
// but for those that are set whole, from a text.
func inputsOf(job kdv.Job) map[string]reflect.Value {
	inputs := map[string]reflect.Value{}
	var add func(path string, v reflect.Value)
	add = func(path string, v reflect.Value) {
		if v.Kind() == reflect.Pointer && v.Type().Elem().Kind() == reflect.Struct {
			if v.IsNil() {
				v = reflect.New(v.Type().Elem())
			}
			v = v.Elem()
		}
		whole := v.Kind() != reflect.Struct || reflect.PointerTo(v.Type()).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
		if whole || !slices.ContainsFunc(reflect.VisibleFields(v.Type()), reflect.StructField.IsExported) {
			inputs[path] = v
			return
		}
		for field, value := range v.Fields() {
			if field.IsExported() || field.Anonymous {
				add(path+"."+field.Name, value)
			}
		}
	}
	add("Problem", reflect.ValueOf(job.Problem))
	add("Scheme", reflect.ValueOf(job.Scheme))
	add("Settings", reflect.ValueOf(job.Settings))
	return inputs
}

// trialTasks returns a plain task, and for each flag the tasks that differ from it by one of the trialValues.
func trialTasks(t *testing.T) (plain task, byFlag map[string][]task) {
	t.Helper()
	base := flagValues{}
	for words := range slices.Chunk(strings.Fields(waveFlags), 2) {
		base[strings.TrimPrefix(words[0], "--")] = words[1:]
	}
	plain, err := base.task(readInput)
	if err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(t.TempDir(), "trial.csv")
	saveText(t, file, "-9,0\n0,1\n9,0\n")
	byFlag = map[string][]task{}
	for _, f := range runFlags {
		for _, value := range append([]string{file}, trialValues...) {
			values := maps.Clone(base)
			if f.name == "initial" {
				delete(values, "soliton")
			}
			if side := slices.Index(endFlags[:], f.name); side >= 0 {
				values[endFlags[1-side]] = []string{"open"}
			}
			if values[f.name] = []string{value}; f.name == "param" {
				values["param"], values["recon"] = []string{"p=" + value}, []string{"weno7"}
			}
			if trial, err := values.task(readInput); err == nil {
				byFlag[f.name] = append(byFlag[f.name], trial)
			}
		}
	}
	return plain, byFlag
}

func TestEveryInputHasAFlag(t *testing.T) {
	plain, byFlag := trialTasks(t)
	inputs, setBy := inputsOf(plain.Job), map[string]string{}
	for flag, trials := range byFlag {
		for _, trial := range trials {
			for path, value := range inputsOf(trial.Job) {
				if !reflect.DeepEqual(value.Interface(), inputs[path].Interface()) {
					setBy[path] = flag
				}
			}
		}
	}
	for path := range inputs {
		if setBy[path] == "" && withoutFlag[path] == "" {
			t.Errorf("no flag sets kdv.%s: add one to runFlags, with a value in trialValues, or give the reason in withoutFlag", path)
		}
	}
	for path := range withoutFlag {
		if !inputs[path].IsValid() || setBy[path] != "" {
			t.Errorf("kdv.%s is gone or has a flag: take it out of withoutFlag", path)
		}
	}
}

func TestEveryFlagReachesASweepsKey(t *testing.T) {
	plain, byFlag := trialTasks(t)
	digest := func(trial task) string {
		digest, err := trial.digest(new(sweep.Digester))
		if err != nil {
			t.Fatal(err)
		}
		return digest
	}
	for _, f := range runFlags {
		// A profile's flags need a file, and count through what is read from it.
		if isProfileFlag(f.name) {
			continue
		}
		changes := slices.ContainsFunc(byFlag[f.name], func(trial task) bool { return digest(trial) != digest(plain) })
		if want := f.kind != resource; changes != want {
			t.Errorf("--%s accepts %d of the trialValues; that they change the key is %v, want %v", f.name, len(byFlag[f.name]), changes, want)
		}
	}
}
