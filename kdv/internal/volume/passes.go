package volume

import (
	"slices"
	"strconv"
	"sync"

	"example.com/kdvlab/kdv/internal/formula"
	"example.com/kdvlab/kdv/internal/kernel"
	"example.com/kdvlab/kdv/internal/vector"
)

// passes are the kernels that a scheme uses.
type passes struct {
	kernel.Passes
	faces, advect, disperse, smooth, curvature kernel.Pass
	viscous, loss                              kernel.Pass
	blend                                      [formula.MaxTerms + 1]kernel.Pass
	measure, survey, project, scale            kernel.Pass

	// direct goes from the faces to the forward filter. Not every scheme has one.
	// With fluxFirst it starts from the advective flux, which is a user's.
	// If it is wide, it has the terms of the wider equation.
	// If it is alone, it starts from the cell averages.
	direct                 kernel.Pass
	fluxFirst, wide, alone bool

	// upwind replaces faces and advect where the waves allow it. Not every scheme has one. For WENO, bound tells where.
	// For the others, the range of the whole state does, and afterUpwind then replaces direct.
	upwind, bound, extremes, afterUpwind kernel.Pass

	routines []*vector.Routine
}

// knownPasses holds each set's index by its name, since making one takes as long as several steps on a small grid.
var knownPasses sync.Map

func passesOf(set kernel.Set) kernel.Passes {
	known, ok := knownPasses.Load(set.Name)
	if !ok {
		known, _ = knownPasses.LoadOrStore(set.Name, set.Passes())
	}
	return known.(kernel.Passes)
}

func (c *Config) passes() passes {
	p := passes{Passes: passesOf(c.Kernels)}
	p.smooth, p.curvature = p.Get("Smooth"), p.Get("Curvature")
	p.measure, p.survey, p.project, p.scale = p.Get("Measure"), p.Get("Survey"), p.Get("Project"), p.Get("Scale")
	for n := 1; n < len(p.blend); n++ {
		p.blend[n] = p.Get("Blend", strconv.Itoa(n))
	}
	p.faces, p.viscous, p.loss = p.facesPass(c), p.Get("Viscous"), p.Get("Loss")
	flux := c.Flux
	if c.Cubic != 0 {
		flux = "Cubic" + flux
	}

	switch {
	case c.Dispersive == Reconstructed:
		p.disperse = p.Get("ReconstructedDispersion")
	case c.Widening() != 0:
		p.disperse = p.Get("WideDispersion")
	default:
		p.disperse = p.Get("MeanDispersion")
	}

	switch {
	case c.OwnFlux != nil:
		p.advect, p.fluxFirst = ownFlux(c.OwnFlux), true
	case c.FluxFormula != nil:
		p.advect, p.fluxFirst = p.formulaFlux(c), true
	default:
		p.advect = p.Get("Advect", flux)
	}
	p.wide = c.hasSources() || c.Viscosity != 0 || c.Cubic != 0 && !p.fluxFirst
	bbm := strconv.FormatBool(c.Delta == 0)
	switch {
	case !c.mayUpwind():
	case c.weno():
		p.upwind, p.bound = p.Get("Upwind"+c.Reconstruction, c.Power), p.Get("Bound")
	case c.Ends == nil && !p.wide && c.Cells >= leastCellsForSpans && slices.Contains(boundedLimiters, c.Limiter):
		p.upwind, p.extremes, p.afterUpwind = p.Get("UpwindLinear", c.Reconstruction, c.Limiter), p.Get("Range"), p.Get("ExplicitFlux", bbm)
	}
	switch {
	case c.Compact && !c.hasSources() && c.Viscosity == 0 && (c.Delta == 0 || c.Dispersive != Reconstructed):
		p.direct = p.Get("ExplicitCompact", bbm)
	case c.Compact || c.Delta != 0 && c.Dispersive != Mean || p.wide && p.fluxFirst:
	case p.wide && p.faces == nil:
		p.direct = p.Get("WideConstant", flux)
	case p.wide:
		p.direct = p.Get("WideFaces", flux)
	case p.fluxFirst:
		p.direct = p.Get("ExplicitFlux", bbm)
	case p.faces == nil:
		p.direct, p.alone = p.Get("ExplicitConstant", c.Flux, bbm), true
	default:
		p.direct = p.Get("ExplicitFaces", c.Flux, bbm)
	}
	return p
}

func (p *passes) facesPass(c *Config) kernel.Pass {
	switch {
	case c.OwnReconstruction != nil:
		return ownReconstruction(c.OwnReconstruction, c.OwnReach)
	case c.ReconstructionFormula != nil:
		return p.formulaReconstruction(c)
	case c.Reconstruction == "":
		return nil
	case c.OwnLimiter != nil && !c.weno():
		return ownLimiter(p.Get(c.Reconstruction), c.OwnLimiter)
	case c.LimiterFormula != nil && !c.weno():
		return p.formulaLimiter(c)
	}
	return c.builtInFacesPass(p.Passes)
}

func (c *Config) builtInFacesPass(p kernel.Passes) kernel.Pass {
	if c.weno() {
		return p.Get(c.Reconstruction, c.Power)
	}
	return p.Get("Linear", c.Reconstruction, c.Limiter)
}
