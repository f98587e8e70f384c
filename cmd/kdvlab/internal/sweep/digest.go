package sweep

import (
	"crypto/sha256"
	"encoding"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"reflect"
	"unsafe"
)

// A Digester names values by all that they hold, so that no field has to be listed anywhere.
// It reads a profile or a saved run only once, however many runs share it: they must not change meanwhile.
type Digester struct{ known map[reference]string }

// A reference is what a slice or a pointer refers to.
type reference struct {
	kind   reflect.Type
	start  unsafe.Pointer
	length int
}

// Digest returns the same text for values that hold the same. It refuses one with a function in it.
func (d *Digester) Digest(values ...any) (string, error) {
	return d.digestEach(reflect.ValueOf(values))
}

func (d *Digester) digestEach(list reflect.Value) (string, error) {
	h := sha256.New()
	for i := range list.Len() {
		if err := d.write(h, list.Index(i)); err != nil {
			return "", err
		}
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}

func (d *Digester) write(w io.Writer, v reflect.Value) error {
	if v.CanFloat() { // first, for the speed of long profiles
		_, err := w.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(v.Float())))
		return err
	}
	if v.IsZero() {
		fmt.Fprint(w, "zero;")
		return nil
	}
	if v.Kind() != reflect.Interface && v.CanInterface() {
		if part, ok := v.Interface().(encoding.TextMarshaler); ok {
			text, err := part.MarshalText()
			fmt.Fprintf(w, "%q;", text)
			return err
		}
	}
	switch kind := v.Kind(); {
	case kind == reflect.String:
		fmt.Fprintf(w, "%q;", v.String())
	case kind == reflect.Bool || v.CanInt() || v.CanUint() || v.CanComplex():
		fmt.Fprintf(w, "%v;", v)
	case kind == reflect.Interface:
		fmt.Fprintf(w, "%v:", v.Elem().Type())
		return d.write(w, v.Elem())
	case kind == reflect.Struct:
		for field, value := range v.Fields() {
			fmt.Fprintf(w, "%s=", field.Name)
			if err := d.write(w, value); err != nil {
				return fmt.Errorf("%s: %w", field.Name, err)
			}
		}
	case kind == reflect.Array:
		digest, err := d.digestEach(v)
		fmt.Fprint(w, digest)
		return err
	case kind == reflect.Slice || kind == reflect.Pointer:
		digest, err := d.digestShared(v)
		fmt.Fprint(w, digest)
		return err
	default:
		return fmt.Errorf("a sweep cannot tell one %v from another", v.Type())
	}
	return nil
}

func (d *Digester) digestShared(v reflect.Value) (digest string, err error) {
	ref := reference{kind: v.Type(), start: v.UnsafePointer()}
	if v.Kind() == reflect.Slice {
		ref.length = v.Len()
	}
	if digest, ok := d.known[ref]; ok {
		return digest, nil
	}
	if v.Kind() == reflect.Slice {
		digest, err = d.digestEach(v)
	} else {
		h := sha256.New()
		err = d.write(h, v.Elem())
		digest = hex.EncodeToString(h.Sum(nil))
	}
	if err != nil {
		return "", err
	}
	if d.known == nil {
		d.known = map[reference]string{}
	}
	d.known[ref] = digest
	return digest, nil
}
