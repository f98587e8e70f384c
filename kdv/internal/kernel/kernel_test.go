package kernel

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/lanes"
)

// direct calls a formula as it is written.
type direct struct {
	upwards bool
	outputs int
	call    func(k *formula.Constants, s *formula.State, table formula.Table, in []formula.Field, out []float64)
}

func (d direct) run(a *Args) {
	for lane := range lanes.Width {
		var s formula.State
		for part := range s {
			s[part] = a.State[part][lane]
		}
		for row := range a.Rows {
			if d.upwards {
				row = a.Rows - 1 - row
			}
			var in []formula.Field
			for _, strip := range a.In {
				in = append(in, func(i int) float64 { return strip.Values(row+i, 1)[lane] })
			}
			out := make([]float64, d.outputs)
			d.call(a.K, &s, func(i int) float64 { return a.Table.Data[a.Table.Origin+row+i] }, in, out)
			for i, v := range out {
				a.Out[i].Values(row, 1)[lane] = v
			}
		}
		for part := range s {
			a.State[part][lane] = s[part]
		}
	}
}

// randomArgs draws every argument. Rounding to a few levels makes flat stretches and ties.
func randomArgs(seed uint64, rows int, levels float64) *Args {
	random := rand.New(rand.NewPCG(seed, 1))
	fill := func(values []float64, low, high float64) {
		for i := range values {
			values[i] = low + (high-low)*random.Float64()
		}
	}
	a := &Args{Rows: rows, K: new(formula.Constants), State: new(State), Table: Table{make([]float64, rows+8), 4}}
	fill(unsafe.Slice(&a.K.Alpha, unsafe.Sizeof(*a.K)/8), 0.1, 0.3)
	a.K.Beta = 2
	fill(a.Table.Data, -1, 1)
	for part := range a.State {
		fill(a.State[part][:], -1, 1)
	}
	for i := range a.In {
		a.In[i] = lanes.NewStrip(rows)
		fill(a.In[i].Data, -1, 1)
		for j, v := range a.In[i].Data {
			a.In[i].Data[j] = math.Round(v*levels) / levels
		}
	}
	for i := range a.Out {
		a.Out[i] = lanes.NewStrip(rows)
	}
	return a
}

func (a *Args) results() []float64 {
	all := slices.Concat(a.Out[0].Data, a.Out[1].Data)
	for _, row := range a.State {
		all = append(all, row[:]...)
	}
	return all
}

func TestEveryPassMatchesItsFormula(t *testing.T) {
	for _, set := range Available() {
		t.Run(set.Name, func(t *testing.T) {
			passes := set.Passes()
			if len(passes) != len(formulas) {
				t.Fatalf("%d passes for %d formulas", len(passes), len(formulas))
			}
			for name, f := range formulas {
				for seed, c := range []struct {
					rows   int
					levels float64
				}{{1, 1e9}, {2, 1e9}, {13, 1e9}, {13, 1}} {
					want, got := randomArgs(uint64(seed), c.rows, c.levels), randomArgs(uint64(seed), c.rows, c.levels)
					f.run(want)
					passes.Get(name)(got)
					if !slices.EqualFunc(got.results(), want.results(), func(x, y float64) bool { return math.Abs(x-y) < max(1e-13, 1e-15*math.Abs(y)) }) {
						t.Errorf("%s differs from its formula on %+v", name, c)
					}
				}
			}
		})
	}
}

func BenchmarkPass(b *testing.B) {
	const rows = 48
	for _, set := range Available() {
		passes := set.Passes()
		for _, name := range slices.Sorted(maps.Keys(passes)) {
			b.Run(set.Name+"/"+name, func(b *testing.B) {
				a, pass := randomArgs(1, rows, 1e9), passes[name]
				for _, strip := range a.In {
					for i := range strip.Data {
						strip.Data[i] = math.Sin(float64(i/lanes.Width+i%lanes.Width*rows) / 40)
					}
				}
				for b.Loop() {
					pass(a)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows*lanes.Width), "ns/cell")
			})
		}
	}
}
