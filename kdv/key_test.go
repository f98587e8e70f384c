package kdv_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/kdvlab/kdv"
)

func TestChangingAnyOneParameterChangesTheKey(t *testing.T) {
	base := func() kdv.Job {
		j := shortJob()
		j.Problem.Initial = kdv.Func(math.Cos)
		j.Scheme = kdv.Scheme{Flux: kdv.Characteristic, Reconstruction: kdv.UNO2, Stepper: kdv.SSPRK3}
		return j
	}
	next := func(x *float64) { *x = math.Nextafter(*x, math.Inf(1)) }
	weno := func(w kdv.WENO) func(*kdv.Job) {
		return func(j *kdv.Job) { j.Scheme.Reconstruction, j.Scheme.WENO = kdv.WENO3, w }
	}
	changes := map[string]func(*kdv.Job){
		"nothing":     func(*kdv.Job) {},
		"alpha":       func(j *kdv.Job) { next(&j.Problem.Equation.Alpha) },
		"beta":        func(j *kdv.Job) { next(&j.Problem.Equation.Beta) },
		"gamma":       func(j *kdv.Job) { next(&j.Problem.Equation.Gamma) },
		"delta":       func(j *kdv.Job) { next(&j.Problem.Equation.Delta) },
		"min":         func(j *kdv.Job) { next(&j.Problem.Domain.Min) },
		"max":         func(j *kdv.Job) { next(&j.Problem.Domain.Max) },
		"from":        func(j *kdv.Job) { next(&j.Problem.From) },
		"until":       func(j *kdv.Job) { next(&j.Problem.Until) },
		"function":    func(j *kdv.Job) { j.Problem.Initial = kdv.Func(func(x float64) float64 { return math.Cos(x) + 1e-15 }) },
		"method":      func(j *kdv.Job) { j.Scheme.Method = kdv.Fourier },
		"flux":        func(j *kdv.Job) { j.Scheme.Flux = kdv.Central },
		"recon":       weno(kdv.WENO{}),
		"power":       weno(kdv.WENO{Power: 2}),
		"epsilon":     weno(kdv.WENO{Epsilon: 1e-6}),
		"limiter":     func(j *kdv.Job) { j.Scheme.Limiter = kdv.MC },
		"dispersive":  func(j *kdv.Job) { j.Scheme.Dispersive = kdv.DispersiveFourth },
		"elliptic":    func(j *kdv.Job) { j.Scheme.Elliptic = kdv.Compact },
		"stepper":     func(j *kdv.Job) { j.Scheme.Stepper = kdv.ARS343 },
		"own tableau": tableau(kdv.Tableau{A: [][]float64{{}, {1}}, B: []float64{0.5, 0.5}}),
		"edited":      tableau(kdv.Tableau{A: [][]float64{{}, {0.5}}, B: []float64{0, 1}}),
		"relax":       func(j *kdv.Job) { j.Scheme.Relax = true },
		"dx":          func(j *kdv.Job) { j.Settings.Dx = 0.25 },
		"cells":       func(j *kdv.Job) { j.Settings.Dx, j.Settings.Cells = 0, 401 },
		"tolerance":   func(j *kdv.Job) { j.Settings.Tolerance = 1e-3 },
		"tighter":     func(j *kdv.Job) { j.Settings.Tolerance = 1e-4 },
		"and no grid": func(j *kdv.Job) { j.Settings = kdv.Settings{Tolerance: 1e-4} },
		"and a limit": func(j *kdv.Job) { j.Settings = kdv.Settings{Tolerance: 1e-4, Limits: kdv.Limits{Cells: 999}} },
		"and a ripple": func(j *kdv.Job) {
			j.Settings, j.Problem.Initial = kdv.Settings{Tolerance: 1e-4}, kdv.Func(func(x float64) float64 { return math.Cos(x) + 1e-9*math.Sin(99*x) })
		},
		"verify":        func(j *kdv.Job) { j.Settings.Verify = true },
		"dt":            func(j *kdv.Job) { next(&j.Settings.Dt) },
		"times":         func(j *kdv.Job) { j.Settings.Times = []float64{0.3} },
		"snapshots":     func(j *kdv.Job) { j.Settings.Snapshots = 2 },
		"history every": func(j *kdv.Job) { j.Settings.HistoryEvery = 3 },
		"gauges":        func(j *kdv.Job) { j.Settings.Gauges = []float64{0} },
	}
	for _, kernel := range kdv.Kernels()[1:] {
		changes[kernel] = func(j *kdv.Job) { j.Settings.Kernel = kernel }
	}
	record := func(last float64) kdv.End { return kdv.Profile{X: []float64{0, 5, 1000}, U: []float64{0, 0, last}} }
	for _, end := range []kdv.End{kdv.Open, kdv.Fixed(0), kdv.Fixed(1e-300), kdv.Formula("0"), kdv.Formula("0*t"), record(0), record(1e-9)} {
		changes[fmt.Sprintf("left %#v", end)] = func(j *kdv.Job) { j.Problem.Left, j.Problem.Right = end, kdv.Fixed(1e-9) }
		changes[fmt.Sprintf("right %#v", end)] = func(j *kdv.Job) { j.Problem.Left, j.Problem.Right = kdv.Fixed(1e-9), end }
	}
	for _, f := range []kdv.Formula{"0", "1e-9"} {
		changes["forcing "+string(f)] = func(j *kdv.Job) { j.Problem.Forcing = f }
		changes["phase speed "+string(f)] = func(j *kdv.Job) { j.Problem.PhaseSpeed, j.Scheme = f, fourier }
		changes["decay "+string(f)] = func(j *kdv.Job) { j.Problem.Decay, j.Scheme = f, fourier }
	}
	seen := map[string]string{}
	for name, change := range changes {
		j := base()
		change(&j)
		key, ok := j.Key()
		if !ok || seen[key] != "" {
			t.Errorf("%s has no key, or that of %q", name, seen[key])
		}
		seen[key] = name
	}

	same := base()
	same.Settings.Threads, same.Settings.Progress = 1, func(float64) {}
	if key, _ := same.Key(); seen[key] != "nothing" {
		t.Error("threads or progress change the key")
	}
	for _, own := range []kdv.Scheme{{Limiter: ownMC}, {Flux: ownCentral}, {Reconstruction: ownWENO5}} {
		same.Scheme = own
		if _, ok := same.Key(); ok {
			t.Errorf("%v has a key, which would outlive an edit", own)
		}
	}
	fed, forced := base(), base()
	fed.Problem.Left, fed.Problem.Right, forced.Problem.Forcing = kdv.Func(math.Sin), kdv.Open, kdv.ForcingFunc(math.Min)
	for _, j := range []kdv.Job{fed, forced} {
		if _, ok := j.Key(); ok || j.Effort() == 0 {
			t.Errorf("%+v has a key, or is refused", j.Problem)
		}
	}
}

