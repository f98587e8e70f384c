package main

import (
	"math"
	"slices"
	"strings"
	"testing"
)

const (
	shortFlags = paperFlags + "--cells 200 --until 1 "
	// The generalised MinMod is MinMod for a = 1, and MC for a = 2.
	generalised = "general=max(0, min(a*r, (1 + r)/2, a))"
)

func TestAFormulaAddsToTheSolitons(t *testing.T) {
	wave := solved(t, waveFlags).I1
	if got := solved(t, waveFlags+"--param a=2,w=3", "--formula", "w = 1; a*exp(-(x/w)^2)").I1; math.Abs(got-wave-6*math.Sqrt(math.Pi)) > 1e-12 {
		t.Errorf("the hump adds the mass %v, want 6√π", got-wave)
	}
}

func TestARunWithFormulasContinuesWithNothingToSetAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	parts := []string{"--recon=tvd2", "--limiter", generalised, "--param=a=1.5", "--flux", "up=F(left)"}
	start := append([]string{"--formula", "exp(-x^2/9)"}, parts...)
	solved(t, shortFlags+"--out first.npz", start...)
	want := solved(t, shortFlags+"--until 2", start...)
	for _, again := range [][]string{nil, parts} {
		if got := solved(t, "--initial first.npz --until 2", again...); got.I2 != want.I2 || got.Amplitude != want.Amplitude {
			t.Errorf("continued with %q it ends with %+v, want %+v", again, got, want)
		}
	}
	if _, _, err := callWith(t.Context(), solveCommand(), "--initial first.npz --until 2 --param a=2", "--limiter", generalised); err == nil || !strings.Contains(err.Error(), "--limiter differs") {
		t.Errorf("another parameter gives %v", err)
	}
}

func TestMistakesInFormulasAreRefusedBeforeAnythingRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	for flags, want := range map[string]string{
		"--formula=exp(-y^2)":                `--formula: cannot read the formula: at column 6, "y^2)": unknown name "y": define it first, or use one of x, pi`,
		"--limiter=m=min(1,a*r)":             `--limiter: cannot read the formula of the limiter "m": at column 7`,
		"--limiter=max(0,r)":                 "or give a formula in r, written as NAME=FORMULA",
		"--limiter=if(r<=0,0,1)":             "as NAME=FORMULA",
		"--limiter==r":                       "has no name",
		"--flux=m=F(u)":                      "one of left, right, alpha, beta, mu, pi",
		"--recon=m=u[5]":                     "one of u[-4], u[-3]",
		"--formula=a*x --param=a=1,b=2":      "no formula has the parameter b",
		"--formula=b=x;b --param=b=2":        "no formula has the parameter b",
		"--formula=x --param=2":              "not NAME=VALUE",
		"--formula=a --param=a=x":            "not a finite number",
		"--flux=m=beta*left --param=beta=2":  "beta has a meaning already",
		"--recon=weno5 --param=p=1 --dt=0.1": "no formula has the parameter p",
	} {
		_, _, alone := callWith(t.Context(), solveCommand(), waveFlags+flags)
		_, _, swept := callWith(t.Context(), sweepCommand(), waveFlags+flags+" --out out")
		for _, err := range []error{alone, swept} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s gives %v, want %s", flags, err, want)
			}
		}
	}
	for flags, want := range map[string]string{"--formula=a --param=a=1,2": "kdvlab sweep", "--formula=1 --formula=2": "given twice"} {
		if _, _, err := callWith(t.Context(), solveCommand(), shortFlags+flags); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", flags, err, want)
		}
	}
}

func TestSweepVariesFormulasAndTheirParameters(t *testing.T) {
	t.Chdir(t.TempDir())
	const flags = shortFlags + "--recon tvd2 --dt 0.1 --param a=1,2 "
	lists := []string{"--formula", "max(0, 1 - x^2/25)^3", "--limiter", "minmod,mc," + generalised}
	table, _ := swept(t, flags, lists...)
	wantCells(t, table, "limiter", "minmod", "mc", generalised, generalised)
	a, i2 := table.Col("param_a").Float(), table.Col("i2").Float()
	if !math.IsNaN(a[0]) || !math.IsNaN(a[1]) || a[2] != 1 || a[3] != 2 || math.Abs(i2[2]-i2[0])+math.Abs(i2[3]-i2[1]) > 1e-12 || math.Abs(i2[1]-i2[0]) < 1e-4 {
		t.Errorf("a is %v, and I2 is %v", a, i2)
	}
	if label := loadRun(t, table.Col("file").Records()[3]).Label; label != "CF-TVD2 general (a = 2)" {
		t.Errorf("the last run is %q", label)
	}
	if _, runs := swept(t, flags+"--param a=1.5", lists...); runs != 1 {
		t.Errorf("one more value solved %d runs", runs)
	}
}

func TestAListKeepsAFormulasCommas(t *testing.T) {
	want := []string{"f(a, b) = a # first, second\nf(u[0], 1)", `"a, b"=1`, "", "mc"}
	if got := splitList(strings.Join(want, ", "), true); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAPrintedFormulaIsThePartItself(t *testing.T) {
	for _, s := range shippedFormulas {
		text, _, err := callWith(t.Context(), formulasCommand(), s.word)
		if err != nil {
			t.Fatal(err)
		}
		copied, shipped := solved(t, waveFlags, "--"+s.flag, "copy="+text), solved(t, waveFlags, "--"+s.flag, s.word)
		if copied.I2 != shipped.I2 || copied.I2 == solved(t, waveFlags).I2 {
			t.Errorf("%s ends with I2 = %v, and its copy with %v", s.word, shipped.I2, copied.I2)
		}
	}
}
