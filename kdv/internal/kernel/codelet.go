package kernel

import (
	"fmt"
	"unsafe"
)

// Modes is the number of complex numbers in a [Row].
const Modes = 8

// A Row holds complex numbers as the codelets want them.
type Row struct{ Re, Im [Modes]float64 }

// At returns one of the numbers.
func (r *Row) At(lane int) complex128 { return complex(r.Re[lane], r.Im[lane]) }

// Set sets one of the numbers.
func (r *Row) Set(lane int, z complex128) { r.Re[lane], r.Im[lane] = real(z), imag(z) }

// NewRows allocates rows that start on a cache line.
func NewRows(n int) []Row {
	const line = 64
	rows := make([]Row, n+1)
	first := unsafe.Pointer(&rows[0])
	return unsafe.Slice((*Row)(unsafe.Add(first, -uintptr(first)%line)), n)
}

// AsNumbers lends the memory of some rows to another use.
func AsNumbers(rows []Row) []float64 { return unsafe.Slice(&rows[0].Re[0], 2*Modes*len(rows)) }

// AsComplex is [AsNumbers] for complex numbers.
func AsComplex(rows []Row) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(&rows[0])), Modes*len(rows))
}

// A Stream is memory that a codelet walks through.
type Stream struct {
	first   *float64
	advance int // bytes a turn
}

// Rows is the stream that moves on by some rows at each turn.
func Rows(rows []Row, step int) Stream {
	return Stream{&rows[0].Re[0], step * int(unsafe.Sizeof(Row{}))}
}

// Numbers is the stream that moves on by some numbers at each turn.
func Numbers(numbers []float64, step int) Stream { return Stream{&numbers[0], 8 * step} }

func (s *Stream) turn(n int) unsafe.Pointer { return unsafe.Add(unsafe.Pointer(s.first), n*s.advance) }

func at(p unsafe.Pointer, bytes int) *float64 { return (*float64)(unsafe.Add(p, bytes)) }

// Streams are a codelet's arguments. Nothing checks that it stays within them.
type Streams struct {
	Count  int // of turns, at least 1
	Stride int // bytes
	Each   [8]Stream
}

// Codelets are the loops of the Fourier method, by name. Below, the streams are listed in order, and x[j] is
// the row j strides after the present one of the stream x. The first stream must move.
//
// The butterflies, with ω = exp(2πi/n), and the twiddles t₀ = 1 and t₁ to tₙ₋₁ in consecutive rows:
//
//	Splitn x t        x[j] ← tⱼ Σₖ ωʲᵏ x[k]
//	Joinn  x t        x[k] ← Σⱼ conj(tⱼ ωʲᵏ) x[j]
//	Padn   x t f      Split, with two consecutive rows of f as x[0] and x[n−1], and zeros between them
//	Cropn  x t f g    Join, keeping only those two rows, in f, and multiplying them by i·g.Re and i·g.Im
//
// These work across a row, in place. They round their Count up to a whole vector of rows, which is at most eight:
//
//	Valuesn   x       the row's first n numbers become wⱼ = Re Σₖ ωʲᵏ xₖ
//	Spectrumn x       xₖ ← Σⱼ conj(ωʲᵏ) wⱼ, for k up to n/2
//	Power2    x       Values15, w ← w², and Spectrum15
//	Power3    x c     the same with w ← w²(c₀ + c₁w)
//
// The steps, with the weights w = change, half, stage, first, middle and last of an exponential step:
//
//	HalfStep   x u w n        x ← half·u + stage·n
//	SecondHalf x u w n m      m ← m + x, and x ← half·u + stage·(2x − n)
//	WholeStep  x u w n m z    z ← first·n + middle·m + last·x, and x ← u + change·u + z
//	AddScaled  x y c          x ← x + c₀y
//
// A Runge–Kutta stage has the weights w = change and linear, two complex numbers e₀ and e₁ for each row, and the
// rate r = conj(e₀)(n + linear·x). With s = Σⱼ aⱼ·k[j] + aₘ·r over the m earlier rates, and u for x if m = 0:
//
//	Stagem     x u w k n z a e    z ← r, and x ← e₁(u + s)
//	LastStagem x u w k n z a e    z ← (1 + change)s, and x ← u + change·u + z
type Codelets map[string]func(*Streams)

// Codelets returns the set's codelets.
func (s Set) Codelets() Codelets { return s.codelets() }

// A Call is a codelet with its arguments.
type Call struct {
	run func(*Streams)
	Streams
}

// Call prepares a call of some turns. The stride is in rows.
func (c Codelets) Call(name string, count, stride int, streams ...Stream) Call {
	call := Call{c[name], Streams{Count: count, Stride: stride * int(unsafe.Sizeof(Row{}))}}
	if call.run == nil {
		panic(fmt.Sprintf("kernel: no codelet %q: run go generate", name))
	}
	copy(call.Each[:], streams)
	return call
}

// A Program is a list of calls. It is prepared once, so that a step spends no time on deciding what to do.
type Program []Call

// Run makes the calls in order.
func (p Program) Run() {
	for i := range p {
		p[i].run(&p[i].Streams)
	}
}
