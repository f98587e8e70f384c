package main

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
)

// A request is what the flags of one run ask for.
type request struct {
	kdv.Job
	waves        kdv.Sum
	formula      kdv.Formula
	terms        []string // the flags of the terms that have been given as formulas
	parameters   []parameter
	file         string
	records      [2]string     // the files of the left and the right end
	reading      []data.Option // of a profile or a record
	maxFileBytes int64
}

// A runFlag is a flag that solve and sweep share.
type runFlag struct {
	name, usage string
	kind        flagKind
	set         func(r *request, value string) error
}

// A flagKind says what a sweep makes of a flag.
type flagKind int

const (
	sweptNumber flagKind = iota
	sweptText
	sweptByName // each name that it sets has a list of its own
	shared      // by all runs, so that commas are the value's own
	resource    // shared, and of no effect on a run that finishes
)

// into makes a flag's set from a parser and the field that it fills.
func into[T any](parse func(string) (T, error), field func(*request) *T) func(*request, string) error {
	return func(r *request, value string) (err error) {
		*field(r), err = parse(value)
		return err
	}
}

func numberFlag(name, usage string, field func(*request) *float64) runFlag {
	return runFlag{name, usage, sweptNumber, into(parseNumber, field)}
}

func partFlag(name, usage string, field func(*kdv.Scheme) encoding.TextUnmarshaler) runFlag {
	return runFlag{name, usage, sweptText, func(r *request, value string) error { return field(&r.Scheme).UnmarshalText([]byte(value)) }}
}

