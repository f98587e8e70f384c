package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// follow runs an arm64 program in QEMU, and returns for each call of Solve the instructions from the start of its
// second step to that of its third.
func follow(ctx context.Context, program ...string) ([][]string, error) {
	qemu := exec.CommandContext(ctx, "qemu-aarch64", append([]string{"-d", "in_asm,exec,nochain", "-D", "/dev/stdout"}, program...)...)
	// The garbage collector and the scheduler would add instructions by the clock.
	qemu.Env, qemu.Stderr = append(os.Environ(), "GOGC=off", "GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1"), os.Stderr
	log, err := qemu.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := qemu.Start(); err != nil {
		return nil, fmt.Errorf("%w: install qemu-user", err)
	}
	steps, err := readSteps(patientReader{log})
	_, _ = io.Copy(io.Discard, log) // the emulator cannot end while its log is blocked
	return steps, cmp.Or(qemu.Wait(), err)
}

// A patientReader lets a pipe fill. QEMU writes millions of lines one by one, and waking for each takes most of the time.
type patientReader struct{ io.Reader }

func (r patientReader) Read(p []byte) (int, error) {
	time.Sleep(500 * time.Microsecond)
	return r.Reader.Read(p)
}

// readSteps reads QEMU's log, which lists a block of instructions when it first meets it, and names it each time that it runs it:
//
//	IN: runtime.rt0_go
//	0x00090e94:  94000cfb  bl       #0x94280
//	Trace 0: 0x7ff3fc0005c0 [0000000001009331/0000000000090e94/00000001/00000200] runtime.rt0_go
func readSteps(log io.Reader) (steps [][]string, err error) {
	var (
		blocks  = map[string][]string{}
		listing string // the address of the block that is being listed
		calls   = callCounter{entries: map[string]string{}}
	)
	lines := bufio.NewScanner(log)
	lines.Buffer(make([]byte, 1<<20), 1<<20)
	for lines.Scan() {
		switch line := lines.Text(); {
		case strings.HasPrefix(line, "IN:"):
			listing = ""
		case strings.HasPrefix(line, "0x"):
			words := strings.Fields(line)
			if listing == "" {
				listing = strings.Trim(strings.TrimLeft(words[0], "0x"), ":")
				blocks[listing] = nil
			}
			blocks[listing] = append(blocks[listing], strings.Join(words[2:], " "))
		case strings.HasPrefix(line, "Trace 0:"):
			_, address, _ := strings.Cut(line, "/")
			address, _, _ = strings.Cut(strings.TrimLeft(address, "0"), "/")
			if blocks[address] == nil {
				return nil, fmt.Errorf("QEMU's log lacks the instructions of %q: it must be built with a disassembler", line)
			}
			if calls.note(line[strings.LastIndexByte(line, ' ')+1:], address); calls.steps == 2 && calls.runs > 0 {
				steps = append(steps, make([][]string, calls.runs-len(steps))...)
				steps[calls.runs-1] = append(steps[calls.runs-1], blocks[address]...)
			}
		}
	}
	return steps, lines.Err()
}

// A callCounter counts the runs so far, and the steps of the latest.
type callCounter struct {
	runs, steps int
	entries     map[string]string // by function, the address of its first block
	previous    string            // the function of the block before
}

func (c *callCounter) note(function, address string) {
	// A function starts again when the runtime has grown its stack or let another goroutine run.
	again := c.previous == function
	c.previous = function
	isRun := function == "example.com/kdvlab/kdv.Solve"
	if !isRun && !strings.HasSuffix(function, ".(*Engine).Step") {
		return
	}
	switch c.entries[function] = cmp.Or(c.entries[function], address); {
	case again || address != c.entries[function]:
	case isRun:
		c.runs, c.steps = c.runs+1, 0
	default:
		c.steps++
	}
}

var (
	// llvm-mca follows no branch, so any target will do. It would take 100 cycles for a call.
	target      = regexp.MustCompile(`(?m)^((?:bl?|b\.\w+|[ct]bn?z|adrp?|ldr) (?:[^\[\n]*, )?)#0x\w+$`)
	plainer     = strings.NewReplacer("\nbl ", "\nb ", "\nblr ", "\nbr ", "\nret", "\nbr x30")
	totalCycles = regexp.MustCompile(`Total Cycles: +(\d+)`)
)

// estimateCycles runs instructions on LLVM's model of a core, in which every branch is foreseen and every load hits the first-level cache.
func estimateCycles(ctx context.Context, instructions []string, core string) (int, error) {
	program := cmp.Or(os.Getenv("LLVM_MCA"), "llvm-mca")
	mca := exec.CommandContext(ctx, program, "-mtriple=aarch64", "-mcpu="+core, "-iterations=1", "-all-views=false", "-summary-view")
	// QEMU shows the few atomic instructions that it cannot name as bytes.
	instructions = slices.DeleteFunc(slices.Clone(instructions), func(in string) bool { return strings.HasPrefix(in, ".") })
	var complaints bytes.Buffer
	mca.Stdin, mca.Stderr = strings.NewReader(plainer.Replace(target.ReplaceAllString("\n"+strings.Join(instructions, "\n")+"\n", "${1}."))), &complaints
	out, err := mca.Output()
	found := totalCycles.FindSubmatch(out)
	if err != nil || found == nil || bytes.Contains(complaints.Bytes(), []byte("not a recognized")) {
		return 0, fmt.Errorf("%s gives no estimate for %s (name one of LLVM 19 or later in LLVM_MCA): %w\n%.500s", program, core, cmp.Or(err, os.ErrInvalid), &complaints)
	}
	return strconv.Atoi(string(found[1]))
}
