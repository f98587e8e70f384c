package plotting

import (
	"cmp"
	"hash/crc32"
	"regexp"
	"slices"
	"strings"
	"sync"

	"example.com/kdvlab/kdv"
	"example.com/kdvlab/kdv/study"
)

// A look is the part of a scheme that decides its pen. Two runs that differ
// only in the rest, such as the stepper, look alike until they share a panel.
type look struct {
	flux           kdv.Flux
	reconstruction kdv.Reconstruction
	limiter        kdv.Limiter
	dispersive     kdv.Dispersive
}

type knownLook struct {
	look
	pen pen
}

// knownLooks gives schemes that are often compared different colours as well as
// different dashes. Any other scheme takes one of the remaining pens.
var knownLooks = func() []knownLook {
	cf, kt, lm := kdv.Characteristic, kdv.Central, kdv.DispersiveReconstructed
	var (
		none kdv.Limiter
		gm   kdv.Dispersive
	)
	return []knownLook{
		{look{kdv.Average, kdv.Constant, none, gm}, pen{blue, solid}},
		{look{kdv.Conservative, kdv.Constant, none, gm}, pen{wine, shortDash}},
		{look{cf, kdv.Constant, none, gm}, pen{sky, solid}},
		{look{cf, kdv.WENO3, none, gm}, pen{purple, longDash}},
		{look{cf, kdv.WENO5, none, gm}, pen{orange, dashDotDot}},

		{look{cf, kdv.TVD2, kdv.MinMod, gm}, pen{indigo, shortDash}},
		{look{cf, kdv.TVD2, kdv.VanLeer, gm}, pen{olive, solid}},
		{look{cf, kdv.TVD2, kdv.MC, gm}, pen{wine, longDash}},
		{look{cf, kdv.TVD2, kdv.VanAlbada, gm}, pen{green, dashDot}},
		{look{kt, kdv.TVD2, kdv.MinMod, gm}, pen{sky, dashDot}},
		{look{kt, kdv.TVD2, kdv.VanAlbada, gm}, pen{orange, shortDash}},

		{look{cf, kdv.UNO2, kdv.MinMod, gm}, pen{vermilion, dashed}},
		{look{cf, kdv.UNO2, kdv.VanLeer, gm}, pen{sky, longDash}},
		{look{cf, kdv.UNO2, kdv.MC, gm}, pen{indigo, dashDot}},
		{look{cf, kdv.UNO2, kdv.VanAlbada, gm}, pen{olive, dashDotDot}},
		{look{kt, kdv.UNO2, kdv.MinMod, gm}, pen{sky, shortDash}},

		{look{cf, kdv.TVD2, kdv.MinMod, lm}, pen{green, longDash}},
		{look{kt, kdv.TVD2, kdv.MinMod, lm}, pen{orange, dashed}},
		{look{cf, kdv.UNO2, kdv.MinMod, lm}, pen{wine, dashDot}},
		{look{kt, kdv.UNO2, kdv.MinMod, lm}, pen{olive, shortDash}},
		{look{cf, kdv.UNO2, kdv.VanLeer, lm}, pen{sky, dashed}},
		{look{cf, kdv.UNO2, kdv.MC, lm}, pen{green, shortDash}},
		{look{cf, kdv.UNO2, kdv.VanAlbada, lm}, pen{orange, longDash}},
		{look{cf, kdv.WENO3, none, lm}, pen{green, dashDotDot}},

		{look{kdv.Godunov, kdv.Constant, none, gm}, pen{green, solid}},
		{look{kdv.Godunov, kdv.TVD2, kdv.MinMod, gm}, pen{purple, dashDot}},
		{look{kdv.Godunov, kdv.UNO2, kdv.MinMod, gm}, pen{green, dashed}},
		{look{kdv.Godunov, kdv.WENO3, none, gm}, pen{olive, longDash}},
		{look{kdv.Godunov, kdv.WENO5, none, gm}, pen{indigo, dashDotDot}},
	}
}()

