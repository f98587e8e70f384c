package data

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/kdvlab/data/internal/archive"
	"example.com/kdvlab/kdv"
)

// A savedDrive is an end or a forcing. It is zero where the problem has none.
type savedDrive struct {
	Kind    string      `json:"kind"`
	Value   float64     `json:"value,omitempty"`
	Formula kdv.Formula `json:"formula,omitempty"`
	// These describe the layer beyond an open end.
	LayerCells int     `json:"layer_cells,omitempty"`
	LayerRate  float64 `json:"layer_rate,omitempty"`
}

// saveEnd starts the names of the end's arrays with its side.
func saveEnd(end kdv.End, layer kdv.Layer, side string, arrays *archive.Writer) savedDrive {
	switch end := end.(type) {
	case nil:
		return savedDrive{}
	case kdv.Fixed:
		return savedDrive{Kind: "fixed", Value: float64(end)}
	case kdv.Formula:
		return savedDrive{Kind: "formula", Formula: end}
	case kdv.Profile:
		arrays.Vector(side+"_t", end.X)
		arrays.Vector(side+"_u", end.U)
		return savedDrive{Kind: "record"}
	}
	if end != kdv.Open {
		return savedDrive{Kind: "function"}
	}
	arrays.Vector(side+"_layer_u", layer.U)
	return savedDrive{Kind: "open", LayerCells: len(layer.U), LayerRate: layer.Rate}
}

func (s savedDrive) end(side string, arrays *archive.Reader) (end kdv.End, layer kdv.Layer, err error) {
	switch s.Kind {
	case "":
	case "fixed":
		end = kdv.Fixed(s.Value)
	case "formula":
		end = s.Formula
	case "function":
		end = kdv.Func(nil)
	case "record":
		record := kdv.Profile{X: arrays.Vector(side + "_t"), U: arrays.Vector(side + "_u")}
		if end = record; len(record.X) != len(record.U) {
			err = fmt.Errorf("the record of its %s end does not match its times", side)
		}
	case "open":
		end, layer = kdv.Open, kdv.Layer{U: arrays.Vector(side + "_layer_u"), Rate: s.LayerRate}
		if len(layer.U) != s.LayerCells {
			err = fmt.Errorf("its %s layer has %d cells, and should have %d", side, len(layer.U), s.LayerCells)
		}
	default:
		err = fmt.Errorf("its %s end is of the unknown kind %q", side, s.Kind)
	}
	return end, layer, err
}

func saveForcing(forcing kdv.Forcing) savedDrive {
	switch forcing := forcing.(type) {
	case nil:
		return savedDrive{}
	case kdv.Formula:
		return savedDrive{Kind: "formula", Formula: forcing}
	}
	return savedDrive{Kind: "function"}
}

func (s savedDrive) forcing() (kdv.Forcing, error) {
	switch s.Kind {
	case "":
		return nil, nil
	case "formula":
		return s.Formula, nil
	case "function":
		return kdv.ForcingFunc(nil), nil
	}
	return nil, fmt.Errorf("its forcing is of the unknown kind %q", s.Kind)
}

// checkEnds makes sure that a run has both ends or neither, and a sound layer beyond each open one and no other.
func checkEnds(run *kdv.Solution) error {
	if (run.Problem.Left == nil) != (run.Problem.Right == nil) {
		return errors.New("it has only one end")
	}
	notFinite := func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
	for side, end := range [2]kdv.End{run.Problem.Left, run.Problem.Right} {
		switch layer := run.Layers[side]; {
		case (end == kdv.Open) != (len(layer.U) > 0):
			return errors.New("its layers do not match its open ends")
		case layer.Rate < 0 || notFinite(layer.Rate) || slices.ContainsFunc(layer.U, notFinite):
			return errors.New("one of its layers has a negative rate, or a value that is not finite")
		}
	}
	return nil
}
