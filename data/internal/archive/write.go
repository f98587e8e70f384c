// Package archive writes and reads the named arrays of a NumPy .npz file.
//
// It uses npyio's npy package inside a zip file of its own, because npyio's npz package always
// compresses, which is slow and gains little on floats, and never looks at the checksums.
package archive

import (
	"archive/zip"
	"bufio"
	"io"
	"slices"

	"codeberg.org/sbinet/npyio/npy"
	"gonum.org/v1/gonum/mat"
)

const (
	extension = ".npy"
	chunk     = 1 << 16 // bytes
)

// A Writer adds arrays to an archive. None may be empty, which npyio gets wrong. Close reports the first error.
type Writer struct {
	zip *zip.Writer
	err error
}

// NewWriter starts an archive.
func NewWriter(w io.Writer) *Writer { return &Writer{zip: zip.NewWriter(w)} }

// Int adds a single integer.
func (w *Writer) Int(name string, value int64) { add(w, name, value) }

// Bytes adds an array of uint8.
func (w *Writer) Bytes(name string, values []byte) { add(w, name, values) }

// Vector adds an array of float64.
func (w *Writer) Vector(name string, values []float64) { add(w, name, values) }

// Matrix adds equally long rows as an array of two dimensions.
func (w *Writer) Matrix(name string, rows [][]float64) {
	add(w, name, mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...)))
}

func add[T int64 | []byte | []float64 | *mat.Dense](w *Writer, name string, value T) {
	if w.err != nil {
		return
	}
	var member io.Writer
	if member, w.err = w.zip.CreateHeader(&zip.FileHeader{Name: name + extension, Method: zip.Store}); w.err != nil {
		return
	}
	// npyio writes a value at a time, and the checksum is only fast on long stretches.
	buffer := bufio.NewWriterSize(member, chunk)
	if w.err = npy.Write(buffer, value); w.err == nil {
		w.err = buffer.Flush()
	}
}

// Close finishes the archive.
func (w *Writer) Close() error {
	if w.err != nil {
		return w.err
	}
	return w.zip.Close()
}
