package data

import (
	"archive/zip"
	"bytes"
	"math"
	"reflect"
	"slices"
	"testing"

	"example.com/kdvlab/data/internal/archive"
	"example.com/kdvlab/kdv"
)

var tankGrid = kdv.Settings{Cells: 80, Dt: 0.03, Gauges: []float64{-19}} // t = 1 falls between two steps

// widerProblems has each kind of end and each further term.
func widerProblems() map[string]kdv.Problem {
	record, paddle, symbol, forced := wave, wave, wave, wave
	record.Left, record.Right = kdv.Profile{X: []float64{3, 0, 1, 2}, U: []float64{0, 0, 0.1, 0.05}}, kdv.Open
	record.Cubic, record.Viscosity, record.Damping, record.Forcing = 0.1, 0.02, 0.03, kdv.Formula("0.01*sin(t)*exp(-x^2)")
	paddle.Initial, paddle.Left, paddle.Right = kdv.Formula("0"), kdv.Formula("0.1*sin(t)^2"), kdv.Fixed(0)
	symbol.Left, symbol.Right, symbol.PhaseSpeed, symbol.Decay = kdv.Open, kdv.Open, "-k/10", "k/100"
	forced.Forcing = kdv.Formula("0.01")
	return map[string]kdv.Problem{"a record": record, "a paddle": paddle, "a symbol": symbol, "a forcing": forced}
}

func TestAWiderRunLoadsAndContinuesAsIfUnbroken(t *testing.T) {
	for name, p := range widerProblems() {
		run := solve(p, kdv.Scheme{}, tankGrid)
		loaded := reload(t, run)
		if !reflect.DeepEqual(loaded, run) {
			t.Errorf("%s: loaded\n%+v\nsaved\n%+v", name, loaded, run)
		}
		got, want := must(kdv.Continue(t.Context(), loaded, 2, kdv.Settings{})), must(kdv.Continue(t.Context(), run, 2, kdv.Settings{}))
		if !reflect.DeepEqual(got.U, want.U) || !reflect.DeepEqual(got.History, want.History) {
			t.Errorf("%s: the file continues otherwise than the run", name)
		}
		p.Until = 2
		wantClose(t, name, got.Final(), solve(p, kdv.Scheme{}, tankGrid).Final())
	}
}

func TestAFunctionAtAnEndOrAsAForcingMustBeSetAgain(t *testing.T) {
	p := wave
	p.Left, p.Right = kdv.Func(func(t float64) float64 { return t * t / 100 }), kdv.Open
	p.Forcing = kdv.ForcingFunc(func(x, _ float64) float64 { return math.Exp(-x*x) / 100 })
	run := solve(p, kdv.Scheme{}, tankGrid)
	loaded := reload(t, reload(t, run))
	_, err := kdv.Continue(t.Context(), loaded, 2, kdv.Settings{})
	wantError(t, err, "without a function", "set the function in the problem")
	loaded.Problem.Left = p.Left
	_, err = kdv.Continue(t.Context(), loaded, 2, kdv.Settings{})
	wantError(t, err, "ForcingFunc")
	loaded.Problem.Forcing = p.Forcing
	wantClose(t, "the continued run", must(kdv.Continue(t.Context(), loaded, 2, kdv.Settings{})).Final(), must(kdv.Continue(t.Context(), run, 2, kdv.Settings{})).Final())
}

func TestVersion1HasGainedNoMass(t *testing.T) {
	h := must(Load("testdata/version1.npz")).History
	for _, v := range massSeries(&h) {
		if !slices.Equal(*v.values, make([]float64, len(h.T))) {
			t.Errorf("%s is %v", v.name, *v.values)
		}
	}
}

func TestDamagedEndsAreRefused(t *testing.T) {
	run := solve(widerProblems()["a record"], kdv.Scheme{}, tankGrid)
	var file bytes.Buffer
	must(0, writeRun(&file, run))
	original := must(zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len())))
	text := must(archive.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))).Bytes("run")
	edit := func(from, to string) func(*archive.Writer) {
		return func(w *archive.Writer) { w.Bytes("run", bytes.Replace(text, []byte(from), []byte(to), 1)) }
	}
	for message, replace := range map[string]func(*archive.Writer){
		"layer has 1 cells": func(w *archive.Writer) { w.Vector("right_layer_u", []float64{0}) },
		"not finite": func(w *archive.Writer) {
			w.Vector("right_layer_u", slices.Repeat([]float64{math.NaN()}, len(run.Layers[1].U)))
		},
		"record of its left":   func(w *archive.Writer) { w.Vector("left_t", []float64{0}) },
		"history_from_left":    func(w *archive.Writer) { w.Vector("history_from_left", []float64{0}) },
		"negative rate":        edit(`"layer_rate": `, `"layer_rate": -`),
		"only one end":         edit(`"record"`, `""`),
		`unknown kind "wall"`:  edit(`"open"`, `"wall"`),
		"forcing is of the un": edit(`"kind": "formula"`, `"kind": "table"`),
	} {
		_, err := loadBytes(withArrayIn(original, replace))
		wantError(t, err, message)
	}
}

func TestTablesTellAGainFromADrift(t *testing.T) {
	damped, viscous := wave, wave
	damped.Damping, viscous.Viscosity = 0.5, 0.1
	runs := []*kdv.Solution{solve(wave, kdv.Scheme{}, tankGrid), solve(damped, kdv.Scheme{}, tankGrid), solve(widerProblems()["a paddle"], kdv.Scheme{}, tankGrid)}
	table := Invariants(runs...)
	wantClose(t, "the drift of mass", must(Floats(table, "I1 drift")), []float64{0, 0, 0})
	if got, want := must(Floats(table, "mass from sources"))[1], runs[1].History.I1[0]*math.Expm1(-0.5); math.Abs(got/want-1) > 1e-5 {
		t.Errorf("damping gave the mass %v, want %v", got, want)
	}
	if i2, notes := must(Floats(table, "I2 drift")), table.Col("note").Records(); math.IsNaN(i2[0]) || notes[0] != "" || !math.IsNaN(i2[1]) || notes[2] == "" {
		t.Errorf("the drifts of I2 are %v, with the notes %q", i2, notes)
	}
	wantClose(t, "the history", must(Floats(History(runs[2]), "mass from left")), runs[2].History.MassFromLeft)
	if names := slices.Concat(Invariants(solve(viscous, kdv.Scheme{}, tankGrid)).Names(), History(runs[0]).Names()); slices.Contains(names, "mass from left") || !slices.Contains(names, "note") {
		t.Errorf("runs that keep their mass have the columns %q", names)
	}
}
