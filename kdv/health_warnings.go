package kdv

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/kdvlab/kdv/internal/burgers"
)

// A run warns beyond these sizes. docs/accuracy.md gives the rates of missed and of false warnings.
const (
	mostEnergyChange = 0.02
	mostPhaseError   = 0.06
	mostShortWaves   = 0.015
	mostShockError   = 0.1
	mostOvershoot    = 0.1
)

// Each warning about a whole run starts with one of these. A continuation drops them, and judges anew.
const (
	noLength        = "the run ends where it starts"
	lostEnergy      = "I₂ has fallen"
	gainedEnergy    = "I₂ has grown"
	lostResolution  = "the grid does not resolve the waves"
	lostPhase       = "the waves may be out of place"
	wrongShock      = "the solution is wrong at a shock or a fan"
	unconfirmed     = "the result may be wrong"
	expansionShock  = "the flux keeps an expansion shock"
	toleranceMissed = "the tolerance is not met"
	roughEstimate   = "the error estimate is uncertain"
	otherExact      = "the exact solution is not quite this problem's"
	onDemand        = "Settings.Verify would measure the error, and Settings.Tolerance in place of the grid would bound it"
	finiteVolumeFit = "use the finite volume method with the default flux and without relaxation"
)

func isVerdict(warning string) bool {
	return slices.ContainsFunc([]string{noLength, lostEnergy, gainedEnergy, lostResolution, lostPhase, wrongShock, unconfirmed, expansionShock, toleranceMissed, roughEstimate, otherExact},
		func(start string) bool { return strings.HasPrefix(warning, start) })
}

// Warnings with these words tell of a risk that is seen before the run. They are dropped if it turns out well.
const (
	tooNarrow       = "narrower than a few cells"
	feedsShortWaves = "can feed short waves"
	relaxesInVain   = "does not conserve I₂ in space"
)

// Warnings with these words blame the scheme. No grid or step mends that, so a tolerance would not be met.
const (
	noEntropyFix   = "has no entropy fix"
	hardlyDamps    = "this scheme has almost no dissipation"
	keepsFanShut   = "does not open a transonic rarefaction"
	unstableAtJump = "the time step or the scheme is probably unstable at a jump"
	breaksEntropy  = "breaks the entropy condition"
	withGodunov    = "with the flux godunov, "
)

func blamesScheme(warning string) bool {
	return slices.ContainsFunc([]string{noEntropyFix, hardlyDamps, keepsFanShut, unstableAtJump, breaksEntropy, withGodunov},
		func(words string) bool { return strings.Contains(warning, words) })
}

// judge warns of what has gone wrong in a run that has ended, with the size, the likely cause and a cure.
func (m *marcher) judge(ctx context.Context) {
	if m.observed = m.monitor; m.monitor.elapsed == 0 || m.isCompared {
		return
	}
	if m.warnOfFaults(ctx); !slices.ContainsFunc(m.warnings, isVerdict) {
		m.warnings = withoutRisks(m.warnings)
	} else if last := &m.warnings[len(m.warnings)-1]; isVerdict(*last) && !m.Settings.estimates() && !slices.ContainsFunc(m.warnings, blamesScheme) {
		*last += ". " + onDemand
	}
}

func withoutRisks(all []string) []string {
	return append([]string(nil), slices.DeleteFunc(slices.Clone(all), func(w string) bool { // none is nil, as in a run that is loaded
		return strings.Contains(w, tooNarrow) || strings.Contains(w, feedsShortWaves) || strings.Contains(w, relaxesInVain)
	})...)
}

func (m *marcher) warnOfFaults(ctx context.Context) {
	eq, h := m.law, m.run.Health
	before := len(m.warnings)
	m.warnOfExpansionShock()
	keepsJump := len(m.warnings) > before
	switch shocks := eq.hyperbolic() && !eq.linear(); {
	case shocks && m.Problem.conservative() && eq.cubic == 0:
		m.judgeByEntropySolution()
		return
	case shocks && m.Scheme.Method == FiniteVolume, !m.Problem.conservative():
		if m.Scheme.Method == Fourier && h.ShortWaves > mostShortWaves {
			m.warnOfShortWaves()
		} else if !keepsJump { // which a finer grid keeps too, so its advice would mislead
			m.judgeByOtherRuns(ctx)
		}
		return
	}
	if math.Abs(h.EnergyChange) > mostEnergyChange {
		start := lostEnergy
		if h.EnergyChange > 0 {
			start = gainedEnergy
		}
		m.warn("%s by %s (this is the energy of u minus its mean, which the equation conserves): %s", start, percent(h.EnergyChange), m.advice(math.Abs(h.EnergyChange)))
	} else if h.PhaseError > mostPhaseError {
		m.warn("%s: small errors in their speed may have added up to an L² error of %s, by a cautious estimate; %s", lostPhase, percent(min(h.PhaseError, 1)), m.advice(h.PhaseError))
	}
	// For finite volumes and a linear equation, the phase error covers the short waves as well.
	if h.ShortWaves > mostShortWaves && (!eq.linear() || m.Scheme.Method == Fourier) {
		m.warnOfShortWaves()
	}
}

