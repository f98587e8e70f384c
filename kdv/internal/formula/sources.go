package formula

// The wider equation has νu_xx − ru + f on its right side. The first term is a flux, and goes with the
// dispersive one. The other two are sources, and go with the advective one.

// Viscous adds −ν(Uᵢ₊₁ − Uᵢ)/Δx to the flux g at face i. Left out of the average of (3.14), it is of fourth order.
func Viscous(k *Constants, g, u Field, i int) float64 { return g(i) - k.Viscosity*difference(u, i) }

// Loss is what cell i loses by the advective flux and by Δx(rUᵢ − fᵢ), where the forcing is a weight times
// the shape f. Under (3.14) the damping is averaged here, and the shape has been averaged already.
func Loss(k *Constants, flux, u, f Field, i int) float64 {
	return flux(i) - flux(i-1) + k.Damping*(u(i)+k.Averaging*second(u, i)) - k.Force*f(i)
}

// ForwardWithLoss is [Forward] for a blend h of dispersive fluxes and a blend of the stages' [Loss], each with a weight.
func ForwardWithLoss(order int, k *Constants, s *State, response Table, h, loss Field, i int) float64 {
	return filter(order, k, s, response, k.Weights[0]*(h(i)-h(i-1))+k.Weights[1]*loss(i), i)
}

// WideConstant is [ExplicitConstant] with viscosity and sources.
func WideConstant(flux Flux, k *Constants, s *State, response Table, u, f Field, i int) float64 {
	return wide(k, s, response, func(j int) float64 { return flux(k, u(j), u(j+1)) }, u, f, i)
}

// WideFaces is [ExplicitFaces] with viscosity and sources.
func WideFaces(flux Flux, k *Constants, s *State, response Table, u, f, west, east Field, i int) float64 {
	return wide(k, s, response, func(j int) float64 { return Advect(flux, k, west, east, j) }, u, f, i)
}

func wide(k *Constants, s *State, response Table, flux, u, f Field, i int) float64 {
	inviscid := func(j int) float64 { return flux(j) + MeanDispersion(k, u, j) }
	h := func(j int) float64 { return Viscous(k, inviscid, u, j) }
	return filter(1, k, s, response, h(i)-h(i-1)+k.Damping*u(i)-k.Force*f(i), i)
}
