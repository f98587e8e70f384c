package archive

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"codeberg.org/sbinet/npyio/npy"
)

// A Reader reads the arrays of an archive, each against its checksum. After an error it returns zero
// values, and Err reports the first one.
type Reader struct {
	members map[string]*zip.File
	size    float64
	err     error
}

// NewReader opens an archive of some length in bytes.
func NewReader(r io.ReaderAt, length int64) (*Reader, error) {
	z, err := zip.NewReader(r, length)
	if err != nil {
		return nil, err
	}
	reader := &Reader{members: map[string]*zip.File{}}
	for _, member := range z.File {
		reader.members[member.Name] = member
		reader.size += float64(member.UncompressedSize64)
	}
	return reader, nil
}

// Size returns the number of bytes in all the arrays together, which reading them never exceeds.
func (r *Reader) Size() float64 { return r.size }

// Has tells whether there is an array of that name.
func (r *Reader) Has(name string) bool { return r.members[name+extension] != nil }

// Err returns the first error.
func (r *Reader) Err() error { return r.err }

// Int reads a single integer.
func (r *Reader) Int(name string) (value int64) {
	r.read(name, "<i8", 8, 0, func(body io.Reader, _ []int) error {
		return binary.Read(body, binary.LittleEndian, &value)
	})
	return value
}

// Bytes reads an array of uint8.
func (r *Reader) Bytes(name string) (values []byte) {
	r.read(name, "|u1", 1, 1, func(body io.Reader, _ []int) (err error) {
		values, err = io.ReadAll(body)
		return err
	})
	return values
}

// Vector reads an array of float64. An empty one is nil.
func (r *Reader) Vector(name string) (values []float64) {
	r.read(name, "<f8", 8, 1, func(body io.Reader, shape []int) (err error) {
		values, err = readFloats(body, shape[0])
		return err
	})
	return values
}

// Matrix reads the rows of an array of two dimensions. An empty one is nil.
func (r *Reader) Matrix(name string) (rows [][]float64) {
	r.read(name, "<f8", 8, 2, func(body io.Reader, shape []int) error {
		values, err := readFloats(body, shape[0]*shape[1])
		if len(values) > 0 {
			rows = slices.Collect(slices.Chunk(values, shape[1]))
		}
		return err
	})
	return rows
}

// readFloats decodes in bulk, which is several times as fast as npyio's one value at a time.
func readFloats(body io.Reader, n int) ([]float64, error) {
	if n == 0 {
		return nil, nil
	}
	values, buffer := make([]float64, n), make([]byte, 8*min(n, chunk))
	for part := range slices.Chunk(values, chunk) {
		if _, err := io.ReadFull(body, buffer[:8*len(part)]); err != nil {
			return nil, err
		}
		for i := range part {
			part[i] = math.Float64frombits(binary.LittleEndian.Uint64(buffer[8*i:]))
		}
	}
	return values, nil
}

func (r *Reader) read(name, dtype string, itemBytes, dimensions int, decode func(body io.Reader, shape []int) error) {
	if r.err != nil {
		return
	}
	if err := readMember(r.members[name+extension], dtype, itemBytes, dimensions, decode); err != nil {
		r.err = fmt.Errorf("the array %s: %w", name, err)
	}
}

func readMember(member *zip.File, dtype string, itemBytes, dimensions int, decode func(body io.Reader, shape []int) error) error {
	if member == nil {
		return errors.New("it is missing")
	}
	body, err := member.Open()
	if err != nil {
		return err
	}
	defer body.Close()
	header, headerBytes, err := readHeader(body)
	if err != nil {
		return err
	}
	array := header.Descr
	if array.Type != "'"+dtype+"'" || array.Fortran || len(array.Shape) != dimensions {
		return fmt.Errorf("it must be of type %s, with %d dimensions in C order", dtype, dimensions)
	}
	size := float64(itemBytes)
	for _, n := range array.Shape {
		size *= float64(n)
	}
	if slices.ContainsFunc(array.Shape, func(n int) bool { return n < 0 }) || size+float64(headerBytes) != float64(member.UncompressedSize64) {
		return errors.New("its shape does not match its length")
	}
	if err := decode(body, array.Shape); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, body) // the checksum is compared at the end
	return err
}

// readHeader shields npyio, which believes any stated length and panics on a garbled header.
func readHeader(body io.Reader) (header npy.Header, length int, err error) {
	garbled := errors.New("its header is garbled")
	defer func() {
		if recover() != nil {
			err = garbled
		}
	}()
	const major, lengthField, longest = 6, 8, 4096
	start := make([]byte, lengthField+4)
	if _, err := io.ReadFull(body, start); err != nil {
		return header, 0, err
	}
	length = lengthField + 2 + int(binary.LittleEndian.Uint16(start[lengthField:]))
	if start[major] != 1 {
		length = len(start) + int(min(longest, binary.LittleEndian.Uint32(start[lengthField:])))
	}
	if length > longest {
		return header, 0, garbled
	}
	reader, err := npy.NewReader(io.MultiReader(bytes.NewReader(start), body))
	if err != nil {
		return header, 0, garbled
	}
	return reader.Header, length, nil
}
