package study_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

func ExampleSolitonsOf() {
	solitons, err := study.SolitonsOf(kdv.Hump())
	if err != nil {
		panic(err)
	}
	fmt.Printf("heights %.4f\nspeeds %.4f\n", solitons.Heights, solitons.Speeds)
	// Output:
	// heights [18.0000 8.0000 2.0000]
	// speeds [36.0000 16.0000 4.0000]
}

func solitonsOf(t *testing.T, p kdv.Problem) study.Solitons {
	t.Helper()
	s, err := study.SolitonsOf(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// wantList compares within a share of the largest value that is wanted.
func wantList(t *testing.T, what string, got, want []float64, share float64) {
	t.Helper()
	largest := math.Inf(1)
	if len(got) != len(want) || !(floats.Distance(got, want, largest) <= share*floats.Norm(want, largest)) {
		t.Errorf("%s: got %.9g, want %.9g", what, got, want)
	}
}

func onTheLine(state kdv.Initial) kdv.Problem {
	return kdv.Problem{Equation: kdv.Equation{Beta: 6, Delta: 1}, Domain: kdv.Domain{Min: -30, Max: 30}, Initial: state}
}

// Pöschl and Teller's well s(s + 1)·sech²x has the bound states k = s, s − 1, …, as long as those are positive.
func TestSolitonsOfAHumpInAnyUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 5))
	size := func() float64 { return math.Pow(10, 6*random.Float64()-3) }
	for i, s := range []float64{0.05, 0.5, 1, 1.02, 2, 2.7, 3, 4.5, 6, 9.3, 0.3, 12} {
		eq := kdv.Equation{Alpha: random.NormFloat64(), Beta: size() * float64(1-i&2), Delta: size() * float64(1-2*(i&1))}
		width := size()
		height, centre := 6*eq.Delta/eq.Beta*s*(s+1)/(width*width), 100*width*random.NormFloat64()
		level := height * float64(i%3-1) * 5
		p := kdv.Problem{Equation: eq, Domain: kdv.Domain{Min: centre - 15*width, Max: centre + 25*width}, From: float64(i)}
		p.Initial = kdv.Func(func(x float64) float64 { return level + height/math.Pow(math.Cosh((x-centre)/width), 2) })
		var k, heights, speeds []float64
		for n := s; n > 0; n-- {
			k, heights = append(k, n/width), append(heights, 2*height*n*n/(s*(s+1)))
			speeds = append(speeds, eq.Alpha+eq.Beta*(level+2*height*n*n/(s*(s+1))/3))
		}
		got, name := solitonsOf(t, p), fmt.Sprintf("s = %v, %v", s, eq)
		wantList(t, name+": k", got.K, k, 1e-6)
		wantList(t, name+": heights", got.Heights, heights, 2e-6)
		wantList(t, name+": speeds", got.Speeds, speeds, 2e-6)
		wantList(t, name+": level", []float64{got.Level}, []float64{level}, 1e-9)
	}
}

// In a square well of the depth V and the width L, state n has qL = nπ + 2·atan(k/q), where q² = V − k².
func TestSolitonsOfABox(t *testing.T) {
	const depth, width = 5.0, 6.1
	got := solitonsOf(t, onTheLine(kdv.Formula("if(0.13 < x < 6.23, 5, 0)")))
	if want := int(math.Ceil(width * math.Sqrt(depth) / math.Pi)); len(got.K) != want {
		t.Fatalf("got %d solitons, want %d", len(got.K), want)
	}
	for n, k := range got.K {
		q := math.Sqrt(depth - k*k)
		if off := q*width - 2*math.Atan(k/q) - float64(n)*math.Pi; math.Abs(off) > 1e-4 {
			t.Errorf("k = %v misses the condition of state %d by %.2g", k, n, off)
		}
	}
}

func TestSolitonsOfOtherStates(t *testing.T) {
	for name, c := range map[string]struct {
		state kdv.Initial
		k     []float64
	}{
		"Hirota's, overlapping": {kdv.Solitons{{Speed: 4}, {Speed: 9, Centre: 1}, {Speed: 16, Centre: -1}}, []float64{2, 1.5, 1}},
		"twins far apart":       {kdv.Sum{kdv.Solitary{Speed: 16, Centre: -15}, kdv.Solitary{Speed: 16, Centre: 15}}, []float64{2, 2}},
		// Scarf's well (A(A + 1) − B²)·sech²x − B(2A + 1)·sech x·tanh x has k = A − n, here with A = 1.5 and B = 1.
		"a hump beside a dip": {kdv.Formula("2.75*sech(x)^2 - 4*sech(x)*tanh(x)"), []float64{1.5, 0.5}},
		"a dip":               {kdv.Formula("-12*sech(x)^2"), nil},
	} {
		p := onTheLine(c.state)
		wantList(t, name, solitonsOf(t, p).K, c.k, 1e-6)
		p.Left, p.Right = kdv.Open, kdv.Open
		wantList(t, name+", with open ends", solitonsOf(t, p).K, c.k, 1e-6)
	}
}

// measured samples 6·sech²x, which has k = 2 and 1, on a step and with noise of up to a share of its height.
func measured(noise, step float64, seed uint64) kdv.Problem {
	random := rand.New(rand.NewPCG(seed, 7))
	profile := kdv.Profile{X: floats.Span(make([]float64, 801), -20, 20)}
	for _, x := range profile.X {
		profile.U = append(profile.U, 6/math.Pow(math.Cosh(x), 2)+step*math.Tanh(x)+6*noise*(2*random.Float64()-1))
	}
	p := onTheLine(profile)
	p.Domain = kdv.Domain{Min: -20, Max: 20}
	return p
}

