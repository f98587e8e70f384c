package archive

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"testing"
)

// MATLAB's npy-matlab reads only version 1.0 of the header.
func TestEveryArrayHasAHeaderOfVersion1(t *testing.T) {
	var file bytes.Buffer
	w := NewWriter(&file)
	w.Int("int", -7)
	w.Bytes("bytes", []byte("text"))
	w.Vector("vector", []float64{1})
	w.Matrix("matrix", [][]float64{{1, 2}})
	closed := w.Close()
	r, err := NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err := errors.Join(closed, err); err != nil {
		t.Fatal(err)
	}
	if n, text := r.Int("int"), r.Bytes("bytes"); n != -7 || string(text) != "text" || len(r.members) != 4 {
		t.Errorf("read %d and %q back: %v", n, text, r.Err())
	}
	for name, member := range r.members {
		if start := startOf(t, member); start != "\x93NUMPY\x01\x00" {
			t.Errorf("%s starts with %q", name, start)
		}
	}
}

func startOf(t *testing.T, member *zip.File) string {
	body, err := member.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer body.Close()
	start := make([]byte, 8)
	if _, err := io.ReadFull(body, start); err != nil {
		t.Fatal(err)
	}
	return string(start)
}
