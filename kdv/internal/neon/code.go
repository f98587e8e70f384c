package neon

// VectorBytes is the size of a vector.
const VectorBytes = 16

// Scratch is the general register in which [Code] forms an address that no instruction reaches. Callers must
// also leave alone R18, which is the system's, and R27 to R30, which are Go's.
const Scratch = 16

// An Address is an offset in bytes from a general register.
type Address struct{ Base, Offset int }

// Code is a run of instructions. A branch may enter it only where no load or store stands just before.
type Code []Instruction

// Emit adds an instruction.
func (c *Code) Emit(f *Form, operands ...int) {
	in := Instruction{form: f}
	copy(in.operands[:], operands)
	*c = append(*c, in)
}

// Move copies a vector register, unless the two are one.
func (c *Code) Move(to, from int) {
	if to != from {
		c.Emit(mov, to, from)
	}
}

// Add sets a general register to an address.
func (c *Code) Add(to int, a Address) {
	low, high := add, addHigh
	if a.Offset < 0 {
		low, high, a.Offset = sub, subHigh, -a.Offset
	}
	const largest = 1<<12 - 1
	for a.Offset > largest {
		pages := min(a.Offset>>12, largest)
		c.Emit(high, to, a.Base, pages)
		a = Address{to, a.Offset - pages<<12}
	}
	if a.Offset != 0 || a.Base != to {
		c.Emit(low, to, a.Base, a.Offset)
	}
}

// Broadcast fills a vector register with the double at an address.
func (c *Code) Broadcast(to int, a Address) {
	if a.Offset != 0 {
		c.Add(Scratch, a)
		a.Base = Scratch
	}
	c.Emit(ld1r, to, a.Base)
}

// Load reads a vector. It makes one instruction of two neighbouring loads that follow each other.
func (c *Code) Load(to int, a Address) { c.access(loads, to, a) }

// Store writes a vector. It makes one instruction of two neighbouring stores that follow each other.
func (c *Code) Store(from int, a Address) { c.access(stores, from, a) }

func (c *Code) access(forms access, register int, a Address) {
	switch {
	case c.pair(forms, register, a):
	case scaled[2].holds(a.Offset):
		c.Emit(forms.scaled, register, a.Base, a.Offset)
	case unscaled[2].holds(a.Offset):
		c.Emit(forms.unscaled, register, a.Base, a.Offset)
	default:
		c.Add(Scratch, a)
		c.Emit(forms.scaled, register, Scratch, 0)
	}
}

// pair merges an access into the last instruction, if it can.
func (c *Code) pair(forms access, register int, a Address) bool {
	if len(*c) == 0 {
		return false
	}
	last := &(*c)[len(*c)-1]
	other, base, offset := last.operands[0], last.operands[1], last.operands[2]
	// A pair of loads into one register is undefined.
	if last.form != forms.scaled && last.form != forms.unscaled || base != a.Base || other == register {
		return false
	}
	if a.Offset < offset {
		other, register, offset, a.Offset = register, other, a.Offset, offset
	}
	if a.Offset != offset+VectorBytes || !paired[3].holds(offset) {
		return false
	}
	*last = Instruction{forms.pair, [4]int{other, register, base, offset}}
	return true
}