// A field that a job gains is changed here without anyone listing it.
func TestEveryFieldReachesTheKey(t *testing.T) {
	ignored := []string{"Threads", "Limits", "Progress", "Finished"}
	// These cannot be nudged, or not alone. The test above changes each.
	tested := []string{"Initial", "Method", "Flux", "Reconstruction", "Limiter", "Dispersive", "Elliptic", "Stepper", "Cells", "Dx", "Kernel",
		"Left", "Right", "Forcing", "PhaseSpeed", "Decay"}
	j := shortJob()
	j.Scheme = kdv.Scheme{Reconstruction: kdv.WENO3, WENO: kdv.WENO{Epsilon: 1e-9, Power: 1}}
	j.Settings.Snapshots = 2
	before, _ := j.Key()
	var visit func(v reflect.Value)
	visit = func(v reflect.Value) {
		for field, value := range v.Fields() {
			if slices.Contains(ignored, field.Name) || slices.Contains(tested, field.Name) {
				continue
			}
			saved := j
			switch value.Kind() {
			case reflect.Struct:
				visit(value)
				continue
			case reflect.Float64:
				value.SetFloat(math.Nextafter(value.Float(), math.Inf(1)))
			case reflect.Int:
				value.SetInt(value.Int() + 3)
			case reflect.Bool:
				value.SetBool(!value.Bool())
			case reflect.Slice:
				value.Set(reflect.ValueOf([]float64{0.3}))
			default:
				t.Errorf("%s is of a new kind: change it in the test above, and list it here", field.Name)
			}
			if key, ok := j.Key(); !ok || key == before {
				t.Errorf("%s does not reach the key", field.Name)
			}
			j = saved
		}
	}
	visit(reflect.ValueOf(&j).Elem())
}

func TestAnEvaluatedJobHasOneState(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	given := shortJob()
	given.Problem.Initial = kdv.Func(func(x float64) float64 { return math.Exp(-x*x/99) + 1e-3*random.Float64() })
	j := given.Evaluate()
	key, _ := j.Key()
	run := solve(t, j.Problem, j.Scheme, j.Settings)
	given.Problem.Initial = kdv.Values(run.U[0])
	if want, _ := given.Key(); key != want {
		t.Error("the key is that of another state")
	}
	if _, ok := run.Problem.Initial.(kdv.Func); !ok {
		t.Errorf("the run's initial state is a %T", run.Problem.Initial)
	}
}

func TestEffortCountsTheStepsInAnyUnits(t *testing.T) {
	j := kdv.Job{Problem: kdv.Problem{Equation: must(kdv.Water(4000, 9.81)), Domain: within(2e6), Initial: bell(0, 1, 5e4), Until: 1500}, Settings: kdv.Settings{Dx: 500}}
	run := solve(t, j.Problem, j.Scheme, j.Settings)
	near(t, "effort", j.Effort(), float64(len(run.X)*run.Steps), 0)
}