// lookOf fills in the defaults as kdv.Solve does.
func lookOf(s kdv.Scheme) look {
	flux, reconstruction := kdv.Characteristic, kdv.Constant
	if s.Relax {
		flux = kdv.Conservative
	}
	if flux = cmp.Or(s.Flux, flux); flux == kdv.Characteristic || flux == kdv.Central || flux == kdv.Godunov {
		reconstruction = kdv.UNO2
	}
	l := look{flux: flux, reconstruction: cmp.Or(s.Reconstruction, reconstruction)}
	if l.reconstruction == kdv.TVD2 || l.reconstruction == kdv.UNO2 {
		l.limiter = cmp.Or(s.Limiter, kdv.MinMod)
	}
	if s.Dispersive == kdv.DispersiveReconstructed {
		l.dispersive = s.Dispersive
	}
	return l
}

// penOfScheme returns the pen that a scheme has in every figure.
func penOfScheme(s kdv.Scheme) *pen {
	if s.Method == kdv.Fourier || s.Stepper == kdv.ETDRK4 {
		return &pen{brown, solid}
	}
	l := lookOf(s)
	if i := slices.IndexFunc(knownLooks, func(k knownLook) bool { return k.look == l }); i >= 0 {
		return &knownLooks[i].pen
	}
	return otherPen(l.name())
}

// penOfRun lets a run's label make it the reference.
func penOfRun(run *kdv.Solution) *pen {
	if isReference(run.Label) {
		return &exactPen
	}
	return penOfScheme(run.Scheme)
}

// penOfSeries returns the pen of a study's series, which is its scheme's even if that has a part of the user's.
func penOfSeries(label string) *pen { return cmp.Or(penOfName(label), otherPen(label)) }

// otherPen chooses by a scheme's name, up to the first comma, among the pens that no known look has.
func otherPen(name string) *pen {
	name, _, _ = strings.Cut(withoutUsualLimiter(name), ", ")
	var free []pen
	for i := range colouredInks * int(dotted) {
		p := pen{ink(i % colouredInks), dash(i / colouredInks)}
		if !slices.ContainsFunc(knownLooks, func(k knownLook) bool { return k.pen == p }) {
			free = append(free, p)
		}
	}
	return &free[crc32.ChecksumIEEE([]byte(name))%uint32(len(free))]
}

func (l look) name() string { return l.scheme().String() }

func (l look) scheme() kdv.Scheme {
	return kdv.Scheme{Flux: l.flux, Reconstruction: l.reconstruction, Limiter: l.limiter, Dispersive: l.dispersive}
}

const exactLabel = "exact"

var referenceLabel = regexp.MustCompile(`(?i)^(exact|reference)($|[ ,:])`)

func isReference(label string) bool { return referenceLabel.MatchString(label) }

// withoutUsualLimiter undoes what study.Names adds where limiters are compared.
func withoutUsualLimiter(name string) string {
	return strings.Replace(name, " "+kdv.MinMod.String(), "", 1)
}

// penOfName returns the pen of the scheme whose name is the label, or its start
// up to a comma. It returns nil if there is none.
func penOfName(label string) *pen {
	if isReference(label) {
		return &exactPen
	}
	for label = withoutUsualLimiter(label); ; {
		if p := pensByName()[label]; p != nil {
			return p
		}
		comma := strings.LastIndex(label, ", ")
		if comma < 0 {
			return nil
		}
		label = label[:comma]
	}
}

var pensByName = sync.OnceValue(func() map[string]*pen {
	fourier := kdv.Scheme{Method: kdv.Fourier}
	pens := map[string]*pen{fourier.String(): penOfScheme(fourier)}
	for _, scheme := range (study.Choices{
		Fluxes:          []kdv.Flux{kdv.Average, kdv.Central, kdv.Characteristic, kdv.Godunov, kdv.Conservative},
		Reconstructions: []kdv.Reconstruction{kdv.Constant, kdv.TVD2, kdv.UNO2, kdv.WENO3, kdv.WENO5},
		Limiters:        []kdv.Limiter{kdv.MinMod, kdv.VanLeer, kdv.MC, kdv.VanAlbada},
		Dispersive:      []kdv.Dispersive{{}, kdv.DispersiveReconstructed},
	}).Schemes() {
		pens[scheme.String()] = penOfScheme(scheme)
	}
	return pens
})
