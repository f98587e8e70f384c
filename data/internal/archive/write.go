// Package archive writes and reads the named arrays of a NumPy .npz file.
//
// It reads headers with npyio's npy package, inside a zip file of its own, because npyio's npz package always
// compresses, which is slow and gains little on floats, and never looks at the checksums.
package archive

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

const (
	extension = ".npy"
	chunk     = 1 << 13 // floats
)

// A Writer adds arrays to an archive. Close reports the first error.
type Writer struct {
	zip *zip.Writer
	err error
}

// NewWriter starts an archive.
func NewWriter(w io.Writer) *Writer { return &Writer{zip: zip.NewWriter(w)} }

// Int adds a single integer.
func (w *Writer) Int(name string, value int64) {
	w.add(name, func(member io.Writer) error {
		if err := writeHeader(member, "<i8", "()"); err != nil {
			return err
		}
		return binary.Write(member, binary.LittleEndian, value)
	})
}

// Bytes adds an array of uint8, which must not be empty.
func (w *Writer) Bytes(name string, values []byte) {
	w.add(name, func(member io.Writer) error {
		err := writeHeader(member, "|u1", fmt.Sprintf("(%d,)", len(values)))
		if err == nil {
			_, err = member.Write(values)
		}
		return err
	})
}

// Vector adds an array of float64.
func (w *Writer) Vector(name string, values []float64) {
	w.add(name, func(member io.Writer) error { return writeFloats(member, fmt.Sprintf("(%d,)", len(values)), values) })
}

// Matrix adds one or more equally long rows as an array of two dimensions.
func (w *Writer) Matrix(name string, rows [][]float64) {
	w.add(name, func(member io.Writer) error {
		return writeFloats(member, fmt.Sprintf("(%d, %d)", len(rows), len(rows[0])), rows...)
	})
}

func (w *Writer) add(name string, write func(member io.Writer) error) {
	if w.err != nil {
		return
	}
	var member io.Writer
	if member, w.err = w.zip.CreateHeader(&zip.FileHeader{Name: name + extension, Method: zip.Store}); w.err == nil {
		w.err = write(member)
	}
}

// writeHeader writes version 1.0 of the header. npyio writes 2.0, which MATLAB's npy-matlab misreads.
func writeHeader(w io.Writer, dtype, shape string) error {
	const alignment = 64
	buffer := append(slices.Clone(npy.Magic[:]), 1, 0)
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s, }", dtype, shape)
	header += strings.Repeat(" ", alignment-1-(len(buffer)+2+len(header))%alignment) + "\n"
	_, err := w.Write(append(binary.LittleEndian.AppendUint16(buffer, uint16(len(header))), header...))
	return err
}

// writeFloats encodes in bulk. npyio inspects each value of a slice by reflection, which would take
// longer than many a run, and needs a second copy of a matrix.
func writeFloats(w io.Writer, shape string, rows ...[]float64) error {
	var buffer []byte
	err := writeHeader(w, "<f8", shape)
	for _, row := range rows {
		for part := range slices.Chunk(row, chunk) {
			if err != nil {
				return err
			}
			buffer = buffer[:0]
			for _, value := range part {
				buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(value))
			}
			_, err = w.Write(buffer)
		}
	}
	return err
}

// Close finishes the archive.
func (w *Writer) Close() error {
	if w.err != nil {
		return w.err
	}
	return w.zip.Close()
}