// In a usage, the word in back quotes is what --help shows as the flag's value.
var runFlags = slices.Concat([]runFlag{
	numberFlag("alpha", "the coefficient `A` of u_x", func(r *request) *float64 { return &r.Problem.Equation.Alpha }),
	numberFlag("beta", "the coefficient `B` of u u_x", func(r *request) *float64 { return &r.Problem.Equation.Beta }),
	numberFlag("gamma", "the coefficient `G` of -u_xxt; 0 for KdV", func(r *request) *float64 { return &r.Problem.Equation.Gamma }),
	numberFlag("delta", "the coefficient `D` of u_xxx; 0 for BBM", func(r *request) *float64 { return &r.Problem.Equation.Delta }),
	numberFlag("cubic", "the coefficient `M` of u^2 u_x (default 0)", func(r *request) *float64 { return &r.Problem.Cubic }),
	numberFlag("viscosity", "the coefficient `V` of u_xx on the right side (default 0)", func(r *request) *float64 { return &r.Problem.Viscosity }),
	numberFlag("damping", "the coefficient `R` of -u on the right side (default 0)", func(r *request) *float64 { return &r.Problem.Damping }),
	numberFlag("xmin", "the domain's left end `X`", func(r *request) *float64 { return &r.Problem.Domain.Min }),
	numberFlag("xmax", "the domain's right end `X`", func(r *request) *float64 { return &r.Problem.Domain.Max }),
	{"tolerance", "the scaled L2 `ERROR` allowed in the result; the grid, time step and scheme that are left out are chosen to meet it", sweptNumber, into(parsePositive, func(r *request) *float64 { return &r.Settings.Tolerance })},
	{"verify", "estimate the error of a run whose grid is given, from a more accurate one", sweptText, into(parseSwitch, func(r *request) *bool { return &r.Settings.Verify })},
	{"cells", "the number `N` of cells", sweptNumber, into(parseCount[int], func(r *request) *int { return &r.Settings.Cells })},
	{"dx", "the `SIZE` of a cell; give this or --cells", sweptNumber, into(parsePositive, func(r *request) *float64 { return &r.Settings.Dx })},
	{"dt", "the time `STEP` (default: one that is stable and as accurate as the grid)", sweptNumber, into(parsePositive, func(r *request) *float64 { return &r.Settings.Dt })},
	numberFlag("from", "the start time `T`, which matters for a record or a formula in t (default 0)", func(r *request) *float64 { return &r.Problem.From }),
	numberFlag("until", "the end time `T`; 0 reports the initial state", func(r *request) *float64 { return &r.Problem.Until }),
	{"soliton", "start from a solitary wave, given as `SPEED@CENTRE`; repeat the flag to add another", sweptText, addWaves},
	{"param", "set a parameter of the formulas, as `NAME=VALUE`; repeat the flag for another", sweptByName, addParameters},
	{"formula", "the initial state as a `FORMULA` in x, such as 'exp(-x^2)'; it adds to any --soliton", sweptText, setFormula},
	termFlag("forcing", "the forcing f, as a `FORMULA` in x and t", func(p *kdv.Problem, f kdv.Formula) { p.Forcing = f }, "x", "t"),
	termFlag("phase-speed", "a further phase speed, as a `FORMULA` in k >= 0, for the Fourier method", func(p *kdv.Problem, f kdv.Formula) { p.PhaseSpeed = f }, "k"),
	termFlag("decay", "a further rate of decay, as a `FORMULA` in k >= 0, for the Fourier method", func(p *kdv.Problem, f kdv.Formula) { p.Decay = f }, "k"),
	endFlag(0, "the boundary condition at the left `END`: open, or the value of u there as a number, a formula in t, or a file with a measured record (t, u)"),
	endFlag(1, "the same for the right `END`; give both ends, or neither for a periodic domain"),
	{"initial", "start from a `FILE`: a profile with the columns x and u, or a saved run (.npz) to continue", sweptText, func(r *request, path string) error { r.file = path; return nil }},
}, profileFlags, []runFlag{
	partFlag("method", "the `METHOD`: fv (finite volumes) or fourier (default fv, or fourier with --phase-speed or --decay)", func(s *kdv.Scheme) encoding.TextUnmarshaler { return &s.Method }),
	formulaFlag("flux", "the advective `FLUX`: m (average), kt (central), cf (characteristic), ec (energy-conserving), godunov, or NAME=FORMULA in left and right (default cf, or godunov if the speeds have both signs)", func(s *kdv.Scheme) *kdv.Flux { return &s.Flux }),
	formulaFlag("recon", "the `RECONSTRUCTION`: none, tvd2, uno2, weno3, weno5, wenoz, weno7, or NAME=FORMULA in u[-4] to u[4]", func(s *kdv.Scheme) *kdv.Reconstruction { return &s.Reconstruction }),
	formulaFlag("limiter", "the `LIMITER` of tvd2 and uno2: minmod, vanleer, mc, vanalbada, superbee, koren, or NAME=FORMULA in r", func(s *kdv.Scheme) *kdv.Limiter { return &s.Limiter }),
	partFlag("dispersive", "the dispersive `FLUX`: m, lm, fourth", func(s *kdv.Scheme) encoding.TextUnmarshaler { return &s.Dispersive }),
	partFlag("elliptic", "the elliptic `OPERATOR`: second, compact", func(s *kdv.Scheme) encoding.TextUnmarshaler { return &s.Elliptic }),
	partFlag("time", "the time `STEPPER`: ssprk2, ssprk3, ssprk54, dop853 (explicit), or ars233, ars232, ars343, ars443, ark436 (IMEX); the Fourier method takes etdrk4 or dop853", func(s *kdv.Scheme) encoding.TextUnmarshaler { return &s.Stepper }),
	{"relax", "use relaxation, which scales each time step so that the energy I2 is conserved", sweptText, into(parseSwitch, func(r *request) *bool { return &r.Scheme.Relax })},

	{"times", "keep a snapshot at each of the times `T,...`, besides the start and the end", shared, appendNumbers(func(r *request) *[]float64 { return &r.Settings.Times })},
	{"snapshots", "keep a snapshot after each of `N` equal intervals", shared, into(parseCount[int], func(r *request) *int { return &r.Settings.Snapshots })},
	{"gauges", "record u over time at each of the positions `X,...`; only an .npz file keeps the records", shared, appendNumbers(func(r *request) *[]float64 { return &r.Settings.Gauges })},
	{"kernel", "force a `KERNEL`: " + strings.Join(kdv.Kernels(), ", "), sweptText, into(parseKernel, func(r *request) *string { return &r.Settings.Kernel })},
	{"threads", "let a run use at most `N` threads", resource, into(parseCount[int], func(r *request) *int { return &r.Settings.Threads })},
	{"max-cells", "refuse a run with more than `N` cells", resource, into(parseCount[int], func(r *request) *int { return &r.Settings.Limits.Cells })},
	{"max-steps", "refuse a run with more than `N` time steps", resource, into(parseCount[int64], func(r *request) *int64 { return &r.Settings.Limits.Steps })},
	{"max-snapshot-mb", "the limit on the snapshots' memory, in `MB`", resource, into(parseMegabytes, func(r *request) *int64 { return &r.Settings.Limits.SnapshotBytes })},
	{"max-file-mb", "the limit on the size of a file that is read, in `MB`", resource, into(parseMegabytes, func(r *request) *int64 { return &r.maxFileBytes })},
})

