package course

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/notebooks"
)

// shown returns what a check prints outside a notebook.
func shown(t *testing.T, check func()) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "shown"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	original := os.Stdout
	os.Stdout = file
	defer func() { os.Stdout = original }()
	check()
	text, err := os.ReadFile(file.Name())
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// A student writes the m-scheme, and slips where told to.
type student struct{ slip string }

func (s student) unless(slip string, right, wrong float64) float64 {
	if s.slip == slip {
		return wrong
	}
	return right
}

func cell(u []float64, i int) float64 { return u[(i+len(u))%len(u)] }

func (s student) flux(eq kdv.Equation, u []float64, i int, dx float64) float64 {
	if s.slip == "seam" {
		_ = u[i-1]
	}
	w := func(j int) float64 {
		return (cell(u, j+1) - 2*cell(u, j) + cell(u, j-1)) / s.unless("brackets", dx*dx, 1)
	}
	left, right := cell(u, i), cell(u, i+1)
	return s.unless("mean", eq.Flux((left+right)/2), (eq.Flux(left)+eq.Flux(right))/2) + eq.Delta*(w(i)+w(i+1))/2
}

func (s student) rate(eq kdv.Equation, u []float64, dx float64) []float64 {
	b, r := make([]float64, len(u)), make([]float64, len(u))
	for i := range u {
		b[i] = s.unless("sign", -1, 1) * (s.flux(eq, u, i, dx) - s.flux(eq, u, i-1, dx)) / dx
	}
	g := s.unless("gamma", eq.Gamma, 0) / (dx * dx)
	for range 110 {
		for i := range r {
			r[i] = (b[i] + g*(cell(r, i-1)+cell(r, i+1))) / (1 + 2*g)
		}
	}
	return r
}

func (s student) step(eq kdv.Equation, u []float64, dx, dt float64) []float64 {
	v := slices.Clone(u)
	if s.slip == "alias" {
		v = u
	}
	for _, w := range []float64{1, s.unless("whole", 1.0/4, 0), s.unless("whole", 2.0/3, 0)} {
		r := s.rate(eq, v, dx)
		for i := range v {
			v[i] = (1-w)*u[i] + w*(v[i]+dt*r[i])
		}
	}
	return v
}

// wavemaker hands in the right answer to exercise 5.6, with one change.
func wavemaker(change func(*kdv.Problem)) func() {
	p := kdv.Problem{
		Equation: water, Domain: kdv.Domain{Max: 100}, Initial: kdv.Formula("0"),
		Left: kdv.Formula("0.2*sech(sqrt(0.15)*1.1*(t - 30))^2"), Right: kdv.Open, Until: 100,
	}
	change(&p)
	return func() { CheckWavemaker(func() kdv.Problem { return p }) }
}

