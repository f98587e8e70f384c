package data

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/kdvlab/data/internal/archive"
	"example.com/kdvlab/kdv"
)

// A description is the JSON part of a saved run. Its keys are the format's, and stay when Go names change.
type description struct {
	Label   string `json:"label"`
	Problem struct {
		savedEquation
		Min     float64      `json:"xmin"`
		Max     float64      `json:"xmax"`
		From    float64      `json:"from"`
		Until   float64      `json:"until"`
		Initial savedInitial `json:"initial"`

		Left       savedDrive  `json:"left,omitzero"`
		Right      savedDrive  `json:"right,omitzero"`
		Cubic      float64     `json:"cubic,omitempty"`
		Viscosity  float64     `json:"viscosity,omitempty"`
		Damping    float64     `json:"damping,omitempty"`
		Forcing    savedDrive  `json:"forcing,omitzero"`
		PhaseSpeed kdv.Formula `json:"phase_speed,omitempty"`
		Decay      kdv.Formula `json:"decay,omitempty"`
	} `json:"problem"`
	Scheme struct {
		Method         kdv.Method         `json:"method"`
		Flux           kdv.Flux           `json:"flux"`
		Reconstruction kdv.Reconstruction `json:"recon"`
		Limiter        kdv.Limiter        `json:"limiter"`
		Dispersive     kdv.Dispersive     `json:"dispersive"`
		Elliptic       kdv.Elliptic       `json:"elliptic"`
		Stepper        kdv.Stepper        `json:"time"`
		Relax          bool               `json:"relax"`
		Epsilon        float64            `json:"weno_epsilon"`
		Power          float64            `json:"weno_power"`
	} `json:"scheme"`
	Settings struct {
		Tolerance        float64   `json:"tolerance,omitempty"`
		Verify           bool      `json:"verify,omitempty"`
		Cells            int       `json:"cells"`
		Dx               float64   `json:"dx"`
		Dt               float64   `json:"dt"`
		Times            []float64 `json:"times,omitempty"`
		Snapshots        int       `json:"snapshots"`
		HistoryEvery     int       `json:"history_every"`
		Threads          int       `json:"threads"`
		Kernel           string    `json:"kernel"`
		MaxCells         int       `json:"max_cells"`
		MaxSnapshotBytes int64     `json:"max_snapshot_bytes"`
		MaxSteps         int64     `json:"max_steps"`
	} `json:"settings"`
	Checkpoint struct {
		Start float64 `json:"start"`
		Steps int     `json:"steps"`
		T     float64 `json:"t"`
	} `json:"checkpoint"`
	ErrorEstimate float64     `json:"error_estimate,omitempty"`
	Health        savedHealth `json:"health"`
	Steps         int         `json:"steps"`
	Seconds       float64     `json:"seconds"`
	Kernel        string      `json:"kernel"`
	Warnings      []string    `json:"warnings,omitempty"`
}

type savedHealth struct {
	EnergyChange float64 `json:"energy_change"`
	PhaseError   float64 `json:"phase_error"`
	ShortWaves   float64 `json:"short_waves"`
}

type savedEquation struct {
	Alpha float64 `json:"alpha"`
	Beta  float64 `json:"beta"`
	Gamma float64 `json:"gamma"`
	Delta float64 `json:"delta"`
}