// flagValues holds each use of each flag, by name.
type flagValues map[string][]string

// addRunFlags gives a command the flags of a run, whose values it will find in the result.
func addRunFlags(cmd *cobra.Command) flagValues {
	values := flagValues{}
	cmd.Flags().SortFlags = false
	for _, f := range runFlags {
		add := cmd.Flags().Func
		if f.name == "relax" || f.name == "verify" {
			add = cmd.Flags().BoolFunc
		}
		add(f.name, f.usage, func(value string) error {
			values[f.name] = append(values[f.name], value)
			return nil
		})
	}
	return values
}

// has tells whether a flag has a value. An empty one asks for the default, as a blank cell of a table does.
func (v flagValues) has(name string) bool { return strings.TrimSpace(strings.Join(v[name], "")) != "" }

func (v flagValues) apply(r *request) error {
	for _, f := range runFlags {
		for _, value := range v[f.name] {
			if strings.TrimSpace(value) == "" {
				continue
			}
			if err := f.set(r, value); err != nil {
				return fmt.Errorf("--%s: %w", f.name, err)
			}
		}
	}
	return nil
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(text), "−", "-"), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a finite number, such as -2.5 or 1e-3", text)
	}
	return x, nil
}

func parsePositive(text string) (float64, error) {
	x, err := parseNumber(text)
	if err == nil && x <= 0 {
		err = fmt.Errorf("%s is not above 0", text)
	}
	return x, err
}

func parseCount[T int | int64](text string) (T, error) {
	x, err := parsePositive(text)
	if err == nil && (x > 1e18 || float64(T(x)) != x) {
		err = fmt.Errorf("%s is not a whole number, or is too large", text)
	}
	return T(x), err
}

func parseMegabytes(text string) (int64, error) {
	x, err := parsePositive(text)
	return int64(math.Ceil(min(x, 1e12) * 1e6)), err
}

func parseSwitch(text string) (bool, error) {
	on, err := strconv.ParseBool(strings.TrimSpace(text))
	if err != nil {
		err = fmt.Errorf("unknown value %q: choose one of true, false", text)
	}
	return on, err
}

func parseKernel(text string) (string, error) {
	for _, name := range kdv.Kernels() {
		if strings.EqualFold(name, strings.TrimSpace(text)) {
			return name, nil
		}
	}
	return "", fmt.Errorf("this processor has no kernel %q: choose one of %s", text, strings.Join(kdv.Kernels(), ", "))
}

func appendNumbers(field func(*request) *[]float64) func(*request, string) error {
	return func(r *request, list string) error {
		for text := range strings.FieldsSeq(strings.ReplaceAll(list, ",", " ")) {
			x, err := parseNumber(text)
			if err != nil {
				return err
			}
			*field(r) = append(*field(r), x)
		}
		return nil
	}
}

func addWaves(r *request, list string) error {
	for wave := range strings.FieldsSeq(list) {
		speedText, centreText, _ := strings.Cut(wave, "@")
		speed, speedErr := parseNumber(speedText)
		centre, centreErr := parseNumber(centreText)
		if errors.Join(speedErr, centreErr) != nil {
			return fmt.Errorf("%q is not SPEED@CENTRE, such as 1.5@-20", wave)
		}
		r.waves = append(r.waves, kdv.Solitary{Speed: speed, Centre: centre})
	}
	return nil
}
