package formula

// A Limiter makes one slope of the differences a behind a cell and b ahead of it. It is the paper's
// φ(a/b)·b of (3.11), multiplied out so that flat data gives 0 and not 0/0.
//
// Every function in this file becomes a vector kernel.
type Limiter func(a, b float64) float64

// MinMod is φ(θ) = max(0, min(1, θ)): the median of a, b and 0.
func MinMod(a, b float64) float64 { return max(min(a, b), min(max(a, b), 0)) }

// VanLeer is φ(θ) = (θ + |θ|)/(1 + |θ|).
func VanLeer(a, b float64) float64 { return (a*abs(b) + abs(a)*b) / (abs(a) + abs(b) + Tiny) }

// MC is φ(θ) = max(0, min((1 + θ)/2, 2, 2θ)).
func MC(a, b float64) float64 { return MinMod((a+b)/2, 2*MinMod(a, b)) }

// VanAlbada is φ(θ) = (θ + θ²)/(1 + θ²).
func VanAlbada(a, b float64) float64 { return a * b * (a + b) / (a*a + (b*b + Tiny)) }
