package kdv_test

import (
	"math"
	"testing"

	"example.com/kdvlab/kdv"
)

func errorOf(t *testing.T, p kdv.Problem, s kdv.Scheme, set kdv.Settings) float64 {
	t.Helper()
	norms, err := solve(t, p, s, set).Error(p.Until)
	if err != nil {
		t.Fatal(err)
	}
	return norms.L2
}

// The rates are those of two independent implementations, from Δx = 1 down.
func TestOrdersInSpace(t *testing.T) {
	long(t)
	for _, c := range []struct {
		scheme    kdv.Scheme
		ratio     float64
		rates     []float64
		tolerance float64
	}{
		// Limiters in Gˡᵐ amplify round-off, so its rates differ a little between processors.
		{kdv.Scheme{Dispersive: kdv.DispersiveReconstructed}, 0.5, []float64{1.909, 1.915, 1.966, 1.994, 1.991}, 0.02},
		{kdv.Scheme{Reconstruction: kdv.WENO3, Dispersive: kdv.DispersiveReconstructed}, 0.5, []float64{2.934, 2.567, 2.214, 2.053, 2.018}, 0.02},
		{kdv.Scheme{Reconstruction: kdv.WENO3}, 0.5, []float64{2.911, 2.946, 2.970, 2.984, 2.992}, 0.001},
		{kdv.Scheme{Reconstruction: kdv.WENO3, WENO: kdv.WENO{Power: 2}}, 0.5, []float64{2.781, 2.862, 2.920, 2.957, 2.978}, 0.001},
		{kdv.Scheme{Reconstruction: kdv.WENO5}, 0.125, []float64{4.8, 4.7, 4.3}, 0.05},
	} {
		t.Run(c.scheme.String(), func(t *testing.T) {
			t.Parallel()
			at := func(dx float64) float64 {
				return errorOf(t, kdv.SmallWave(), c.scheme, kdv.Settings{Dx: dx, Dt: c.ratio * dx})
			}
			dx, coarse := 1.0, at(1)
			for _, want := range c.rates {
				dx /= 2
				fine := at(dx)
				near(t, "rate", math.Log2(coarse/fine), want, c.tolerance)
				coarse = fine
			}
		})
	}
}

var (
	classical = kdv.NewStepper("RK4", kdv.Tableau{A: [][]float64{{}, {0.5}, {0, 0.5}, {0, 0, 1}}, B: []float64{1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}})
	// Butcher's fifth-order method has more fluxes in a stage than one Blend takes.
	fifth = kdv.NewStepper("RK5", kdv.Tableau{
		A: [][]float64{{}, {0.25}, {0.125, 0.125}, {0, -0.5, 1}, {3.0 / 16, 0, 0, 9.0 / 16}, {-3.0 / 7, 2.0 / 7, 12.0 / 7, -12.0 / 7, 8.0 / 7}},
		B: []float64{7.0 / 90, 0, 32.0 / 90, 12.0 / 90, 32.0 / 90, 7.0 / 90},
	})
	// Pareschi and Russo's SSP2(2,2,2) is implicit in its first stage.
	pareschiRusso = kdv.NewStepper("SSP2(2,2,2)", kdv.Tableau{
		A: [][]float64{{}, {1}}, B: []float64{0.5, 0.5},
		ImplicitA: [][]float64{{1 - 1/math.Sqrt2}, {math.Sqrt2 - 1, 1 - 1/math.Sqrt2}}, ImplicitB: []float64{0.5, 0.5},
	})
)

// misprinted is (3.23) as the paper prints it.
func misprinted() kdv.Stepper {
	g := (3 + math.Sqrt(3)) / 6
	return kdv.NewStepper("(3.23)", kdv.Tableau{
		A: [][]float64{{}, {g}, {1 - g, 2 * (1 - g)}}, B: []float64{0, 0.5, 0.5},
		ImplicitA: [][]float64{{g}, {1 - 2*g, g}}, ImplicitB: []float64{0.5, 0.5},
	})
}

