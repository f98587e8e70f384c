package data

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/kdvlab/data/internal/archive"
	"example.com/kdvlab/kdv"
)

// formatVersion must rise when an older Load would misread a file. docs/saved-runs.md describes the format.
const formatVersion = 2

// Save writes a run to a file, in the format that the extension names. An .npz file holds the whole run, and both
// [Load] and NumPy can open it. A .csv file holds the snapshots, in the columns t, x and u. The write is atomic, so
// a failure leaves any earlier file as it was.
//
// A run that blew up or was cancelled is saved as far as it got. A [kdv.Formula] is saved in full, but a file
// cannot hold a Go function. An initial state that contains a [kdv.Func] is therefore saved as its cell averages,
// and a part of a scheme that is a function is saved as its name. An end or a forcing that is a function loads as
// nil, and must be set again before the run is continued.
func Save(path string, run *kdv.Solution) error {
	if err := checkRuns(run); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".npz":
		return writeFile(path, func(w io.Writer) error { return writeRun(w, run) })
	case ".csv":
		return writeFile(path, func(w io.Writer) error { return writeSnapshots(w, run) })
	}
	return fmt.Errorf("cannot write %s: end its name with .npz for the whole run, or .csv for its snapshots", path)
}

// vectors names the run's arrays of one dimension.
func vectors(run *kdv.Solution) []namedVector {
	h := &run.History
	return []namedVector{
		{"x", &run.X}, {"t", &run.T}, {"history_t", &h.T}, {"history_i1", &h.I1}, {"history_i2", &h.I2},
		{"history_amplitude", &h.Amplitude}, {"history_crest", &h.Crest}, {"checkpoint_u", &run.Checkpoint.U},
	}
}

// addedInVersion2 names the series that a file of version 1 lacks, as may a history that a program has put together.
func addedInVersion2(h *kdv.History) []namedVector {
	return append(stateSeries(h), massSeries(h)...)
}

func stateSeries(h *kdv.History) []namedVector {
	return []namedVector{{"history_i3", &h.I3}, {"history_wave_i2", &h.WaveI2}, {"history_lowest", &h.Lowest}, {"history_trough", &h.Trough}}
}

func massSeries(h *kdv.History) []namedVector {
	return []namedVector{{"history_from_left", &h.MassFromLeft}, {"history_from_right", &h.MassFromRight}, {"history_from_sources", &h.MassFromSources}}
}

type namedVector struct {
	name   string
	values *[]float64
}

func writeRun(w io.Writer, run *kdv.Solution) error {
	if err := checkLoadable(run); err != nil {
		return err
	}
	arrays := archive.NewWriter(w)
	arrays.Int("format_version", formatVersion)
	history := wholeHistory(run)
	for _, v := range append(vectors(run), addedInVersion2(&history)...) {
		arrays.Vector(v.name, *v.values)
	}
	arrays.Matrix("u", run.U)
	if len(run.Modes) > 0 {
		arrays.Vector("checkpoint_modes", run.Modes)
	}
	if len(run.Settings.Gauges) > 0 {
		arrays.Vector("gauge_x", run.Settings.Gauges)
		arrays.Matrix("gauge_u", run.History.Gauges)
	}
	text, err := json.MarshalIndent(describe(run, arrays), "", " ")
	if err != nil {
		return err
	}
	arrays.Bytes("run", text)
	return arrays.Close()
}

// Load reads a run that [Save] wrote as .npz. It can be drawn, measured and carried on with [kdv.Continue].
// A file that is damaged, cut short, larger than [MaxBytes] or of a newer format gives an error.
func Load(path string, options ...Option) (*kdv.Solution, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	run, err := readRun(file, info.Size(), gather(options, maxRunBytes))
	if err != nil {
		return nil, fmt.Errorf("cannot load %s: %w", path, err)
	}
	return run, nil
}

func readRun(file io.ReaderAt, length int64, o reading) (*kdv.Solution, error) {
	if err := o.checkSize(float64(length)); err != nil {
		return nil, err
	}
	arrays, err := archive.NewReader(file, length)
	if err != nil {
		return nil, fmt.Errorf("it is not an .npz file, or it was cut short (%w): copy it again, or repeat the run", err)
	}
	if err := o.checkSize(arrays.Size()); err != nil {
		return nil, err
	}
	if !arrays.Has("format_version") {
		return nil, errors.New("it has no format_version, so it is not a run that kdvlab saved")
	}
	version := arrays.Int("format_version")
	if arrays.Err() == nil && (version < 1 || version > formatVersion) {
		return nil, fmt.Errorf("it is of format version %d, and this kdvlab reads versions 1 to %d: use a newer kdvlab", version, formatVersion)
	}
	run, err := readArrays(arrays, version)
	if err != nil {
		return nil, fmt.Errorf("it is damaged (%w): copy it again, or repeat the run", err)
	}
	return run, nil
}

func readArrays(arrays *archive.Reader, version int64) (*kdv.Solution, error) {
	text := arrays.Bytes("run")
	if err := arrays.Err(); err != nil {
		return nil, err
	}
	var d description
	if err := json.Unmarshal(text, &d); err != nil {
		return nil, err
	}
	run, err := d.solution(arrays)
	if err != nil {
		return nil, err
	}
	for _, v := range vectors(run) {
		*v.values = arrays.Vector(v.name)
	}
	if version >= 2 {
		for _, v := range addedInVersion2(&run.History) {
			if *v.values = arrays.Vector(v.name); arrays.Err() == nil && len(*v.values) != len(run.History.T) {
				return nil, fmt.Errorf("its %s does not match its times", v.name)
			}
		}
	}
	run.U = arrays.Matrix("u")
	if arrays.Has("checkpoint_modes") {
		run.Modes = arrays.Vector("checkpoint_modes")
	}
	if arrays.Has("gauge_x") || arrays.Has("gauge_u") {
		run.Settings.Gauges, run.History.Gauges = arrays.Vector("gauge_x"), arrays.Matrix("gauge_u")
	}
	if err := arrays.Err(); err != nil {
		return nil, err
	}
	if err := checkLoadable(run); err != nil {
		return nil, err
	}
	run.History = wholeHistory(run)
	return run, nil
}

// checkLoadable catches what a checksum cannot: a run, or its file, that another program has changed.
func checkLoadable(run *kdv.Solution) error {
	if err := checkRuns(run); err != nil {
		return err
	}
	switch cells := len(run.X); {
	case run.Settings.Cells != cells || len(run.Checkpoint.U) != cells:
		return errors.New("its settings or its checkpoint do not match its cells")
	case !slices.IsSorted(run.T) || math.IsNaN(run.T[0]):
		return errors.New("its times are out of order")
	case !(run.Problem.Domain.Length() > 0):
		return errors.New("its domain is empty")
	}
	return checkEnds(run)
}