// describe also adds to the archive the arrays that the initial state and the ends need.
func describe(run *kdv.Solution, arrays *archive.Writer) description {
	d := description{Label: run.Label, Steps: run.Steps, Seconds: run.Elapsed.Seconds(), Kernel: run.Kernel, Warnings: run.Warnings, Health: savedHealth(run.Health)}
	d.Problem.savedEquation = savedEquation(run.Problem.Equation)
	initial := run.Problem.Initial
	if !canBeSaved(initial) {
		initial = kdv.Values(run.U[0])
	}
	d.Problem.Initial = saveInitial(initial, "initial", arrays)
	d.Problem.Min, d.Problem.Max = run.Problem.Domain.Min, run.Problem.Domain.Max
	d.Problem.From, d.Problem.Until = run.Problem.From, run.Problem.Until

	p, problem := &d.Problem, run.Problem
	p.Left, p.Right = saveEnd(problem.Left, run.Layers[0], "left", arrays), saveEnd(problem.Right, run.Layers[1], "right", arrays)
	p.Cubic, p.Viscosity, p.Damping, p.Forcing = problem.Cubic, problem.Viscosity, problem.Damping, saveForcing(problem.Forcing)
	p.PhaseSpeed, p.Decay = problem.PhaseSpeed, problem.Decay

	s, scheme := &d.Scheme, run.Scheme
	s.Method, s.Flux, s.Reconstruction, s.Limiter = scheme.Method, scheme.Flux, scheme.Reconstruction, scheme.Limiter
	s.Dispersive, s.Elliptic, s.Stepper, s.Relax = scheme.Dispersive, scheme.Elliptic, scheme.Stepper, scheme.Relax
	s.Epsilon, s.Power = scheme.WENO.Epsilon, scheme.WENO.Power

	t, settings := &d.Settings, run.Settings
	t.Cells, t.Dx, t.Dt, t.Times, t.Snapshots = settings.Cells, settings.Dx, settings.Dt, settings.Times, settings.Snapshots
	t.Tolerance, t.Verify, d.ErrorEstimate = settings.Tolerance, settings.Verify, run.ErrorEstimate
	t.HistoryEvery, t.Threads, t.Kernel = settings.HistoryEvery, settings.Threads, settings.Kernel
	t.MaxCells, t.MaxSnapshotBytes, t.MaxSteps = settings.Limits.Cells, settings.Limits.SnapshotBytes, settings.Limits.Steps

	d.Checkpoint.Start, d.Checkpoint.Steps, d.Checkpoint.T = run.Checkpoint.Start, run.Checkpoint.Steps, run.Checkpoint.T
	return d
}

// solution returns the run without its results' arrays.
func (d description) solution(arrays *archive.Reader) (*kdv.Solution, error) {
	p, s, t := d.Problem, d.Scheme, d.Settings
	initial, err := p.Initial.load("initial", arrays)
	left, leftLayer, leftErr := p.Left.end("left", arrays)
	right, rightLayer, rightErr := p.Right.end("right", arrays)
	forcing, forcingErr := p.Forcing.forcing()
	if err := cmp.Or(arrays.Err(), err, leftErr, rightErr, forcingErr); err != nil {
		return nil, err
	}
	return &kdv.Solution{
		Label: d.Label, ErrorEstimate: d.ErrorEstimate,
		Problem: kdv.Problem{
			Equation: kdv.Equation(p.savedEquation), Domain: kdv.Domain{Min: p.Min, Max: p.Max}, Initial: initial, From: p.From, Until: p.Until,
			Left: left, Right: right, Cubic: p.Cubic, Viscosity: p.Viscosity, Damping: p.Damping, Forcing: forcing, PhaseSpeed: p.PhaseSpeed, Decay: p.Decay,
		},
		Scheme: kdv.Scheme{
			Method: s.Method, Flux: s.Flux, Reconstruction: s.Reconstruction, Limiter: s.Limiter, Dispersive: s.Dispersive,
			Elliptic: s.Elliptic, Stepper: s.Stepper, Relax: s.Relax, WENO: kdv.WENO{Epsilon: s.Epsilon, Power: s.Power},
		},
		Settings: kdv.Settings{
			Tolerance: t.Tolerance, Verify: t.Verify,
			Cells: t.Cells, Dx: t.Dx, Dt: t.Dt, Times: t.Times, Snapshots: t.Snapshots, HistoryEvery: t.HistoryEvery, Threads: t.Threads,
			Kernel: t.Kernel, Limits: kdv.Limits{Cells: t.MaxCells, SnapshotBytes: t.MaxSnapshotBytes, Steps: t.MaxSteps},
		},
		Checkpoint: kdv.Checkpoint{Start: d.Checkpoint.Start, Steps: d.Checkpoint.Steps, T: d.Checkpoint.T},
		Steps:      d.Steps, Elapsed: time.Duration(math.Round(d.Seconds * 1e9)), Kernel: d.Kernel, Warnings: d.Warnings,
		Health: kdv.Health(d.Health), Layers: [2]kdv.Layer{leftLayer, rightLayer},
	}, nil
}