func (m *marcher) warnOfShortWaves() {
	m.warn("%s: waves only two or three cells long have reached %s of the solution, because a front or a crest is too narrow for %d cells; try %d cells or more",
		lostResolution, percent(m.run.Health.ShortWaves), m.grid.cells, 2*m.grid.cells)
}

func percent(fraction float64) string {
	if size := 100 * math.Abs(fraction); size < 10 {
		return fmt.Sprintf("%.1f%%", size)
	}
	return fmt.Sprintf("%.0f%%", 100*math.Abs(fraction))
}

// judgeByEntropySolution is for an equation without dispersion. Its shocks rightly lose I₂ and are never
// resolved, but its solution is known.
func (m *marcher) judgeByEntropySolution() {
	eq, start, cells := m.law, m.extent, m.monitor.elapsed/m.grid.dx()
	got, want := m.run.Final(), burgers.Solve(m.run.U[0], start.mean, eq.Speed(start.mean)*cells, eq.Beta*cells)
	var miss, size float64
	for i, v := range want {
		miss, size = miss+square(got[i]-v), size+square(v-start.mean)
	}
	miss = math.Sqrt(miss / (size + float64(len(want))*square(1e-3*start.height())))
	overshoot := max(floats.Max(got)-start.high, start.low-floats.Min(got)) / start.height()
	m.run.Health.PhaseError = miss
	if !(miss > mostShockError || overshoot > mostOvershoot) {
		return
	}
	finding := fmt.Sprintf("it differs by %s in L² from the entropy solution", percent(miss))
	if overshoot > mostOvershoot {
		finding += fmt.Sprintf(", and overshoots the initial range by %s", percent(overshoot))
	}
	var cure string
	switch s := m.Scheme; {
	case s.Method == Fourier || s.Relax || s.Flux == Average || s.Flux == Conservative:
		cure = hardlyDamps + ", and a shock must lose energy; " + finiteVolumeFit
	case s.Flux == Characteristic && start.transonic(eq):
		cure = "the flux cf " + keepsFanShut + "; use the flux godunov, and then a finer grid if need be"
	case overshoot > mostOvershoot:
		cure = unstableAtJump + "; use the default time step, flux and limiter"
	default:
		cure = fmt.Sprintf("the grid is probably too coarse; try %.0f cells", float64(m.grid.cells)*math.Ceil(reduction(miss, 2))) + m.frameAdvice(math.Abs(eq.Beta)*start.height()/2)
	}
	m.warn("%s: %s, because %s (the equation has no dispersion, since gamma and delta are both 0)", wrongShock, finding, cure)
}

// warnOfExpansionShock looks for a jump from which the characteristics on both sides run away.
func (m *marcher) warnOfExpansionShock() {
	eq, u := m.law, m.run.Final()
	if m.Scheme.Method != FiniteVolume || eq.cubic != 0 || m.Scheme.Flux == Godunov || m.Scheme.Flux == Central || !m.extent.transonic(eq) {
		return
	}
	cell := func(i int) float64 { return u[(i+len(u))%len(u)] }
	for i, left := range u {
		if m.grid.ends && (i == 0 || i >= len(u)-2) || eq.Speed(left) >= 0 || eq.Speed(cell(i+1)) <= 0 {
			continue
		}
		right := cell(i + 1)
		if jump := math.Abs(right - left); jump > 0.05*m.extent.height() && jump > 4*max(math.Abs(left-cell(i-1)), math.Abs(cell(i+2)-right)) {
			m.warn("%s: u still jumps from %.4g to %.4g at x = %.6g, where it should have spread out, because %v %s; use the flux godunov or kt",
				expansionShock, left, right, m.grid.at(float64(i+1)), m.Scheme.Flux, noEntropyFix)
			return
		}
	}
}
