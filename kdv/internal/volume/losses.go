package volume

// Losses describes the damping −ru and the viscosity νu_xx of a finite volume scheme on a periodic grid.
type Losses struct {
	Damping, Viscosity float64
	Gamma, Dx          float64
	Compact            bool // whether the scheme has the average of equation (3.14)
}

// Rates returns the rates at which the two terms make the mode exp(ikx) decay, given sine = sin(kΔx/2). With
// κ = 2·sine/Δx, and A = 1 − κ²Δx²/12 for a compact scheme or else 1, they are rA/(A + γκ²) and νκ²/(A + γκ²).
func (l Losses) Rates(sine float64) (damping, viscous float64) {
	kappa2, average := 4*sine*sine/(l.Dx*l.Dx), 1.0
	if l.Compact {
		average -= sine * sine / 3
	}
	mass := average + l.Gamma*kappa2
	return l.Damping * average / mass, l.Viscosity * kappa2 / mass
}
