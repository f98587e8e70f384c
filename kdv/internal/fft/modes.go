package fft

import "example.com/kdvlab/kdv/internal/kernel"

// A layout says where modes lie in some rows. Each group of width modes has its first half in a row counted from the
// start, and the conjugates of the rest in the row counted from the end. The groups lie step rows apart.
type layout struct{ width, step int }

// read copies the first modes from their rows.
func (l layout) read(c []complex128, rows []kernel.Row) {
	for row := 0; len(c) > 0; row += l.step {
		ahead, behind, some := &rows[row], &rows[len(rows)-1-row], c[:min(l.width, len(c))]
		direct := min(l.width/2+1, len(some), kernel.Modes)
		for lane := range direct {
			some[lane] = complex(ahead.Re[lane], ahead.Im[lane])
		}
		for i := direct; i < len(some); i++ {
			lane := uint(l.width-i) % kernel.Modes
			some[i] = complex(behind.Re[lane], -behind.Im[lane])
		}
		c = c[len(some):]
	}
}

// write is the inverse of read, but for a factor. It leaves the other modes as they are.
func (l layout) write(rows []kernel.Row, c []complex128, factor float64) {
	for row := 0; len(c) > 0; row += l.step {
		ahead, behind, some := &rows[row], &rows[len(rows)-1-row], c[:min(l.width, len(c))]
		direct := min(l.width/2+1, len(some), kernel.Modes)
		for lane, z := range some[:direct] {
			ahead.Re[lane], ahead.Im[lane] = factor*real(z), factor*imag(z)
		}
		for i := direct; i < len(some); i++ {
			lane := uint(l.width-i) % kernel.Modes
			behind.Re[lane], behind.Im[lane] = factor*real(some[i]), -factor*imag(some[i])
		}
		c = c[len(some):]
	}
}