// The solutions show that each check accepts a right answer. These are the wrong ones.
func TestMistakesGetTheirOwnHints(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	t.Setenv("KDVLAB_STRICT", "")
	nan := math.NaN()
	for want, check := range map[string]func(){
		"β is missing":        func() { CheckBreakingTime(func(_, a, w float64) float64 { return math.Sqrt(math.E/2) * w / a }) },
		"not exact":           func() { CheckBreakingTime(func(b, a, w float64) float64 { return 1.166 * w / (a * b) }) },
		"you get NaN":         func() { CheckPhaseSpeed(func(kdv.Equation, float64) float64 { return nan }) },
		"the frequency":       func() { CheckPhaseSpeed(func(eq kdv.Equation, k float64) float64 { return k * eq.PhaseSpeed(k) }) },
		"the half is missing": func() { CheckBalance(func(b, a, k float64) float64 { return b * a / (6 * k * k) }) },
		"write 50.0/40":       func() { CheckArrival(0) },
		"reached x = 43.3":    func() { CheckArrival(0.25) },
		"α carries":           func() { CheckArrival(3.75) },

		"value at the centre": func() { CheckCellAverage(func(k, a, b float64) float64 { return sech2(k * (a + b) / 2) }) },
		"flux of the mean":    func() { CheckFaceFlux(student{"mean"}.flux) },
		"with the brackets":   func() { CheckFaceFlux(student{"brackets"}.flux) },
		"wraps round":         func() { CheckFaceFlux(student{"seam"}.flux) },
		"The sign is wrong":   func() { CheckRate(student{"sign"}.rate) },
		"through spread":      func() { CheckRate(student{"gamma"}.rate) },
		"you return 0 rates":  func() { CheckRate(func(kdv.Equation, []float64, float64) []float64 { return nil }) },
		"same numbers":        func() { CheckStep(student{"alias"}.step) },
		"quotient of whole":   func() { CheckStep(student{"whole"}.step) },

		"Add their sizes":    func() { CheckVariation(func([]float64) float64 { return 0 }) },
		"index out of range": func() { CheckVariation(func(u []float64) float64 { return u[len(u)] }) },
		"φ must be 0":        func() { CheckLimiter(kdv.VanAlbada.Phi) },
		"φ must be 1":        func() { CheckLimiter(func(float64) float64 { return 0 }) },
		"above min(2θ, 2)":   func() { CheckLimiter(func(theta float64) float64 { return max(0, theta) }) },
		"it is Van Leer":     func() { CheckLimiter(kdv.VanLeer.Phi) },
		"TVD2's slope":       func() { CheckUNOSlope(func([5]float64) float64 { return 0 }) },
		"Parabolas come out": func() { CheckUNOSlope(func(u [5]float64) float64 { return (u[3] - u[1]) / 2 }) },
		"only if Δx is halved": func() {
			CheckOrder(func(_, e1, _, e2 float64) float64 { return math.Log2(e1 / e2) })
		},

		"of second order":      func() { CheckGain(func(z complex128) float64 { return cmplx.Abs(1 + z + z*z/2) }) },
		"Δx³, not Δx²":         func() { CheckStepLimit(func(delta, dx float64) float64 { return 2 * dx * dx / (3 * delta) }) },
		"changes sign":         func() { CheckImplicitGain(func(a, d complex128) float64 { return cmplx.Abs((1 + a) / (1 + d)) }) },
		"No explicit step":     func() { CheckBudget(kdv.SSPRK3, 0.04) },
		"take 125000 steps":    func() { CheckBudget(kdv.SSPRK3, 8e-5) },
		"is not yet accurate":  func() { CheckBudget(kdv.ARS343, 0.25) },
		"than both their":      func() { CheckCrestCount(func([]float64) int { return 1 }) },
		"twice as high":        func() { CheckBoreSpeed(func(h, s float64) float64 { return math.Sqrt(9.81*h) * (1 + s/(2*h)) }) },
		"Add that back":        func() { CheckTankUnits(func(_, d, _ float64) (float64, float64) { return d * math.Sqrt(0.1/9.81), 0 }) },
		"Match that term":      func() { CheckBestDispersion(1, 1) },
		"term in k² is right.": func() { CheckBestDispersion(1.0/6, 0) },
		"to three decimals":    func() { CheckBestDispersion(0.32, -0.15) },
		"MinMod by only 0.000": func() { CheckLimiter(func(theta float64) float64 { return max(0, min(1.001*theta, 1)) }) },

		"you find 0 solitons":          func() { CheckSolitonHeights(func(kdv.Equation, float64, float64) []float64 { return nil }) },
		"the tallest soliton":          func() { CheckSolitonHeights(func(kdv.Equation, float64, float64) []float64 { return []float64{1, 2} }) },
		"solves the quadratic":         func() { CheckSolitonHeights(func(_ kdv.Equation, a, _ float64) []float64 { return []float64{a} }) },
		"Use the equation water":       wavemaker(func(p *kdv.Problem) { p.Equation.Delta = 0 }),
		"Give the Domain":              wavemaker(func(p *kdv.Problem) { p.Domain = kdv.Domain{} }),
		"no further terms":             wavemaker(func(p *kdv.Problem) { p.Viscosity = 1 }),
		"needs a wavemaker":            wavemaker(func(p *kdv.Problem) { p.Left = kdv.Open }),
		"would reflect":                wavemaker(func(p *kdv.Problem) { p.Right = kdv.Fixed(0) }),
		"must start at rest":           wavemaker(func(p *kdv.Problem) { p.Initial = kdv.Solitary{Speed: 1.1, Centre: 20} }),
		"could not be solved":          wavemaker(func(p *kdv.Problem) { p.Left = kdv.Formula("sech(x)") }),
		"hardly moves":                 wavemaker(func(p *kdv.Problem) { p.Left = kdv.Fixed(0) }),
		"passes the gauge at t = 75.0": wavemaker(func(p *kdv.Problem) { p.Left = kdv.Formula("0.2*sech(sqrt(0.15)*1.1*(t - 25))^2") }),
		"holds the product kc":         wavemaker(func(p *kdv.Problem) { p.Left = kdv.Formula("0.2*sech(sqrt(0.15)*(t - 30))^2") }),

		"must use eq and dx": func() {
			CheckFaceFlux(func(eq kdv.Equation, u []float64, i int, dx float64) float64 {
				eq.Alpha = 1
				return student{}.flux(eq, u, i, dx)
			})
		},
		"opposite signs is 0": func() {
			smaller := func(a, b float64) float64 {
				if math.Abs(a) < math.Abs(b) {
					return a
				}
				return b
			}
			CheckUNOSlope(func(u [5]float64) float64 {
				bend := func(i int) float64 { return u[i+1] - 2*u[i] + u[i-1] }
				return smaller(u[2]-u[1]+smaller(bend(1), bend(2))/2, u[3]-u[2]-smaller(bend(2), bend(3))/2)
			})
		},
		"on both sides": func() {
			CheckCrestCount(func(u []float64) (count int) {
				for i := range u {
					if u[i] > cell(u, i-1) && u[i] >= cell(u, i+1) {
						count++
					}
				}
				return count
			})
		},

		"of the level on the left": func() { CheckShockSpeed(func(eq kdv.Equation, l, _ float64) float64 { return eq.Speed(l) }) },
		"Cancel the factor": func() {
			CheckShockSpeed(func(eq kdv.Equation, l, r float64) float64 { return (eq.Flux(l) - eq.Flux(r)) / (l - r) })
		},
		"keeps an expansion shock": func() { CheckRiemannSolution(asShock) },
		"With a negative β": func() {
			CheckRiemannSolution(func(eq kdv.Equation, l, r, xi float64) float64 {
				if l > r {
					return asShock(eq, l, r, xi)
				}
				return max(l, min((xi-eq.Alpha)/eq.Beta, r))
			})
		},
		"That is the flux CF": func() {
			CheckGodunovFlux(func(eq kdv.Equation, l, r float64) float64 { return eq.Flux(asShock(eq, l, r, 0)) })
		},
		"Return F of it": func() {
			CheckGodunovFlux(func(eq kdv.Equation, l, r float64) float64 { return entropySolution(eq, l, r, 0) })
		},
		"half the jump": func() { CheckCriticalViscosity(func(b, d, h float64) float64 { return math.Sqrt(4 * b * d * h) }) },
	} {
		if text := shown(t, check); !strings.Contains(text, "is not right yet") || !strings.Contains(text, want) {
			t.Errorf("want the hint %q, got %s", want, text)
		}
	}
}

