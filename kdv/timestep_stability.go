package kdv

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"example.com/kdvlab/kdv/internal/volume"
)

// An advisor chooses steps and steppers. It looks at the initial state and the drive, and otherwise hardly at the
// end time, so that a run and its continuation choose alike.
type advisor struct {
	*plan
	speed float64 // the fastest that the initial state's features move
	// tolerated is the rate of growth that counts as none: a tenth each time the waves lap the domain.
	// Second-order steppers amplify undamped modes a little at any step.
	tolerated float64
	modes     []mode // found when they are first needed
	prospects []prospect
}

type mode struct{ advective, dispersive complex128 }

const (
	courant = 0.5 // the default step moves a wave by half a cell at the most
	margin  = 0.7 // and is at most this part of the stability limit
	// headroom is how far from the mean the waves may grow, in multiples of their initial height. The
	// leading wave of a dispersive shock doubles its height.
	headroom = 2.5
	// deepestCut is the most by which accuracy may shorten a stable step.
	deepestCut = 500
)

// candidates are the default steppers, with the time that a step takes and the factor by which its
// stages allow a higher Courant number.
var candidates = []struct {
	Stepper
	cost, reach float64
}{{SSPRK3, 3, 1}, {ARS343, 6, 1}, {SSPRK54, 6, 1.5}, {ARK436, 9.3, 1.5}}

func (p *plan) advisor() *advisor {
	eq, u, dx := p.law, p.extent, p.grid.dx()
	least, greatest := eq.speeds(u.low, u.high)
	a, k := &advisor{plan: p}, 0.0
	for _, wave := range p.expectedWaves() {
		a.prospects, k = append(a.prospects, prospectsOf(eq, p.Scheme, dx, u, wave)...), max(k, wave.Slope/dx)
	}
	for i := range a.prospects {
		a.prospects[i].speedChange = p.speedChange()
		a.prospects[i].stiffEnd = p.signals != [2]*signal{} && !p.explicitOnly() && eq.Gamma < square(4*dx)
		if a.prospects[i].frequency = p.frequency; p.forcing != nil {
			a.prospects[i].forced, a.prospects[i].drift = true, math.Abs(eq.Speed(u.mean))
		}
	}
	k = cmp.Or(k, 2*math.Pi/p.grid.Length())
	groupSpeed := 3 * math.Abs(eq.Delta) * k * k / (1 + eq.Gamma*k*k)
	if eq.hasSymbol() {
		groupSpeed = math.Abs(imag(eq.rate(k, u.mean))) / k
	}
	// Decay moves nothing, and only bounds the search for an accurate step.
	a.speed = max(math.Abs(least), math.Abs(greatest), groupSpeed, 0.01*math.Abs(real(eq.rate(k, u.mean)))/k)
	if p.Scheme.Method == FiniteVolume && p.speedChange() > 0 {
		a.speed = max(a.speed, math.Abs(eq.Speed(p.lastMean())))
	}
	if p.Problem.driven() {
		a.speed = max(a.speed, p.frequency/max(k, p.wavenumber(p.frequency)), 0.01*p.grid.Length()/(p.Problem.Until-p.Problem.From))
	}
	if !(0 < a.speed && a.speed < math.Inf(1)) {
		a.speed = 1
	}
	a.dropTransients(max(math.Abs(least), math.Abs(greatest)))
	a.speed = max(a.speed, p.switching*dx)
	a.tolerated = 0.1 * a.speed / p.grid.Length()
	return a
}

// dropTransients lengthens the step where every free wave dies long before the first snapshot, as under a very
// stiff viscosity. The step then need only follow the drive.
func (a *advisor) dropTransients(advective float64) {
	const lifetimes, steps, radians = 25, 500, 0.02
	p, s := a.Problem, a.Settings
	first := (p.Until - p.From) / float64(max(1, s.Snapshots))
	for _, t := range s.Times {
		if t > p.From {
			first = min(first, t-p.From)
		}
	}
	first = min(first, switchRadians/a.switching)
	if slowest := -real(a.law.rate(1/a.grid.Length(), 0)); a.law.viscosity > 0 && a.law.decay == nil && slowest*first > lifetimes {
		a.prospects, a.speed = nil, max(advective, courant*a.grid.dx()/min(first/steps, radians/a.frequency))
	}
}

