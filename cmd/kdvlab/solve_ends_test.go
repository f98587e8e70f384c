package main

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

// In this tank u(x, t) = g(t − x), where g is the value at the left end.
const tankFlags = "--alpha 1 --beta 0 --gamma 0 --delta 0 --xmin 0 --xmax 10 --cells 200 --recon weno5 --right open "

// saveRecord writes a·sin²t from t = 0 to 8, after a column that is not wanted.
func saveRecord(t *testing.T, path string, a float64) {
	t.Helper()
	var text strings.Builder
	text.WriteString("time,other,gauge\n")
	for i := range 401 {
		fmt.Fprintf(&text, "%v,7,%v\n", float64(i)/50, a*math.Pow(math.Sin(float64(i)/50), 2))
	}
	saveText(t, path, text.String())
}

func TestAValueAtAnEndFillsATankAtRest(t *testing.T) {
	t.Chdir(t.TempDir())
	saveRecord(t, "a.csv", 2)
	for flags, want := range map[string]float64{
		"--left 0.5":                                 4 * 0.5,
		"--left a*sin(t)^2 --param a=2":              4 - math.Sin(8)/2,
		"--left a.csv --columns time,gauge":          4 - math.Sin(8)/2,
		"--left a.csv --columns gauge --from 3.1416": 4 - math.Pi - math.Sin(8)/2,
	} {
		s := solved(t, tankFlags+"--until 4 "+flags)
		if math.Abs(s.MassFromLeft/want-1) > 0.02 || math.Abs(s.I1-s.MassFromLeft-s.MassFromRight) > 1e-12 || s.MassFromSources != 0 {
			t.Errorf("%s gives %+v, want the mass %v from the left", flags, s, want)
		}
	}
}

func TestTheFurtherTermsFollowTheory(t *testing.T) {
	const ring = "--alpha 0 --beta 0 --gamma 0 --delta 0 --xmin 0 --xmax 6.283185307179586 --cells 32 --until 1 --dt 0.01 --method fourier "
	// u′ = f − ru from rest.
	if s := solved(t, ring+"--forcing f --param f=3 --damping 2"); math.Abs(s.MassFromSources-3*math.Pi*(1-math.Exp(-2))) > 1e-6 {
		t.Errorf("the sources gave %v", s.MassFromSources)
	}
	// The parameter k is the state's, and the variable k the symbol's.
	s := solved(t, ring+"--formula cos(k*x) --param k=1,c=0.5 --viscosity 0.1 --decay c*k --phase-speed 2*c*k")
	if math.Abs(s.Peak-math.Exp(-0.6)) > 1e-4 || math.Abs(s.PeakX-1) > 1e-3 {
		t.Errorf("the crest is %v at %v, want exp(−0.6) at 1", s.Peak, s.PeakX)
	}
	// mKdV's wave has the height √(6c/μ).
	s = solved(t, "--alpha 0 --beta 0 --gamma 0 --delta 1 --cubic 6 --xmin -20 --xmax 20 --cells 400 --method fourier --soliton 1@0 --until 1")
	if math.Abs(s.Peak-1) > 1e-4 || s.ErrorL2 == nil || *s.ErrorL2 > 1e-4 {
		t.Errorf("mKdV's wave gives %+v", s)
	}
}

func TestATankContinuesWithNothingToSetAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	saveRecord(t, "a.csv", 1)
	saveRecord(t, "b.csv", 2)
	const tank = tankFlags + "--left a.csv --columns gauge --dt 0.01 --viscosity 0.01 --forcing exp(-x)*t "
	solved(t, tank+"--until 2 --out first.npz")
	want := solved(t, tank+"--until 4")
	for _, again := range []string{"", tank} {
		// The longer run expects taller waves, which shifts its layer and the ε of WENO.
		if got := solved(t, again+"--initial first.npz --until 4"); math.Abs(got.I2-want.I2) > 1e-6 || math.Abs(got.MassFromLeft-want.MassFromLeft) > 1e-6 {
			t.Errorf("continued with %q it ends with %+v, want %+v", again, got, want)
		}
	}
	for _, change := range []string{"--left b.csv --columns gauge", "--right 0", "--viscosity 0", "--forcing t", "--cubic 1", "--damping 1", "--decay k", "--from 1"} {
		_, _, err := callWith(t.Context(), solveCommand(), "--initial first.npz --until 4 "+change)
		if err == nil || !strings.Contains(err.Error(), strings.Fields(change)[0]+" differs") {
			t.Errorf("%s gives %v", change, err)
		}
	}
}

func TestMistakesAtTheEndsAreRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	saveRecord(t, "a.csv", 1)
	saveRecord(t, "t", 1)
	saveRecord(t, "2", 1)
	for flags, want := range map[string]string{
		"--left gauge.csv":                         "cannot find the record gauge.csv",
		"--left opne":                              "not open, a number, a file that exists or a formula in t",
		"--left sin(x)":                            `unknown name "x"`,
		"--left t":                                 "write ./t for the file",
		"--left 2":                                 "write ./2 for the file",
		"--left a.csv --param a=1":                 "no formula has the parameter a",
		"--left a.csv --columns 3 --out a.csv":     "would replace the left end's record",
		"--left a.csv --columns 3 --until 9":       "covers t from 0 to 8",
		"--left a.csv --initial t --spacing 0,0.1": "both the profile's x and the record's t",
		"--left 1 --columns 1,2":                   "describes a profile or a record",
		"--left open":                              "needs --soliton or --formula or --initial",
		"--formula 0":                              "needs --left",
		"--left 1 --forcing x --forcing t":         "given twice",
		"--left 1 --decay x":                       "--decay: cannot read",
	} {
		if _, _, err := callWith(t.Context(), solveCommand(), tankFlags+"--until 1 "+flags); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", flags, err, want)
		}
	}
	if got, want := solved(t, tankFlags+"--until 1 --columns 3 --left ./t"), solved(t, tankFlags+"--until 1 --columns 3 --left a.csv"); got.I2 != want.I2 {
		t.Errorf("./t gives %v, and the same record under another name %v", got.I2, want.I2)
	}
}

func TestSweepVariesEndsAndTerms(t *testing.T) {
	t.Chdir(t.TempDir())
	saveRecord(t, "a.csv", 1)
	const flags = tankFlags + "--until 1 --left 0,0.1,0.2,0.3,a.csv,min(t,a) --param a=0.5 --columns gauge --forcing 0,1,max(x,t) --damping 0.1"
	table, _ := swept(t, flags)
	if left, forcing := table.Col("left").Records(), table.Col("forcing").Records(); len(left) != 18 || left[17] != "min(t,a)" || forcing[17] != "max(x,t)" {
		t.Fatalf("the table is %v", table)
	}
	want := solved(t, tankFlags+"--until 1 --left min(t,0.5) --forcing max(x,t) --damping 0.1")
	if got := table.Col("mass_from_sources").Float()[17]; got != want.MassFromSources {
		t.Errorf("the sources gave %v, and in solve %v", got, want.MassFromSources)
	}
	saveRecord(t, "a.csv", 2)
	if _, runs := swept(t, flags); runs != 3 {
		t.Errorf("another record solved %d runs, want 3", runs)
	}
	if err := os.Rename("a.csv", "b #1.csv"); err != nil {
		t.Fatal(err)
	}
	if _, runs := swept(t, tankFlags+"--until 1 --columns gauge --forcing 0 --damping 0.1", "--left", "b #1.csv,b #1.csv"); runs != 0 {
		t.Errorf("the same record under another name solved %d runs", runs)
	}
}