func TestAHintDoesNotBlameAnotherMistake(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	t.Setenv("KDVLAB_STRICT", "")
	const whole, timing = "quotient of whole", "Count back"
	paddle := func(f kdv.Formula) func() { return wavemaker(func(p *kdv.Problem) { p.Left = f }) }
	shock := func(mean func(a, b float64) float64) func() {
		return func() { CheckShockSpeed(func(eq kdv.Equation, l, r float64) float64 { return eq.Speed(mean(l, r)) }) }
	}
	half := float64(1 / 2) //nolint:staticcheck // the student's mistake
	for i, c := range []struct {
		check          func()
		want, unwanted string
	}{
		{paddle("0.2*sech(0.15*1.1*(t - 30))^2"), "square root", timing},
		{paddle("0.2*sech(0.1*(t - 30))^2"), "holds the product kc", timing},
		{paddle("0.4*sech(sqrt(0.15)*1.1*(t - 30))^2"), "holds the product kc", timing},
		{paddle("0.2*sech(sqrt(0.15)*1.1*(t - 30.3))^2"), timing, "product"},
		{func() {
			CheckBoreSpeed(func(h, d float64) float64 { a := math.Sqrt(9.81 * h); return a + 3/2*a/h*2*d/3 })
		}, whole, "twice"},
		{func() { CheckBestDispersion(19./60, half-19./60) }, whole, "k⁴"},
		{func() { CheckBestDispersion(0, 1./6) }, whole, "Match"},
		{func() { CheckBestDispersion(1./6, 0) }, "k⁴", whole},
		{shock(func(a, b float64) float64 { return a + b/2 }), "needs brackets", whole},
		{shock(func(a, b float64) float64 { return a * b }), "Divide the jump", whole},
		{shock(func(a, b float64) float64 { return half * (a + b) }), whole, "brackets"},
		{func() { CheckLimiter(func(t float64) float64 { return min(math.Sqrt(t), 2*t, 2) }) }, "of a negative number", "division"},
		{func() { CheckLimiter(func(t float64) float64 { return (t + math.Abs(t)) / (1 + t) }) }, "division by zero", "negative"},
		{func() {
			CheckBreakingTime(func(b, a, w float64) float64 { return w / (b * a * math.Sqrt2 * math.Exp(-half)) })
		}, whole, "second derivative"},
		{func() { CheckCriticalViscosity(func(b, d, h float64) float64 { return math.Pow(2*b*d*h, half) }) }, whole, "roots"},
	} {
		if text := shown(t, c.check); !strings.Contains(text, c.want) || strings.Contains(text, c.unwanted) {
			t.Errorf("mistake %d: want %q and not %q, got %s", i, c.want, c.unwanted, text)
		}
	}
}

