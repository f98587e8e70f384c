package vector

import "example.com/kdvlab/kdv/internal/lanes"

const rowBytes = 8 * lanes.Width

// An opcode is an operation on vectors of doubles. A comparison gives a mask of all ones or all zeros.
type opcode uint8

const (
	constant opcode = iota
	input

	vload
	vstore
	vadd
	vsub
	vmul
	vdiv
	vmin // NaN if b is, at least
	vmax
	vsqrt
	vfloor
	vfmadd  // ab + c
	vfmsub  // ab − c
	vfnmadd // c − ab

	vand
	vandn // b, but for the bits of a
	vor
	vxor
	vselect     // a where the mask c is set, and b elsewhere
	vshiftLeft  // by the 52 bits of the fraction
	vshiftRight // likewise

	vequal
	vnotEqual
	vless
	vlessEqual
	vnonzero   // a < b or a > b, where b is 0
	vunordered // a or b is NaN; only for a set that lacks keepsNaN
)

// commutes tells whether the first two arguments may change places.
func (o opcode) commutes() bool {
	return o == vadd || o == vmul || o == vand || o == vor || o == vxor || o.fused()
}

func (o opcode) fused() bool { return o == vfmadd || o == vfmsub || o == vfnmadd }

// An instructionSet says what the choice of operations and registers must know of a processor.
type instructionSet struct {
	bytes, registers int

	keepsNaN   bool // vmin and vmax do, from either argument
	selects    bool // it has vselect
	loadsPairs bool // one instruction loads two neighbouring vectors

	readsMemory func(opcode) bool
	// overwrites tells whether the result may go to the register of an argument.
	overwrites func(op opcode, arg int) bool
	newEncoder func() encoder
}

var instructionSets = map[string]instructionSet{"avx2": x86Set(32, 16), "avx512": x86Set(64, 32), "neon": neonSet}

// An encoder writes machine code.
type encoder interface {
	// compute emits an operation. One argument at most is in memory, and not the first of several.
	// vstore writes the register to its argument.
	compute(op opcode, register int, args ...operand)
	// loop repeats a body, which covers some bytes of the rows, and returns. It gives all the code.
	loop(stride int, body func()) []byte
}

// The addresses that the code is given, each in a general register.
const (
	inputs, outputs = 3, 2

	constantsBase, scratchBase, inputBase = 0, 1, 2
	outputBase                            = inputBase + inputs
	bases                                 = outputBase + outputs
)

// An operand is a vector register, or an offset from one of the bases.
type operand struct {
	base, offset int
	direct       bool
	moves        bool // along the rows
}
