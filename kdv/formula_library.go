package kdv

// Limiters that are not in the paper. They are written as formulas, and [Limiter.Formula] returns their text.
var (
	// Superbee is Roe's limiter, the upper edge of Sweby's second-order TVD region. It keeps jumps sharp, but turns
	// smooth waves into square ones.
	Superbee = Limiter{limiterKind.shipped("superbee", "superbee", "max(0, min(2*r, 1), min(r, 2))")}
	// Koren is Koren's limiter. It is of third order at a cell's right face, and therefore for waves that move to
	// the right. Texts that define r as the reciprocal of ours write its middle term as (1 + 2r)/3.
	Koren = Limiter{limiterKind.shipped("koren", "Koren", "max(0, min(2*r, (2 + r)/3, 2))")}
)

// Reconstructions that are not in the paper. They are written as formulas, and [Reconstruction.Formula] returns
// their text. The power p in their weights is a parameter. Both work with differences of cell averages, so that a
// large constant background causes no loss of precision.
var (
	// WENOZ is WENO5 with the weights d(1 + (τ/(ε + β))ᵖ) of Borges, Carmona, Costa and Don, where τ = |β₀ − β₂|.
	WENOZ = Reconstruction{reconstructionKind.shipped("wenoz", "WENO-Z", wenoZ)}
	// WENO7 is Balsara and Shu's scheme, which combines four cubics with the weights d/(ε + β)ᵖ.
	WENO7 = Reconstruction{reconstructionKind.shipped("weno7", "WENO7", weno7)}
)

const wenoZ = `p = 2
# The first and the second differences, from left to right.
d0 = u[-1] - u[-2]; d1 = u[0] - u[-1]; d2 = u[1] - u[0]; d3 = u[2] - u[1]
c0 = d1 - d0; c1 = d2 - d1; c2 = d3 - d2
# Each parabola has the slope s and the curvature c in the cell.
s0 = d1 + c0/2; s1 = d1 + c1/2; s2 = d2 - c2/2
rough(s, c) = s^2 + 13/12*c^2
tau = abs(rough(s0, c0) - rough(s2, c2))
weight(s, c) = 1 + (tau/(eps + rough(s, c)))^p
w0 = weight(s0, c0); w1 = weight(s1, c1); w2 = weight(s2, c2)
face(side, a0, a1, a2) = u[0] + (
  side/2*(a0*s0 + a1*s1 + a2*s2) + (a0*c0 + a1*c1 + a2*c2)/12
)/(a0 + a1 + a2)
west = face(-1, 3*w0, 6*w1, w2)
east = face(1, w0, 6*w1, 3*w2)`

const weno7 = `p = 2
# The first, second and third differences, from left to right.
d0 = u[-2] - u[-3]; d1 = u[-1] - u[-2]; d2 = u[0] - u[-1]
d3 = u[1] - u[0]; d4 = u[2] - u[1]; d5 = u[3] - u[2]
e0 = d1 - d0; e1 = d2 - d1; e2 = d3 - d2; e3 = d4 - d3; e4 = d5 - d4
t0 = e1 - e0; t1 = e2 - e1; t2 = e3 - e2; t3 = e4 - e3
# Each cubic has the mean slope s, the curvature c and the third derivative t in the cell.
c0 = e1 + t0; c1 = e2; c2 = e2; c3 = e3 - t3
s0 = d2 + c0/2 - t0/6; s1 = d2 + c1/2 - t1/6; s2 = d3 - c2/2 - t2/6; s3 = d3 - c3/2 - t3/6
weight(s, c, t) = 1/(eps + s^2 + 13/12*c^2 + 781/720*t^2)^p
w0 = weight(s0, c0, t0); w1 = weight(s1, c1, t1); w2 = weight(s2, c2, t2); w3 = weight(s3, c3, t3)
face(side, a0, a1, a2, a3) = u[0] + (
  side/2*(a0*s0 + a1*s1 + a2*s2 + a3*s3) + (a0*c0 + a1*c1 + a2*c2 + a3*c3)/12
)/(a0 + a1 + a2 + a3)
west = face(-1, 4*w0, 18*w1, 12*w2, w3)
east = face(1, w0, 12*w1, 18*w2, 4*w3)`