func TestOrdersInTime(t *testing.T) {
	p := kdv.LargeWave()
	p.Domain, p.Until = kdv.Domain{Min: -40, Max: 40}, 4
	for stepper, want := range map[kdv.Stepper]int{
		kdv.SSPRK2: 2, kdv.SSPRK3: 3, kdv.ARS233: 3, kdv.ARS232: 2, kdv.ARS343: 3, kdv.ARS443: 3,
		kdv.SSPRK54: 4, kdv.ARK436: 4,
		classical: 4, fifth: 5, pareschiRusso: 2, misprinted(): 1,
	} {
		if got, err := stepper.Order(); got != want || err != nil {
			t.Errorf("%v meets the conditions of order %d (%v), want %d", stepper, got, err, want)
		}
		for _, s := range []kdv.Scheme{{Flux: kdv.Average}, {Flux: kdv.Average, Dispersive: kdv.DispersiveFourth, Elliptic: kdv.Compact}} {
			s.Stepper = stepper
			at := func(dt float64) *kdv.Solution { return solve(t, p, s, kdv.Settings{Dx: 0.5, Dt: dt}) }
			// Short enough for the leading term of the error to rule, and long enough to stay above round-off.
			dt := 0.0025 * float64(int(1)<<(want-1))
			middle := at(dt)
			coarse, _ := middle.Distance(p.Until, at(2*dt).Final())
			fine, _ := middle.Distance(p.Until, at(dt/2).Final())
			near(t, s.String(), math.Log2(coarse.L2/fine.L2), float64(want), 0.1)
		}
	}
}

// Relaxation keeps the order only if time is scaled too, and output times are then met exactly.
func TestRelaxedOrder(t *testing.T) {
	p := kdv.LargeWave()
	p.Until = 3.3
	at := func(s kdv.Scheme, dt float64) *kdv.Solution { return solve(t, p, s, kdv.Settings{Dx: 0.5, Dt: dt}) }
	want := at(kdv.Scheme{Flux: kdv.Conservative, Stepper: fifth}, 0.01).Final()
	coarse, _ := at(kdv.Scheme{Relax: true}, 0.04).Distance(p.Until, want)
	fine, _ := at(kdv.Scheme{Relax: true}, 0.02).Distance(p.Until, want)
	if rate := math.Log2(coarse.L2 / fine.L2); rate < 2.9 {
		t.Errorf("rate %v, want 3 or more", rate)
	}
}

func TestFourierReachesTenDigits(t *testing.T) {
	long(t)
	t.Parallel()
	p, fourier := kdv.LargeWave(), kdv.Scheme{Method: kdv.Fourier}
	near(t, "error", errorOf(t, p, fourier, kdv.Settings{Cells: 400}), 0, 1e-10)
	p.Until = 2
	near(t, "error on a prime grid, which takes another transform", errorOf(t, p, fourier, kdv.Settings{Cells: 401}), 0, 1e-10)
}

// The values are those of two independent implementations, for §4.2.
func TestInvariantsOfTheLargeWave(t *testing.T) {
	long(t)
	p := kdv.LargeWave()
	p.Until = 200
	for _, c := range []struct {
		scheme        kdv.Scheme
		i2, amplitude float64
	}{
		{kdv.Scheme{Flux: kdv.Average}, 13.951457, 1.499524},
		{kdv.Scheme{}, 13.942137, 1.499656},
		{kdv.Scheme{Reconstruction: kdv.WENO5}, 13.951433, 1.499694},
	} {
		h := solve(t, p, c.scheme, kdv.Settings{Dx: 0.1, Dt: 0.05}).History
		near(t, "first I2", h.I2[0], 13.952489, 1e-6)
		near(t, "I1", last(h.I1), 6*math.Sqrt(5), 1e-12)
		near(t, "I2", last(h.I2), c.i2, 1e-6)
		near(t, "amplitude", last(h.Amplitude), c.amplitude, 1e-6)
	}
}