// modes returns the scheme's eigenvalues at the highest and the lowest level that the waves may reach.
func (p *plan) modes() (modes []mode) {
	eq, u, dx := p.law, p.extent, p.grid.dx()
	levels := []float64{u.mean + headroom*(u.low-u.mean), u.mean + headroom*(u.high-u.mean)}
	if inflection := -eq.Beta / (2 * eq.cubic); levels[0] < inflection && inflection < levels[1] {
		levels = append(levels, inflection) // where a cubic flux is fastest the other way
	}
	l := linearise(eq, p.Scheme, dx, levels[0], u.height())
	symbols := make([]modeSymbol, 0, 64)
	// The spacing grows from the longest wave, since with γ > 0 long waves can be the fastest.
	for theta := math.Pi / float64(p.grid.cells); theta < math.Pi+0.1; theta += min(theta/4, 0.1) {
		s := l.symbol(min(theta, math.Pi) / dx)
		if p.grid.ends && p.Scheme.Elliptic == Compact && theta > 1 {
			s.dispersive *= volume.ClosureStiffness
		}
		symbols = append(symbols, s)
	}
	modes = make([]mode, 0, len(levels)*len(symbols))
	for _, level := range levels {
		l.moveTo(level)
		for _, s := range symbols {
			modes = append(modes, l.mode(s))
		}
	}
	return modes
}

// stable tells whether a step makes no mode grow faster than it does without steps.
func (a *advisor) stable(stepper Stepper, dt float64) bool {
	if a.modes == nil && a.Scheme.Method == FiniteVolume {
		a.modes = a.plan.modes()
	}
	tableau, tolerance := &stepper.orDefault().body, min(dt*a.tolerated, 0.01)+1e-12
	for i, m := range a.modes {
		allowed := 1 + tolerance
		if growth := real(m.advective + m.dispersive); growth > 0 {
			allowed = math.Exp(dt*growth) + tolerance
		}
		if g := tableau.Amplification(scaled(dt, m.advective), scaled(dt, m.dispersive)); square(real(g))+square(imag(g)) > square(allowed) {
			a.modes[0], a.modes[i] = m, a.modes[0] // it is the likeliest to fail with the next step too
			return false
		}
	}
	return true
}

// accurate returns a test of whether a step's error is forecast to stay below the grid's.
func (a *advisor) accurate(stepper Stepper) func(dt float64) bool {
	order, _ := stepper.Order() // the plan has checked it
	return func(dt float64) bool {
		return !slices.ContainsFunc(a.prospects, func(p prospect) bool {
			if a.Scheme.Method == Fourier {
				return !p.acceptsForFourier(stepper, dt)
			}
			return !p.accepts(stepper, order, dt)
		})
	}
}

// largest returns the largest step between two bounds that is good, to a relative precision, or else the lower bound.
func largest(least, most, precision float64, good func(dt float64) bool) float64 {
	low, high := most, most
	for !good(low) {
		if low, high = low/2, low; !(low > least) {
			return least
		}
	}
	for high-low > precision*low {
		if middle := (low + high) / 2; good(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// step returns the default step for a stepper.
func (a *advisor) step(stepper Stepper) float64 {
	longest := courant * a.grid.dx() / a.speed
	if a.Scheme.Method == Fourier {
		longest = a.fourierStep(stepper)
	} else {
		for _, c := range candidates {
			if c.Stepper == stepper {
				longest *= c.reach
			}
		}
		longest = margin * largest(0, longest/margin, 0.002, func(dt float64) bool { return a.stable(stepper, dt) })
	}
	return roundDown(largest(longest/deepestCut, longest, 0.1, a.accurate(stepper)))
}

// stepper returns the candidate that covers the most time for its cost, at its default step.
func (a *advisor) stepper() Stepper {
	if a.Scheme.Method == Fourier {
		return a.fourierStepper()
	}
	best, pace := SSPRK3, 0.0
	for _, c := range candidates {
		// No stepper can do better than the longest step that it may take.
		if c.Implicit() && a.explicitOnly() || c.reach*courant*a.grid.dx()/a.speed/c.cost <= 1.1*pace {
			continue
		}
		// An earlier candidate is simpler, and keeps its place unless it is clearly slower.
		if p := a.step(c.Stepper) / c.cost; p > 1.1*pace {
			best, pace = c.Stepper, p
		}
	}
	return best
}

func (p *plan) explicitOnly() bool {
	return p.Scheme.Dispersive == DispersiveReconstructed || p.law.Delta == 0 && p.law.viscosity == 0
}

// stepperFor returns the default stepper for a step that is given: SSP-RK3, unless dispersion or viscosity makes it unstable.
func (p *plan) stepperFor(dt float64) Stepper {
	if p.explicitOnly() {
		return SSPRK3
	}
	for _, m := range p.modes() {
		// SSP-RK3 is stable up to √3 on the imaginary axis.
		if d := dt * cmplx.Abs(m.dispersive); d > 1 && dt*cmplx.Abs(m.advective)+d > 0.95*math.Sqrt(3) {
			if p.Problem.driven() && p.grid.ends && p.Scheme.Reconstruction.highOrder() {
				return ARK436 // the others lose an order beside a value that changes
			}
			return ARS343
		}
	}
	return SSPRK3
}

// roundDown keeps two digits, so that a step is easy to read and to type.
func roundDown(x float64) float64 {
	digit := math.Pow(10, math.Floor(math.Log10(x))-1)
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(math.Floor(x/digit+1e-9)*digit, 'e', 1, 64), 64)
	return rounded
}
