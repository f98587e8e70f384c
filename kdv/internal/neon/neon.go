// Package neon encodes the arm64 instructions that the kernels and users' formulas need, most of which Go's
// assembler lacks. Each form stands beside its mnemonic, and the tests hold the two against LLVM's disassembler.
package neon

import "fmt"

// A Form is an instruction without its operands. Its mnemonic has a verb for each.
type Form struct {
	mnemonic string
	bits     uint32
	fields   []field
}

// A field is where an operand goes in the word, and in what unit.
type field struct {
	at, width, unit int
	signed          bool
}

func (f field) holds(x int) bool {
	if x%f.unit != 0 {
		return false
	}
	if x /= f.unit; f.signed {
		x += 1 << (f.width - 1)
	}
	return 0 <= x && x < 1<<f.width
}

// The fields of registers have the names of Arm's manual.
var (
	rd, rn, rm, rt2 = field{0, 5, 1, false}, field{5, 5, 1, false}, field{16, 5, 1, false}, field{10, 5, 1, false}

	two, three = []field{rd, rn}, []field{rd, rn, rm}
	scaled     = []field{rd, rn, {10, 12, 16, false}}
	unscaled   = []field{rd, rn, {12, 9, 1, true}}
	paired     = []field{rd, rt2, rn, {15, 7, 16, true}}
	immediate  = []field{rd, rn, {10, 12, 1, false}}
)

// forms lists every form, for the tests.
var forms []*Form

func form(mnemonic string, bits uint32, fields []field) *Form {
	forms = append(forms, &Form{mnemonic, bits, fields})
	return forms[len(forms)-1]
}

// Operations on two doubles. The result comes first, and FMLA, FMLS and BSL also read it.
// FMIN and FMAX give NaN if either argument is NaN, as Go's min and max do.
var (
	FADD   = form("fadd v%d.2d, v%d.2d, v%d.2d", 0x4e60d400, three)
	FSUB   = form("fsub v%d.2d, v%d.2d, v%d.2d", 0x4ee0d400, three)
	FMUL   = form("fmul v%d.2d, v%d.2d, v%d.2d", 0x6e60dc00, three)
	FDIV   = form("fdiv v%d.2d, v%d.2d, v%d.2d", 0x6e60fc00, three)
	FMIN   = form("fmin v%d.2d, v%d.2d, v%d.2d", 0x4ee0f400, three)
	FMAX   = form("fmax v%d.2d, v%d.2d, v%d.2d", 0x4e60f400, three)
	FMLA   = form("fmla v%d.2d, v%d.2d, v%d.2d", 0x4e60cc00, three)
	FMLS   = form("fmls v%d.2d, v%d.2d, v%d.2d", 0x4ee0cc00, three)
	FABS   = form("fabs v%d.2d, v%d.2d", 0x4ee0f800, two)
	FNEG   = form("fneg v%d.2d, v%d.2d", 0x6ee0f800, two)
	FSQRT  = form("fsqrt v%d.2d, v%d.2d", 0x6ee1f800, two)
	FRINTM = form("frintm v%d.2d, v%d.2d", 0x4e619800, two)

	FCMEQ  = form("fcmeq v%d.2d, v%d.2d, v%d.2d", 0x4e60e400, three)
	FCMGE  = form("fcmge v%d.2d, v%d.2d, v%d.2d", 0x6e60e400, three)
	FCMGT  = form("fcmgt v%d.2d, v%d.2d, v%d.2d", 0x6ee0e400, three)
	FACGT  = form("facgt v%d.2d, v%d.2d, v%d.2d", 0x6ee0ec00, three)
	FCMLT0 = form("fcmlt v%d.2d, v%d.2d, #0.0", 0x4ee0e800, two)

	AND    = form("and v%d.16b, v%d.16b, v%d.16b", 0x4e201c00, three)
	BIC    = form("bic v%d.16b, v%d.16b, v%d.16b", 0x4e601c00, three)
	ORR    = form("orr v%d.16b, v%d.16b, v%d.16b", 0x4ea01c00, three)
	EOR    = form("eor v%d.16b, v%d.16b, v%d.16b", 0x6e201c00, three)
	BSL    = form("bsl v%d.16b, v%d.16b, v%d.16b", 0x6e601c00, three)
	MVN    = form("mvn v%d.16b, v%d.16b", 0x6e205800, two)
	SHL52  = form("shl v%d.2d, v%d.2d, #52", 0x4f745400, two)
	USHR52 = form("ushr v%d.2d, v%d.2d, #52", 0x6f4c0400, two)

	ZIP1 = form("zip1 v%d.2d, v%d.2d, v%d.2d", 0x4ec03800, three)
	ZIP2 = form("zip2 v%d.2d, v%d.2d, v%d.2d", 0x4ec07800, three)
	DUP  = form("dup v%d.2d, x%d", 0x4e080c00, two)

	mov = form("mov v%d.16b, v%d.16b", 0x4ea01c00, two) // ORR of a register with itself
)

// Loads and stores, which [Code] chooses among.
var (
	ld1r = form("ld1r { v%d.2d }, [x%d]", 0x4d40cc00, two)

	loads = access{
		form("ldr q%d, [x%d, #%d]", 0x3dc00000, scaled),
		form("ldur q%d, [x%d, #%d]", 0x3cc00000, unscaled),
		form("ldp q%d, q%d, [x%d, #%d]", 0xad400000, paired),
	}
	stores = access{
		form("str q%d, [x%d, #%d]", 0x3d800000, scaled),
		form("stur q%d, [x%d, #%d]", 0x3c800000, unscaled),
		form("stp q%d, q%d, [x%d, #%d]", 0xad000000, paired),
	}
)

type access struct{ scaled, unscaled, pair *Form }

// What a loop needs of the general instructions. A branch counts bytes from itself.
var (
	add     = form("add x%d, x%d, #%d", 0x91000000, immediate)
	sub     = form("sub x%d, x%d, #%d", 0xd1000000, immediate)
	addHigh = form("add x%d, x%d, #%d, lsl #12", 0x91400000, immediate)
	subHigh = form("sub x%d, x%d, #%d, lsl #12", 0xd1400000, immediate)
	CBZ     = form("cbz x%d, #%d", 0xb4000000, []field{rd, {5, 19, 4, true}})
	B       = form("b #%d", 0x14000000, []field{{0, 26, 4, true}})
	RET     = form("ret", 0xd65f03c0, nil)
)

// An Instruction is a form with its operands.
type Instruction struct {
	form     *Form
	operands [4]int
}

// Word returns the machine code.
func (in Instruction) Word() uint32 {
	word := in.form.bits
	for i, f := range in.form.fields {
		word |= uint32(in.operands[i]/f.unit&(1<<f.width-1)) << f.at
	}
	if in.form == mov {
		word |= uint32(in.operands[1]) << rm.at
	}
	return word
}

// String returns the instruction in Arm's syntax.
func (in Instruction) String() string {
	var operands []any
	for _, x := range in.operands[:len(in.form.fields)] {
		operands = append(operands, x)
	}
	return fmt.Sprintf(in.form.mnemonic, operands...)
}
