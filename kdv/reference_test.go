package kdv_test

import (
	"encoding"
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
)

func solve(t testing.TB, p kdv.Problem, s kdv.Scheme, set kdv.Settings) *kdv.Solution {
	t.Helper()
	run, err := kdv.Solve(t.Context(), p, s, set)
	if err != nil {
		t.Fatalf("%v: %v", s, err)
	}
	return run
}

// long skips a test of long runs under -short, which is for emulators and the race detector.
func long(t *testing.T) {
	if testing.Short() {
		t.Skip("a long run")
	}
}

func last(series []float64) float64 { return series[len(series)-1] }

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.15g, want %.15g ± %g", what, got, want, tolerance)
	}
}

// The reference runs come from an independent implementation.
func TestReferenceRuns(t *testing.T) {
	file, err := os.Open("testdata/reference.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) != 31 {
		t.Fatalf("%d records, %v", len(records), err)
	}
	parse := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, name := range records[0] {
			row[name] = record[i]
		}
		number := func(name string) float64 { return parse(row[name]) }
		var waves kdv.Sum
		for wave := range strings.FieldsSeq(row["soliton"]) {
			speed, centre, _ := strings.Cut(wave, "@")
			waves = append(waves, kdv.Solitary{Speed: parse(speed), Centre: parse(centre)})
		}
		problem := kdv.Problem{
			Equation: kdv.Equation{Alpha: number("alpha"), Beta: number("beta"), Gamma: number("gamma"), Delta: number("delta")},
			Domain:   kdv.Domain{Min: number("xmin"), Max: number("xmax")}, Initial: waves, Until: number("until"),
		}
		var s kdv.Scheme
		for name, part := range map[string]encoding.TextUnmarshaler{
			"flux": &s.Flux, "recon": &s.Reconstruction, "limiter": &s.Limiter, "dispersive": &s.Dispersive, "elliptic": &s.Elliptic, "time": &s.Stepper,
		} {
			if err := part.UnmarshalText([]byte(row[name])); err != nil {
				t.Fatal(err)
			}
		}
		for _, kernel := range kdv.Kernels() {
			t.Run(kernel+"/"+s.String(), func(t *testing.T) {
				run := solve(t, problem, s, kdv.Settings{Cells: int(number("cells")), Dt: number("dt"), Kernel: kernel})
				near(t, "I1", last(run.History.I1), number("i1"), number("tolerance"))
				near(t, "I2", last(run.History.I2), number("i2"), number("tolerance"))
				near(t, "amplitude", last(run.History.Amplitude), number("amplitude"), number("tolerance"))
				lost := 1 - number("i2")/run.History.I2[0]
				if run.Kernel != kernel || (len(run.Warnings) > 0) != (lost > 0.02) {
					t.Errorf("kernel %s, warnings %q", run.Kernel, run.Warnings)
				}
			})
		}
	}
}
