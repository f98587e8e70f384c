package kdv

import (
	"crypto/sha256"
	"embed"
	"encoding"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io/fs"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

// Key returns a name for the job's result, under which it can be remembered. The key covers all that
// decides the result: the problem with its initial cell values, the scheme, the settings but for Threads,
// Limits and Progress, the kernel, and the solver's own source and compiler.
//
// There is none for a job that Solve would refuse, or that calls a user's flux, limiter or
// reconstruction: nothing can tell what a function will return.
func (j Job) Key() (key string, ok bool) {
	p, err := j.plan()
	if err != nil || p.Scheme.hasOwnCode() {
		return "", false
	}
	kernels, _ := p.Settings.kernels() // plan has checked them
	h := sha256.New()
	s := p.Scheme
	for _, part := range []encoding.TextMarshaler{s.Method, s.Flux, s.Reconstruction, s.Limiter, s.Dispersive, s.Elliptic, s.Stepper} {
		word, _ := part.MarshalText()
		fmt.Fprintf(h, "%q", word)
	}
	fmt.Fprintln(h, Fingerprint(), kernels.Name, s.Relax, s.WENO, p.Problem.Equation, p.grid.Min, p.grid.Max,
		p.Settings.Dt, p.times, p.Settings.HistoryEvery, p.Settings.Gauges)
	fmt.Fprintf(h, "%q%q", p.label, p.warnings)
	if err := binary.Write(h, binary.LittleEndian, p.initial); err != nil {
		return "", false
	}
	return hex.EncodeToString(h.Sum(nil)), true
}

// The linker drops this from programs that never ask for a key.
//
//go:embed *.go internal/*/*.go internal/*/*.s
var source embed.FS

var (
	solverCodeOnce sync.Once
	solverCodeHash string
)

// Fingerprint names this build of the solver: its source, its compiler and the kind of processor that it
// was built for. Results from builds with one fingerprint are the same, whatever else has changed.
func Fingerprint() string {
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