func TestAHandWrittenSchemeMatchesTheLibrary(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	t.Setenv("KDVLAB_STRICT", "")
	text := shown(t, func() { CheckFaceFlux(student{}.flux); CheckRate(student{}.rate); CheckStep(student{}.step) })
	if strings.Count(text, "is right.") != 3 {
		t.Error(text)
	}
}

func TestOtherRightAnswersPass(t *testing.T) {
	t.Setenv("KDVLAB_STORE", t.TempDir())
	t.Setenv("KDVLAB_STRICT", "")
	for name, check := range map[string]func(){
		"three decimals":   func() { CheckBestDispersion(0.317, -0.15) },
		"Koren's limiter":  func() { CheckLimiter(kdv.Koren.Phi) },
		"a rounded paddle": wavemaker(func(p *kdv.Problem) { p.Left = kdv.Formula("0.2*sech(0.43*(t - 30))^2") }),
		"Godunov's flux as the extreme of F between the two values": func() {
			CheckGodunovFlux(func(eq kdv.Equation, left, right float64) float64 {
				sonic := max(min(left, right), min(-eq.Alpha/eq.Beta, max(left, right)))
				if left < right {
					return min(eq.Flux(left), eq.Flux(sonic), eq.Flux(right))
				}
				return max(eq.Flux(left), eq.Flux(sonic), eq.Flux(right))
			})
		},
	} {
		if text := shown(t, check); !strings.Contains(text, "is right.") {
			t.Errorf("%s: %s", name, text)
		}
	}
}

func TestTankRecordsAreDrawnFromANamedFolder(t *testing.T) {
	root := t.TempDir()
	t.Setenv("KDVLAB_STORE", t.TempDir())
	t.Setenv("KDVLAB_SOURCE", root)
	if err := os.Mkdir(filepath.Join(root, "records"), 0o755); err != nil {
		t.Fatal(err)
	}
	for _, gauge := range "ab" {
		name := filepath.Join(root, "records", fmt.Sprintf("Fig2%cFixed.out", gauge))
		if err := os.WriteFile(name, []byte("0\t0.01\r\n5\t-0.05\r\n9\t0.02"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	run := notebooks.Solve(kdv.SmallWave(), kdv.Scheme{}, kdv.Settings{Dx: 0.5, Gauges: []float64{0, 50}})
	for _, folder := range []string{"", "records", filepath.Join(root, "records")} {
		path := filepath.Join(t.TempDir(), "records.svg")
		if err := TankRecords(run, folder).Save(path); err != nil {
			t.Fatal(err)
		}
		if svg, _ := os.ReadFile(path); strings.Contains(string(svg), "their record") != (folder != "") || !strings.Contains(string(svg), "trough measured") {
			t.Errorf("with the folder %q, the legend is wrong about measurements", folder)
		}
	}
}
