package jupyter

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"html"
	"slices"

	"example.com/kdvlab/cmd/kdvlab/internal/hints"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// order is the content of an execute_request. GoNB crashes if Silent or History is absent.
type order struct {
	Code        string `json:"code"`
	Silent      bool   `json:"silent"`
	History     bool   `json:"store_history"`
	AllowInput  bool   `json:"allow_stdin"`
	StopOnError bool   `json:"stop_on_error"`
}

// An execution follows one cell from its request to its end.
type execution struct {
	request Message
	order   order

	failure  hints.Failure
	reply    *Message
	ok, idle bool
}

// newExecution gives what the request leaves out the protocol's defaults.
func newExecution(request Message) *execution {
	e := &execution{request: request, order: order{History: true, AllowInput: true, StopOnError: true}}
	_ = json.Unmarshal(request.Content, &e.order) // GoNB judges a malformed request
	return e
}

// ownExecution is one that no front end asked for.
func (k *Kernel) ownExecution(o order) *execution {
	return newExecution(k.session.message(shell, "execute_request", mustEncode(o)))
}

// begin sends the request.
func (k *Kernel) begin(e *execution) error {
	e.failure = hints.Failure{Code: e.order.Code, Earlier: k.history}
	if !slices.Contains(k.history, e.order.Code) {
		k.history = append(k.history, e.order.Code)
	}
	return k.send(e.survivable())
}

// done waits for the reply and for the last output, which come on different sockets, in either order.
func (e *execution) done() bool { return e.reply != nil && e.idle }

// mostSaid bounds what is kept of a cell's complaints, in bytes. A failure is told at their end.
const mostSaid = 1 << 16

// observe takes note of one of the cell's messages, and returns it with the hints for any error that it reports.
func (e *execution) observe(m Message) Message {
	var content struct {
		ipynb.Output
		Status string `json:"status"`
		State  string `json:"execution_state"`
	}
	_ = json.Unmarshal(m.Content, &content) // what does not have this shape is of no interest here
	switch {
	case m.Type == "execute_reply":
		e.reply, e.ok = &m, content.Status == "ok"
	case m.Type == "status":
		e.idle = content.State == "idle"
	case content.Name == "stderr" && content.Text != nil:
		e.hear(string(*content.Text))
	case m.Type == ipynb.Display && len(content.Data) == 1:
		// Under Jupyter, GoNB shows the compiler's errors as HTML alone.
		e.hear(html.UnescapeString(content.HTML()))
	case m.Type == ipynb.Error && content.ErrorValue != nil:
		e.hear("\n" + *content.ErrorValue)
		return e.withHints(m)
	}
	return m
}

func (e *execution) hear(text string) {
	said := e.failure.Said + text
	e.failure.Said = said[max(0, len(said)-mostSaid):]
}

// withHints adds to the traceback of an error or of a reply.
func (e *execution) withHints(m Message) Message {
	var fields map[string]json.RawMessage
	var traceback []string
	if json.Unmarshal(m.Content, &fields) != nil || json.Unmarshal(fields["traceback"], &traceback) != nil {
		return m
	}
	fields["traceback"] = mustEncode(append(traceback, e.failure.Hints()...))
	m.Content = mustEncode(fields)
	return m
}

// errInput is also what inputGuard says.
var errInput = errors.New("the cell asks for input, and nobody is there to type it: give the value in the code, or tag the cell skip-execution")

// inputGuard is a declaration with which every later cell fails as soon as it reads its input, where GoNB would
// wait for ever. It leaves a blank to be read, and watches for that to go.
var inputGuard = fmt.Sprintf(`func init_kdvlab_input() {
	ends, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return
	}
	syscall.Write(ends[1], []byte(" "))
	*os.Stdin = *os.NewFile(uintptr(ends[0]), "stdin")
	go func() {
		for range time.Tick(50 * time.Millisecond) {
			if _, _, err := syscall.Recvfrom(ends[0], make([]byte, 1), syscall.MSG_PEEK|syscall.MSG_DONTWAIT); err == syscall.EAGAIN {
				os.Stderr.WriteString(%q)
				os.Exit(1)
			}
		}
	}()
}`, errInput.Error()+"\n")

// guardFor returns what must run before a cell that may read input when there can be none, or else nil.
func (k *Kernel) guardFor(e *execution) *execution {
	if e.order.AllowInput || !hints.ReadsInput(e.order.Code) || slices.Contains(k.history, inputGuard) {
		return nil
	}
	return k.ownExecution(order{Code: inputGuard, Silent: true})
}

// Execute runs one cell, hands each of its broadcasts to receive, and reports
// whether the cell succeeded. After an error the kernel is of no more use.
func (k *Kernel) Execute(ctx context.Context, code string, receive func(Message) error) (ok bool, err error) {
	return k.execute(ctx, k.ownExecution(order{Code: code, History: true}), receive)
}

func (k *Kernel) execute(ctx context.Context, cell *execution, receive func(Message) error) (ok bool, err error) {
	if guard := k.guardFor(cell); guard != nil {
		if err := k.complete(ctx, guard, func(Message) error { return nil }); err != nil {
			return false, err
		}
	}
	err = k.complete(ctx, cell, receive)
	return cell.ok, err
}

func (k *Kernel) complete(ctx context.Context, e *execution, receive func(Message) error) error {
	if err := k.begin(e); err != nil {
		return err
	}
	for !e.done() {
		message, err := k.next(ctx, nil)
		switch {
		case err != nil:
			return err
		case message.Type == "input_request":
			return errInput
		case message.parent != e.request.id:
			continue
		}
		if err := receive(e.observe(message)); err != nil {
			return fmt.Errorf("reading the kernel's %s: %w", message.Type, err)
		}
	}
	return nil
}
