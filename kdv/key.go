package kdv

import (
	"crypto/sha256"
	"embed"
	"encoding"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
)

// Key returns a hash under which the job's result can be cached. It covers everything that decides the result: the
// problem with its initial cell averages, the scheme, the settings other than Threads, Limits and Progress, the
// kernel, and the solver's own source code and compiler.
//
// There is no key for a job that Solve would refuse. Nor is there one if the flux, limiter, reconstruction, end or
// forcing is a Go function instead of a [Formula], since nothing can tell whether a function has changed. If the
// initial state is a function that may not give the same values twice, take both the key and the run from the job
// that [Job.Evaluate] returns.
func (j Job) Key() (key string, ok bool) {
	if j.Settings.estimates() {
		return j.searchKey()
	}
	p, err := j.plan()
	if err != nil || p.Scheme.hasOwnCode() {
		return "", false
	}
	kernels, _ := p.Settings.kernels() // plan has checked them
	// Every field is covered, those of later versions too, but for the ones that are replaced or cleared here.
	job, s := p.Job, &p.Settings
	s.Kernel, s.Times, s.Snapshots = kernels.Name, p.times, 0
	s.Threads, s.Limits, s.Progress = 0, Limits{}, nil
	job.Problem.Initial, job.Settings, job.Finished = nil, *s, nil

	h := sha256.New()
	fmt.Fprintf(h, "%s%q%q", fingerprint(), p.label, p.warnings)
	if !writeFields(h, reflect.ValueOf(job)) || binary.Write(h, binary.LittleEndian, p.initial) != nil {
		return "", false
	}
	return hex.EncodeToString(h.Sum(nil)), true
}

// searchKey is for a job whose grids are not known beforehand. It covers the limits too, since they can end the search.
// An initial state that is a Go function is known by its averages over a fine grid, to their last bits.
func (j Job) searchKey() (key string, ok bool) {
	const fineCells = 8191
	s, err := j.search()
	if err != nil || j.Scheme.withDefaults().hasOwnCode() {
		return "", false
	}
	kernels, _ := j.Settings.kernels() // search has checked them
	job, set := s.Job, &s.Settings
	set.Kernel, set.Times, set.Snapshots, set.Limits = kernels.Name, s.probe.times, 0, set.Limits.withDefaults()
	set.Threads, set.Progress = 0, nil
	job.Problem.Initial, job.Settings, job.Finished = nil, *set, nil

	h, state := sha256.New(), s.probe.initial
	fmt.Fprint(h, fingerprint())
	if !writeFields(h, reflect.ValueOf(&s.Problem.Initial).Elem()) {
		fine, err := s.initialOn(fineCells)
		if state = slices.Concat(state, fine); err != nil {
			return "", false
		}
	}
	if !writeFields(h, reflect.ValueOf(job)) || binary.Write(h, binary.LittleEndian, state) != nil {
		return "", false
	}
	return hex.EncodeToString(h.Sum(nil)), true
}

// writeFields writes all that a value holds, and tells whether it could: a function cannot be written.
func writeFields(w io.Writer, v reflect.Value) bool {
	if v.CanInterface() {
		if part, ok := v.Interface().(encoding.TextMarshaler); ok {
			word, err := part.MarshalText()
			fmt.Fprintf(w, "%q", word)
			return err == nil
		}
	}
	whole := true
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			whole = whole && writeFields(w, v.Field(i))
		}
	case reflect.Slice, reflect.Array:
		fmt.Fprint(w, v.Len(), ":")
		for i := range v.Len() {
			whole = whole && writeFields(w, v.Index(i))
		}
	case reflect.Interface:
		if !v.IsNil() {
			fmt.Fprint(w, v.Elem().Type())
			whole = writeFields(w, v.Elem())
		}
		fmt.Fprint(w, ";")
	case reflect.Func, reflect.Pointer, reflect.Map, reflect.Chan:
		return v.IsNil()
	default:
		fmt.Fprintf(w, "%#v,", v)
	}
	return whole
}

// The linker drops this from programs that never ask for a key.
//
//go:embed *.go internal/*/*.go internal/*/*.s
var source embed.FS

var (
	solverCodeOnce sync.Once
	solverCodeHash string
)

// fingerprint identifies this build of the solver. It is a hash of the solver's source code, its compiler, and the
// kind of processor that it was built for. Two programs with the same fingerprint compute the same results,
// whatever else differs between them.
func fingerprint() string {
	solverCodeOnce.Do(func() { solverCodeHash = hashCode(source) })
	return solverCodeHash
}

func hashCode(files fs.FS) string {
	h := sha256.New()
	fmt.Fprintln(h, runtime.Version(), runtime.GOARCH)
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, dep := range info.Deps {
			if dep.Path == "gonum.org/v1/gonum" {
				fmt.Fprintln(h, dep.Version)
			}
		}
		for _, setting := range info.Settings {
			if setting.Key == "GOAMD64" || setting.Key == "GOARM64" {
				fmt.Fprintln(h, setting.Value)
			}
		}
	}
	// Reading embedded files cannot fail.
	_ = fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() && !strings.HasSuffix(path, "_test.go") {
			text, _ := fs.ReadFile(files, path)
			fmt.Fprintln(h, path, len(text))
			h.Write(text)
		}
		return nil
	})
	return hex.EncodeToString(h.Sum(nil))
}
