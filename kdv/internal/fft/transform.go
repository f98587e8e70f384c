package fft

import (
	"strconv"

	"example.com/kdvlab/kdv/internal/kernel"
)

// A Transform goes between n values wⱼ and the coefficients cₖ, for k from 0 to n/2. Neither way divides by n.
type Transform interface {
	// Coefficients sets and returns cₖ = Σⱼ wⱼ·exp(−2πi·jk/n).
	Coefficients(c []complex128, w []float64) []complex128
	// Sequence sets and returns wⱼ = Σₖ cₖ·exp(2πi·jk/n), over all k below n, where cₙ₋ₖ is the conjugate of cₖ.
	Sequence(w []float64, c []complex128) []float64
}

// New returns a transform of any size. It is several times quicker for a multiple of 8, 10 or 15 that has no prime factor above 7.
func New(set kernel.Set, n int) Transform { return newTransform(set, n, nil) }

func newTransform(set kernel.Set, n int, work []kernel.Row) Transform {
	width, rows := shapeOf(n)
	d := newDirect(set, width, rows, work)
	if width*rows == n {
		return d
	}
	return newBluestein(d, n)
}

// shapeOf returns the direct transform of n points or, if there is none, that which holds the lags of Bluestein's convolution.
func shapeOf(n int) (int, int) {
	for _, width := range []int{15, 10, 8} {
		if n%width == 0 && smooth(n/width) {
			return width, n / width
		}
	}
	rows := (n+n/2)/width + 1
	for !smooth(rows) {
		rows++
	}
	return width, rows
}

// A direct transform has the size width·rows.
type direct struct {
	columns
	width            int
	rowOf            []int32
	toValues, toRows kernel.Program
}

func newDirect(set kernel.Set, width, rows int, work []kernel.Row) *direct {
	if len(work) < rows+kernel.Modes {
		work = kernel.NewRows(rows + kernel.Modes)
	}
	d := &direct{columns: newColumns(set, width, factors(rows), work), width: width}
	across := func(name string) kernel.Call { return d.Call(name+strconv.Itoa(width), rows, 0, kernel.Rows(work, 1)) }
	d.rowOf = d.scrambling()
	calls := len(d.levels) + rows/32 // about as many as there will be
	d.toValues = append(d.walk(make(kernel.Program, 0, calls+1), route{split: true}, 0, 0, rows), across("Values"))
	d.toRows = d.walk(append(make(kernel.Program, 0, len(d.toValues)), across("Spectrum")), route{join: true}, 0, 0, rows)
	return d
}

func (d *direct) Coefficients(c []complex128, w []float64) []complex128 {
	points := kernel.AsNumbers(d.work)
	for i, row := range d.rowOf {
		for j := range d.width {
			points[int(row)*2*kernel.Modes+j] = w[i+j*d.rows]
		}
	}
	d.toRows.Run()
	layout{d.width, 1}.read(c[:len(w)/2+1], d.work[:d.rows])
	return c
}

func (d *direct) Sequence(w []float64, c []complex128) []float64 {
	clear(d.work[:d.rows+kernel.Modes])
	// The codelet takes the real part of its sum, so a mode stands for its conjugate too, at twice its size.
	last := len(w) / 2
	layout{d.width, 1}.write(d.work[:d.rows], c[:last+1], 2)
	d.work[0].Re[0], d.work[0].Im[0] = real(c[0]), 0
	if len(w)%2 == 0 {
		sawtooth := &d.work[last/d.width]
		sawtooth.Re[last%d.width], sawtooth.Im[last%d.width] = real(c[last]), 0
	}
	d.toValues.Run()
	points := kernel.AsNumbers(d.work)
	for i, row := range d.rowOf {
		for j, value := range points[int(row)*2*kernel.Modes:][:d.width] {
			w[i+j*d.rows] = value
		}
	}
	return w
}
