//go:build unix

// Probe solves and times the runs that kdvbench sends it, one JSON value for each. kdvbench builds it against two
// versions of the library, so it uses only what every release has.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log"
	"os"
	"runtime"
	"syscall"
	"time"

	"example.com/kdvlab/kdv"
)

type request struct {
	Equation kdv.Equation
	Domain   kdv.Domain
	Wave     kdv.Solitary
	Until    float64
	Scheme   kdv.Scheme

	Cells, Threads int
	Dt             float64
	Kernel         string
}

type reply struct {
	I1, I2, Amplitude float64
	Steps             int
	Wall, CPU         time.Duration
}

func main() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var r request
		if err := in.Decode(&r); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			log.Fatal(err)
		}
		problem := kdv.Problem{Equation: r.Equation, Domain: r.Domain, Initial: r.Wave, Until: r.Until}
		// Linux brings only the calling thread's CPU time up to date, and the others' can be a clock tick old. A run that
		// the garbage collector moved to another thread would seem to have taken a fraction of its time.
		if r.Threads == 1 {
			runtime.LockOSThread()
		}
		began, used := time.Now(), cpuTime()
		run, err := kdv.Solve(context.Background(), problem, r.Scheme, kdv.Settings{Cells: r.Cells, Dt: r.Dt, Kernel: r.Kernel, Threads: r.Threads})
		if err != nil {
			log.Fatal(err)
		}
		wall, cpu, end := time.Since(began), cpuTime()-used, run.History.Last()
		runtime.UnlockOSThread()
		if err := out.Encode(reply{end.I1, end.I2, end.Amplitude, run.Steps, wall, cpu}); err != nil {
			log.Fatal(err)
		}
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
