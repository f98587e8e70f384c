package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"example.com/kdvlab/kdv"
)

//go:embed probe/main.go
var probeSource []byte

// A build is the probe, compiled against one version of the library and waiting for runs.
type build struct {
	process  *exec.Cmd
	requests io.WriteCloser
	replies  *json.Decoder
}

// startBuild compiles the probe into a folder of its own, with the library that a checkout holds.
func startBuild(ctx context.Context, checkout, dir string) (*build, error) {
	source, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "probe")
	if err := errors.Join(os.Mkdir(dir, 0o755), os.WriteFile(source, probeSource, 0o644)); err != nil {
		return nil, err
	}
	if out, err := exec.CommandContext(ctx, "go", "-C", checkout, "build", "-o", program, source).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building in %s, which must be a checkout of kdvlab: %w\n%s", checkout, err, out)
	}
	b := &build{process: exec.CommandContext(ctx, program)}
	b.process.Stderr = os.Stderr
	replies, err := b.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if b.requests, err = b.process.StdinPipe(); err != nil {
		return nil, err
	}
	b.replies = json.NewDecoder(replies)
	return b, b.process.Start()
}

func (b *build) stop() {
	_ = b.requests.Close()
	_ = b.process.Wait() // it has said why, if it failed
}

// A timing is the probe's reply.
type timing struct {
	I1, I2, Amplitude float64
	Steps             int
	Wall, CPU         time.Duration
}

// perStep is in seconds. On one thread they are the processor's, which other programs disturb less.
func (t timing) perStep(threads int) float64 {
	if threads > 1 {
		return t.Wall.Seconds() / float64(t.Steps)
	}
	return t.CPU.Seconds() / float64(t.Steps)
}

func (b *build) solve(p kdv.Problem, scheme kdv.Scheme, s kdv.Settings) (t timing, err error) {
	err = json.NewEncoder(b.requests).Encode(map[string]any{
		"Equation": p.Equation, "Domain": p.Domain, "Wave": p.Initial, "Until": p.Until, "Scheme": scheme,
		"Cells": s.Cells, "Threads": s.Threads, "Dt": s.Dt, "Kernel": s.Kernel,
	})
	if err == nil {
		err = b.replies.Decode(&t)
	}
	return t, err
}

// A race is between this checkout and another.
type race struct {
	ours, theirs *build
	repeats      int
}

// A ratio is measured for at least leastTime, and then until its standard error is below precision, or mostTime has passed.
const (
	leastTime, mostTime = 200 * time.Millisecond, 3 * time.Second
	precision           = 0.01
)

// speedUp returns the median ratio of the builds' times for a step, over pairs of runs. The clock covers all of Solve.
// The two runs of a pair meet much the same machine, where the best times of two series may come from different moments.
func (r race) speedUp(p kdv.Problem, scheme kdv.Scheme, s kdv.Settings) (float64, error) {
	var ratios []float64
	for began := time.Now(); len(ratios) < r.repeats || !settled(ratios, time.Since(began)); {
		var t [2]timing
		for turn := range t {
			i := (turn + len(ratios)) % 2 // they take turns at going first
			var err error
			if t[i], err = [2]*build{r.ours, r.theirs}[i].solve(p, scheme, s); err != nil {
				return 0, err
			}
		}
		ours, theirs := t[0], t[1]
		// The default step is each build's own.
		if s.Dt != 0 && !(max(math.Abs(ours.I1-theirs.I1), math.Abs(ours.I2-theirs.I2), math.Abs(ours.Amplitude-theirs.Amplitude)) <= agreement) {
			return 0, fmt.Errorf("this build ends with %+v, and the other with %+v", ours, theirs)
		}
		ratios = append(ratios, theirs.perStep(s.Threads)/ours.perStep(s.Threads))
	}
	return median(ratios), nil
}

// settled tells whether there are enough ratios. It depends on their scatter, and not on which build is ahead.
func settled(ratios []float64, spent time.Duration) bool {
	if spent < leastTime || spent > mostTime {
		return spent > mostTime
	}
	middle, misses := median(ratios), make([]float64, len(ratios))
	for i, ratio := range ratios {
		misses[i] = math.Abs(math.Log(ratio / middle))
	}
	// For normal scatter, this factor turns the median miss into the standard error of the median. Few misses say little.
	const factor, fewest = 1.86, 7
	return len(ratios) >= fewest && factor*median(misses)/math.Sqrt(float64(len(ratios))) < precision
}