func TestNoiseMakesNoSolitonsAndCostsAboutItsOwnSize(t *testing.T) {
	for _, noise := range []float64{1e-4, 1e-3, 0.02} {
		for seed := range uint64(5) {
			const ofSampling = 3e-4
			wantList(t, fmt.Sprint("noise of ", noise), solitonsOf(t, measured(noise, 0, seed)).Heights, []float64{8, 2}, noise+ofSampling)
		}
	}
}

func TestACutOffTailLowersTheHeightsByTwiceItsValue(t *testing.T) {
	p := onTheLine(kdv.Formula("5*sech(x)^2"))
	p.Domain = kdv.Domain{Min: -6, Max: 6}
	s, tail, got := (math.Sqrt(21)-1)/2, 5/math.Pow(math.Cosh(6), 2), solitonsOf(t, p).Heights
	wantList(t, "the losses", floats.SubTo(make([]float64, 2), []float64{2 * s * s, 2 * (s - 1) * (s - 1)}, got), []float64{2 * tail, 2 * tail}, 0.05)
}

func TestALoneNarrowWaveIsFoundOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, k := range []float64{100, 3e3, 1e4, 3e4} {
		p := onTheLine(kdv.Formula(fmt.Sprintf("%v*sech(%v*(x - %v))^2", 2*k*k, k, 100*random.Float64())))
		p.Domain = kdv.Domain{Min: -1000, Max: 1000}
		if got, err := study.SolitonsOf(p); err == nil {
			wantList(t, fmt.Sprint(p.Initial), got.K, []float64{k}, 1e-4)
		} else if !strings.Contains(err.Error(), "more closely") {
			t.Errorf("%v: %v", p.Initial, err)
		}
	}
}

func BenchmarkSolitonsOfKdVShock(b *testing.B) {
	for b.Loop() {
		s, err := study.SolitonsOf(kdv.KdVShock())
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(s.K)), "solitons")
	}
}

func TestARunEndsWithThePredictedSolitons(t *testing.T) {
	p := kdv.Problem{
		Equation: kdv.Equation{Alpha: 0.5, Beta: 2, Delta: -0.5}, Domain: kdv.Domain{Min: -90, Max: 30},
		Initial: kdv.Formula("0.25 - 3*exp(-x^2/6)"), Until: 25,
	}
	want := solitonsOf(t, p)
	run, err := kdv.Solve(context.Background(), p, kdv.Scheme{Method: kdv.Fourier}, kdv.Settings{Cells: 512, Dt: 0.005})
	if err != nil {
		t.Fatal(err)
	}
	peaks, err := run.Peaks(p.Until, 1)
	if err != nil || len(peaks) != 2 {
		t.Fatalf("the run's peaks are %v (%v), and the prediction is %v", peaks, err, want)
	}
	wantList(t, "heights", []float64{peaks[0].Height - 0.25, peaks[1].Height - 0.25}, want.Heights[:2], 1e-3)

	p.Initial = kdv.Values(run.U[0])
	wantList(t, "from the run's cells", solitonsOf(t, p).Heights, want.Heights, 1e-4)
}

func TestSolitonsAreRefusedWhereTheTheoryFails(t *testing.T) {
	for want, change := range map[string]func(*kdv.Problem){
		"only for the KdV equation (γ = 0)": func(p *kdv.Problem) { p.Equation.Gamma = 1 },
		"make beta and delta non-zero":      func(p *kdv.Problem) { p.Equation.Delta = 0 },
		"lacks one of them":                 func(p *kdv.Problem) { p.Equation.Beta = 0 },
		"finite number":                     func(p *kdv.Problem) { p.Equation.Delta = math.NaN() },
		"viscosity":                         func(p *kdv.Problem) { p.Viscosity = 0.1 },
		"cubic":                             func(p *kdv.Problem) { p.Cubic = 1 },
		"on the whole line":                 func(p *kdv.Problem) { p.Left, p.Right = kdv.Fixed(0), kdv.Open },
		"give both the left and the right":  func(p *kdv.Problem) { p.Left = kdv.Open },
		"only one end is given":             func(p *kdv.Problem) { p.Right = kdv.Open },
		"no wave was found":                 func(p *kdv.Problem) { p.Initial = kdv.Formula("3") },
		"If this is noise":                  func(p *kdv.Problem) { *p = measured(0.1, 0, 1) },
		"one level on both sides: a step":   func(p *kdv.Problem) { *p = measured(0.001, 0.05, 1) },
		"no wider than its samples":         func(p *kdv.Problem) { *p = measured(0.01, 0, 1); p.Domain.Min, p.Domain.Max = -30, 30 },
		"fits the state more closely": func(p *kdv.Problem) {
			p.Initial, p.Domain = kdv.Formula("2e8*sech(1e4*(x-17.123))^2"), kdv.Domain{Min: -1000, Max: 1000}
		},
		"no initial state":                  func(p *kdv.Problem) { p.Initial = nil },
		"1 on the left and -1 on the right": func(p *kdv.Problem) { p.Initial = kdv.Formula("-tanh(x)") },
		"a periodic wave":                   func(p *kdv.Problem) { *p = kdv.ZabuskyKruskal() },
		"widen the domain":                  func(p *kdv.Problem) { p.Domain.Min = -3 },
		"at most 1000":                      func(p *kdv.Problem) { p.Equation.Delta = 5e-6 },
		"values do not resolve":             func(p *kdv.Problem) { p.Initial = kdv.Values{0, 0, 0, 0, 0, 9, 12, 0, 0, 0, 0, 0} },
	} {
		p := kdv.Hump()
		change(&p)
		if _, err := study.SolitonsOf(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want an error with %q, got %v", want, err)
		}
	}
}