type savedInitial struct {
	Kind      string         `json:"kind"`
	Speed     float64        `json:"speed,omitempty"`
	Centre    float64        `json:"centre,omitempty"`
	ShapedBy  savedEquation  `json:"shaped_by,omitzero"`
	Height    float64        `json:"height,omitempty"`
	Parameter float64        `json:"parameter,omitempty"`
	Trough    float64        `json:"trough,omitempty"`
	Formula   kdv.Formula    `json:"formula,omitempty"`
	Terms     []savedInitial `json:"terms,omitempty"`
}

func canBeSaved(initial kdv.Initial) bool {
	switch state := initial.(type) {
	case kdv.Solitary, kdv.Solitons, kdv.Cnoidal, kdv.Values, kdv.Profile, kdv.Formula:
		return true
	case kdv.Sum:
		return !slices.ContainsFunc(state, func(term kdv.Initial) bool { return !canBeSaved(term) })
	}
	return false
}

// saveInitial starts the names of the state's arrays with a prefix.
func saveInitial(initial kdv.Initial, prefix string, arrays *archive.Writer) savedInitial {
	switch state := initial.(type) {
	case kdv.Solitary:
		return savedInitial{Kind: "solitary", Speed: state.Speed, Centre: state.Centre, ShapedBy: savedEquation(state.ShapedBy)}
	case kdv.Cnoidal:
		return savedInitial{Kind: "cnoidal", Height: state.Height, Parameter: state.Parameter, Trough: state.Trough, Centre: state.Centre}
	case kdv.Formula:
		return savedInitial{Kind: "formula", Formula: state}
	case kdv.Solitons:
		return savedInitial{Kind: "solitons", Terms: saveTerms(state, prefix, arrays)}
	case kdv.Sum:
		return savedInitial{Kind: "sum", Terms: saveTerms(state, prefix, arrays)}
	case kdv.Profile:
		arrays.Vector(prefix+"_x", state.X)
		arrays.Vector(prefix+"_u", state.U)
		return savedInitial{Kind: "profile"}
	}
	arrays.Vector(prefix+"_u", initial.(kdv.Values))
	return savedInitial{Kind: "values"}
}

func saveTerms[T kdv.Initial](terms []T, prefix string, arrays *archive.Writer) []savedInitial {
	saved := make([]savedInitial, len(terms))
	for i, term := range terms {
		saved[i] = saveInitial(term, termPrefix(prefix, i), arrays)
	}
	return saved
}

func termPrefix(prefix string, i int) string { return fmt.Sprintf("%s_%d", prefix, i) }

func (s savedInitial) load(prefix string, arrays *archive.Reader) (kdv.Initial, error) {
	switch s.Kind {
	case "solitary":
		return kdv.Solitary{Speed: s.Speed, Centre: s.Centre, ShapedBy: kdv.Equation(s.ShapedBy)}, nil
	case "cnoidal":
		return kdv.Cnoidal{Height: s.Height, Parameter: s.Parameter, Trough: s.Trough, Centre: s.Centre}, nil
	case "formula":
		return s.Formula, nil
	case "solitons":
		waves, err := loadTerms[kdv.Solitary](s.Terms, prefix, arrays)
		return kdv.Solitons(waves), err
	case "sum":
		terms, err := loadTerms[kdv.Initial](s.Terms, prefix, arrays)
		return kdv.Sum(terms), err
	case "profile":
		return kdv.Profile{X: arrays.Vector(prefix + "_x"), U: arrays.Vector(prefix + "_u")}, nil
	case "values":
		return kdv.Values(arrays.Vector(prefix + "_u")), nil
	}
	return nil, fmt.Errorf("its initial state is of the unknown kind %q", s.Kind)
}

func loadTerms[T kdv.Initial](saved []savedInitial, prefix string, arrays *archive.Reader) ([]T, error) {
	terms := make([]T, len(saved))
	for i, s := range saved {
		initial, err := s.load(termPrefix(prefix, i), arrays)
		if err != nil {
			return nil, err
		}
		var ok bool
		if terms[i], ok = initial.(T); !ok {
			return nil, errors.New("one of its solitons is not a solitary wave")
		}
	}
	return terms, nil
}
