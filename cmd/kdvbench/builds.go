package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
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

// compileProbe puts the probe into a folder of its own, with the library that a checkout holds.
func compileProbe(ctx context.Context, checkout, dir string) (program string, err error) {
	source, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "probe")
	if err := errors.Join(os.Mkdir(dir, 0o755), os.WriteFile(source, probeSource, 0o644)); err != nil {
		return "", err
	}
	if out, err := exec.CommandContext(ctx, "go", "-C", checkout, "build", "-o", program, source).CombinedOutput(); err != nil {
		return "", fmt.Errorf("building in %s, which must be a checkout of kdvlab: %w\n%s", checkout, err, out)
	}
	return program, nil
}

func startBuild(ctx context.Context, program string) (*build, error) {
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
