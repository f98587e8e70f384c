package jupyter

import (
	"context"
	"slices"

	"example.com/kdvlab/cmd/kdvlab/internal/combine"
	"example.com/kdvlab/cmd/kdvlab/internal/hints"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// GoNB adds these flags to its "go build". With the first, that does nothing, and GoNB runs the program that it built last.
const skipBuilds, resumeBuilds = "%goflags -n unsafe", `%goflags ""`

// A Sequence runs cells that are all known beforehand, so that several of them can share one build. Each is still
// a request and a process of its own.
type Sequence struct {
	kernel *Kernel
	cells  []*ipynb.Cell
	next   int

	// The program holds the cells from first on. If it is not shared, they are built one by one.
	program combine.Program
	first   int
	shared  bool
}

// Sequence starts on some cells, in a kernel that has run none.
func (k *Kernel) Sequence(cells []*ipynb.Cell) *Sequence { return &Sequence{kernel: k, cells: cells} }

// Next is [Kernel.Execute] for the next cell.
func (s *Sequence) Next(ctx context.Context, receive func(Message) error) (ok bool, err error) {
	if s.next >= s.first+s.program.Len() {
		if err := s.nextProgram(ctx); err != nil {
			return false, err
		}
	}
	at, code := s.next-s.first, string(s.cells[s.next].Source)
	if s.next++; !s.shared {
		return s.kernel.Execute(ctx, code, receive)
	}
	cell := s.kernel.ownExecution(order{Code: s.program.Cell(at), History: true})
	cell.order.Code = code // hints are about what the user wrote
	return s.kernel.execute(ctx, cell, receive)
}

// nextProgram combines the coming cells, and builds them if there are several.
func (s *Sequence) nextProgram(ctx context.Context) (err error) {
	if s.shared {
		if _, err := s.kernel.aside(ctx, resumeBuilds+"\n"+s.program.Removal()); err != nil {
			return err
		}
	}
	coming := s.cells[s.next:]
	if end := slices.IndexFunc(coming, needsOwnBuild); end >= 0 {
		coming = coming[:end]
	}
	s.program, s.first, s.shared = combine.Leading(sources(s.cells[:s.next]), sources(coming)), s.next, false
	if s.program.Len() < 2 {
		return nil
	}
	// An error, a warning or any other output belongs to some cell, and only separate builds can tell which.
	if s.shared, err = s.kernel.aside(ctx, s.program.Whole()); err != nil {
		return err
	}
	then := s.program.Retraction()
	if s.shared {
		then = skipBuilds
	}
	_, err = s.kernel.aside(ctx, then)
	return err
}

// needsOwnBuild is true of a cell that may be meant not to compile, and of one that needs inputGuard built in.
func needsOwnBuild(cell *ipynb.Cell) bool {
	return cell.HasTag(ipynb.RaisesTag) || hints.ReadsInput(string(cell.Source))
}

func sources(cells []*ipynb.Cell) (all []string) {
	for _, cell := range cells {
		all = append(all, string(cell.Source))
	}
	return all
}

// aside runs code that is no cell of the notebook, and tells whether it succeeded without any output.
func (k *Kernel) aside(ctx context.Context, code string) (quiet bool, err error) {
	e := k.ownExecution(order{Code: code, Silent: true})
	e.order.Code, quiet = "", true // it must not turn up in hints
	err = k.complete(ctx, e, func(m Message) error {
		quiet = quiet && (m.Type == "status" || m.Type == "execute_reply")
		return nil
	})
	return quiet && e.ok, err
}
