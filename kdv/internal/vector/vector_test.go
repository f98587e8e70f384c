package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/lanes"
)

var (
	language = expr.Language{Variables: []string{"a", "b", "c", "d", "e"}, Results: []string{"east", "west"}}
	sources  = []Source{{0, -4}, {0, 0}, {0, 3}, {1, 0}, {2, 0}}
)

// run evaluates a formula on some rows of eighths. Its results overwrite the inputs e and d, as a limiter's
// do. It calls check with each place's variables and results.
func run(f *expr.Formula, set kernel.Set, r *rand.Rand, check func(variables, got []float64)) (native bool) {
	a := kernel.Args{Rows: 1 + r.IntN(2*tileRows)}
	for i := range 3 {
		a.In[i] = lanes.NewStrip(a.Rows)
		for k := range a.In[i].Data {
			a.In[i].Data[k] = float64(r.IntN(33)-16) / 8
		}
	}
	a.Out = [2]lanes.Strip{a.In[2], a.In[1]}
	variables := make([][]float64, (a.Rows+1)*lanes.Width)
	for k := range variables {
		for _, s := range sources {
			variables[k] = append(variables[k], a.In[s.Input].Values(s.Row, a.Rows+1)[k])
		}
	}
	routine := Compile(f, sources, set)
	defer routine.Close()
	routine.Pass(&a)
	for k, v := range variables {
		got := []float64{a.Out[0].Values(0, a.Rows+1)[k], a.Out[1].Values(0, a.Rows+1)[k]}
		if k < a.Rows*lanes.Width {
			check(v, got[:len(f.Results)])
		} else if got[0] != v[4] || got[1] != v[3] {
			panic("the routine wrote beyond its rows")
		}
	}
	return routine.code != nil
}

func agree(t *testing.T, text string, r *rand.Rand, tolerance float64, wantNative bool) {
	t.Helper()
	f, err := language.Parse(text)
	if err != nil {
		t.Fatalf("%.200s: %v", text, err)
	}
	want := make([]float64, len(f.Results))
	for _, set := range kernel.Available() {
		native := run(f, set, r, func(variables, got []float64) {
			f.Eval(want, variables)
			for i := range want {
				if got[i] != want[i] && !(math.Abs(got[i]-want[i]) <= tolerance) && (!math.IsNaN(got[i]) || !math.IsNaN(want[i])) {
					t.Fatalf("%s: %s at %v is %v, want %v", set.Name, text, variables, got, want)
				}
			}
		})
		if (runtime.GOOS == "linux" || runtime.GOOS == "darwin") && native != (wantNative && set.Name != "go") {
			t.Fatalf("%s: that %s runs as machine code is %v", set.Name, text, native)
		}
	}
}

func TestEachOperationAgreesWithTheScalarOne(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{
		"1", "a", "east = d; west = e", "east = e; west = e", "a/b", "a/3", "sqrt(a)", "a^-2.5", "sign(sqrt(a) - 1)", "a/b < c/d", "a/b != 1",
		"min(sqrt(a), 1)", "max(b, sqrt(a))", "min(sqrt(a), sqrt(b))", "max(a/b, c/d)", "max(0/0, a)", "if(sqrt(a), b, c)", "if(a < 0, 0, sqrt(a))",
		"exp(a) + b", "floor(a)*tanh(b)", "min(log(a), log(b))", "east = sin(e*1e15); west = cos(d)", "sin(exp(20*a))*0 + cos(cos(e))",
	} {
		agree(t, text, r, 1e-13, true)
	}
	for _, text := range []string{"erf(a) + b", "abs(a)^b", "sin(a)*atan(b)"} {
		agree(t, text, r, 1e-15, false)
	}
	agree(t, "sqrt((a*0.1)*(a*0.7) - (abs(a)*0.1)*(abs(a)*0.7))", r, 0, true)
}

// randomFormula keeps up to 80 values alive, which is more than there are registers. Its products have a
// variable or a small number as a factor, and its values stay short, so that no operation rounds.
func randomFormula(r *rand.Rand) string {
	forms := []string{
		"A + B", "A - B", "-A", "A*v + B", "A - v*B", "A*v - B", "v*v + v", "A/2 + v*B", "v*A - 3", "abs(A)", "sign(A)", "min(A, B)", "max(A, 1.5)",
		"copysign(A, v)", "if(A < B, C, v)", "if(A, 0, B)", "if(A >= v or B == 0, C, 0)", "(A != B and C) + 2",
	}
	names, products := append([]string{}, language.Variables...), map[string]int{}
	var text strings.Builder
	for i := range 1 + r.IntN([]int{4, 20, 80}[r.IntN(3)]) {
		name, form := fmt.Sprint("t", i), forms[r.IntN(len(forms))]
		fmt.Fprint(&text, name, " = ")
		for _, c := range form {
			word := string(c)
			if c == 'v' {
				word = names[r.IntN(5)]
			} else if 'A' <= c && c <= 'C' {
				if word = names[r.IntN(len(names))]; products[word] > 4 {
					word = "a"
				}
				products[name] = max(products[name], products[word]+1)
			}
			text.WriteString(word)
		}
		text.WriteString(";")
		names = append(names, name)
	}
	r.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return text.String() + "west = " + names[0] + "; east = " + strings.Join(names[r.IntN(len(names)):], " - ")
}

func TestRandomFormulasAgreeWithTheScalarOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 600 {
		agree(t, randomFormula(r), r, 0, true)
	}
}

// An instruction of NEON reaches 511 rows of constants.
func TestAFormulaWithManyConstants(t *testing.T) {
	var text strings.Builder
	for i := range 600 {
		fmt.Fprintf(&text, "abs(a - %d) + ", i)
	}
	agree(t, text.String()+"b", rand.New(rand.NewPCG(1, 2)), 0, true)
}

func FuzzCompile(f *testing.F) {
	f.Add(uint64(1), uint64(2))
	f.Fuzz(func(t *testing.T, first, second uint64) {
		r := rand.New(rand.NewPCG(first, second))
		agree(t, randomFormula(r), r, 0, true)
	})
}
