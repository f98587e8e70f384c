// Package volume advances the finite volume schemes by one Runge–Kutta step at a time.
//
// A stage makes two sweeps. The first goes down each slab in blocks that fit the first-level cache,
// from cell averages through faces and fluxes to the forward filter of the stage's linear system.
// The second comes back up with the backward filter, and updates the state.
package volume

import (
	"example.com/kdvlab/kdv/internal/expr"
	"example.com/kdvlab/kdv/internal/forcing"
	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
)

// A Config is an equation, a grid and a scheme. The parts are named as in package formula.
type Config struct {
	Alpha, Beta, Gamma, Delta float64
	Dx                        float64
	Cells                     int     // with those of any layers
	Mean                      float64 // of the initial state

	Cubic, Viscosity, Damping float64
	Forcing                   *forcing.Forcing
	Ends                      *[2]End // nil for a periodic grid
	Shocks                    bool    // nothing but the grid gives a front its width
	Rightward                 bool    // the waves are likely to move only to the right, which is then checked at every stage

	Flux           string
	Reconstruction string // empty for none
	Limiter        string
	Power          string // of the WENO weights
	Epsilon        float64
	Dispersive     Dispersive
	Compact        bool // use (3.14)
	Tableau        Tableau

	// Where one of these is set, it replaces the named part.
	OwnFlux           func(left, right float64) float64
	OwnReconstruction func(u []float64) (west, east float64)
	OwnLimiter        formula.Limiter
	// So does one of these, which run over whole vectors.
	FluxFormula           *expr.Formula // of the left and the right value, α, β and μ
	ReconstructionFormula *expr.Formula // west and east, of the cells within MaxFaceReach and ε
	LimiterFormula        *expr.Formula // the slope, of the differences behind and ahead
	OwnReach              int           // how many cells to each side either kind of own reconstruction reads

	Kernels kernel.Set
	Threads int
}

// MaxFaceReach is the most cells to each side that a reconstruction may read.
const MaxFaceReach = 4

// Dispersive is a choice of dispersive flux.
type Dispersive int

// The dispersive fluxes.
const (
	Mean          Dispersive = iota // Gᵐ
	Reconstructed                   // Gˡᵐ
	Fourth
)

// Elliptic returns the c for which the matrix T of (3.15) is 1 + c·[1 −2 1].
func (c *Config) Elliptic() float64 {
	if c.Compact {
		return 1.0/12 - c.Gamma/(c.Dx*c.Dx)
	}
	return -c.Gamma / (c.Dx * c.Dx)
}

// Widening returns the κ of formula.WideDispersion.
func (c *Config) Widening() float64 {
	switch {
	case c.Dispersive == Fourth:
		return -1.0 / 6
	case c.Compact:
		return 1.0 / 12
	}
	return 0
}

func (c *Config) constants() formula.Constants {
	curvature := 1 / (c.Dx * c.Dx)
	k := formula.FluxConstants(c.Alpha, c.Beta, c.Cubic)
	k.Dispersion, k.Widening, k.Curvature, k.Slope = c.Delta*curvature, c.Widening(), curvature, c.Gamma*curvature
	k.Epsilon, k.Mean, k.Viscosity, k.Damping = c.Epsilon, c.Mean, c.Viscosity/c.Dx, c.Damping*c.Dx
	if c.Compact {
		k.Averaging = 1.0 / 12
	}
	return k
}

// stiff tells whether there is a dispersive or a viscous flux, which an IMEX pair takes implicitly.
func (c *Config) stiff() bool { return c.Delta != 0 || c.Viscosity != 0 }

func (c *Config) hasSources() bool { return c.Damping != 0 || c.Forcing != nil }

// callsUsersCode tells whether a step calls a Go function of the user's.
func (c *Config) callsUsersCode() bool {
	return c.OwnFlux != nil || c.OwnReconstruction != nil || c.OwnLimiter != nil || c.Forcing != nil && c.Forcing.Opaque
}

// builtInFaces tells whether the reconstruction and its limiter have generated kernels.
func (c *Config) builtInFaces() bool {
	return c.OwnReconstruction == nil && c.ReconstructionFormula == nil && c.OwnLimiter == nil && c.LimiterFormula == nil
}

func (c *Config) weno() bool { return c.Reconstruction == "WENO3" || c.Reconstruction == "WENO5" }

// faceReach is how many cells to each side the reconstruction reads.
func (c *Config) faceReach() int {
	if c.OwnReconstruction != nil || c.ReconstructionFormula != nil {
		return c.OwnReach
	}
	switch c.Reconstruction {
	case "":
		return 0
	case "TVD2", "WENO3":
		return 1
	}
	return 2
}

// reach is how many cells to each side a cell's rate of change depends on.
func (c *Config) reach() int {
	reach := 1 + c.faceReach()
	if c.Dispersive == Reconstructed {
		reach++
	}
	if c.Compact {
		reach++
	}
	if c.Widening() != 0 {
		return max(reach, 3)
	}
	return max(reach, 2)
}
