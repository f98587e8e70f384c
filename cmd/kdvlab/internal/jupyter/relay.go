package jupyter

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/go-zeromq/zmq4"
)

const (
	// GoNB forgets an interrupt that comes while it compiles, so one is repeated until the cell ends.
	interruptEvery = 200 * time.Millisecond
	// stragglers is how long messages that are already on their way are waited for.
	stragglers = 100 * time.Millisecond
)

// A relay stands between Jupyter and GoNB. It passes every message on, but holds
// the cells that wait, so that it can drop them after an error or an interrupt.
type relay struct {
	*Kernel
	front    map[channel]zmq4.Socket
	requests chan Message

	waiting     []*execution
	running     *execution
	interrupted bool
}

// Serve is the kernel that Jupyter starts with a connection file. It runs the GoNB executable behind it until Jupyter
// shuts that down, or ctx ends. It adds what GoNB lacks: stop_on_error, allow_stdin, and the hints for common slips.
func Serve(ctx context.Context, executable, connectionFile string, interrupts <-chan os.Signal, log io.Writer) error {
	var ports connection
	contents, err := os.ReadFile(connectionFile)
	if err == nil {
		err = json.Unmarshal(contents, &ports)
	}
	if err != nil {
		return fmt.Errorf("reading Jupyter's connection file: %w", err)
	}
	// GoNB's sliders find their kernel by the id in the file's name.
	k, err := start(ctx, session{id: rand.Text(), key: ports.Key}, filepath.Base(connectionFile), func(file string) (*exec.Cmd, string) {
		cmd := exec.Command(executable, "--kernel", file)
		cmd.Stdout, cmd.Stderr = log, log
		return cmd, os.TempDir()
	})
	if err != nil {
		return err
	}
	defer k.Close()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r := &relay{Kernel: k, front: map[channel]zmq4.Socket{}, requests: make(chan Message)}
	for on := range heartbeat + 1 {
		open := zmq4.NewRouter
		if on == broadcast {
			open = zmq4.NewPub
		}
		socket := open(ctx, quiet)
		defer socket.Close()
		if err := socket.Listen(ports.address(on)); err != nil {
			return fmt.Errorf("listening for Jupyter: %w", err)
		}
		if r.front[on] = socket; on != broadcast {
			go r.accept(ctx, on, socket)
		}
	}
	return r.serve(ctx, interrupts)
}

// accept echoes heartbeats, and hands on every other request that is rightly signed.
func (r *relay) accept(ctx context.Context, on channel, socket zmq4.Socket) {
	for ctx.Err() == nil {
		received, err := socket.Recv()
		if err != nil {
			continue // a front end has left
		}
		if on == heartbeat {
			_ = socket.SendMulti(received)
		} else if request, err := r.session.parse(on, received.Frames); err == nil {
			select {
			case r.requests <- request:
			case <-ctx.Done():
			}
		}
	}
}

func (r *relay) serve(ctx context.Context, interrupts <-chan os.Signal) (err error) {
	repeat := time.NewTicker(interruptEvery)
	defer repeat.Stop()
	for err == nil {
		select {
		case request := <-r.requests:
			err = r.take(request)
		case message := <-r.messages:
			err = r.pass(message)
		case <-interrupts:
			r.interrupted = r.running != nil
		case <-repeat.C:
			if r.interrupted {
				err = r.send(r.session.message(control, "interrupt_request", []byte("{}")))
			}
		case <-r.lost:
			return r.finish()
		case <-r.group.Exited():
			return r.finish()
		case <-ctx.Done():
			return nil
		}
		if err == nil {
			err = r.startNext()
		}
	}
	return err
}

// take handles a front end's request.
func (r *relay) take(request Message) error {
	switch request.Type {
	case "execute_request":
		r.waiting = append(r.waiting, newExecution(request))
		return nil
	case "interrupt_request", "shutdown_request":
		r.interrupted = r.running != nil
	}
	return r.send(request)
}

func (r *relay) startNext() error {
	if r.running != nil || len(r.waiting) == 0 {
		return nil
	}
	if r.running = r.guardFor(r.waiting[0]); r.running == nil {
		r.running, r.waiting = r.waiting[0], r.waiting[1:]
	}
	return r.begin(r.running)
}

// pass handles a message from GoNB.
func (r *relay) pass(message Message) error {
	cell := r.running
	if cell == nil || message.parent != cell.request.id {
		r.tell(message)
		return nil
	}
	isOwn := len(cell.request.route) == 0
	if message = cell.observe(message); message.Type != "execute_reply" && !isOwn {
		r.tell(message)
	}
	if !cell.done() {
		return nil
	}
	stop := r.interrupted || !cell.ok && cell.order.StopOnError
	r.running, r.interrupted = nil, false
	if !stop {
		r.tell(cell.withHints(*cell.reply))
		return nil
	}
	// The reply is held meanwhile, so that no cell that is sent in answer to it is dropped.
	err := r.takeStragglers()
	r.tell(cell.withHints(*cell.reply))
	r.dropWaiting()
	return err
}

// takeStragglers waits for the rest of a Run All whose first cell has failed at once.
func (r *relay) takeStragglers() error {
	for deadline := time.After(stragglers); ; {
		select {
		case request := <-r.requests:
			if err := r.take(request); err != nil {
				return err
			}
		case <-deadline:
			return nil
		}
	}
}

func (r *relay) dropWaiting() {
	for _, cell := range r.waiting {
		r.tell(r.session.answer(cell.request, broadcast, "status", `{"execution_state":"busy"}`))
		r.tell(r.session.answer(cell.request, shell, "execute_reply", `{"status":"aborted"}`))
		r.tell(r.session.answer(cell.request, broadcast, "status", `{"execution_state":"idle"}`))
	}
	r.waiting = nil
}

// finish lets the reply to a shutdown_request through, and returns how GoNB ended.
func (r *relay) finish() error {
	for {
		select {
		case message := <-r.messages:
			r.tell(message)
		case <-time.After(stragglers):
			return r.group.Stop()
		}
	}
}

// tell sends a message to the front ends. A reply without a route answers the relay itself.
func (r *relay) tell(message Message) {
	if message.channel == broadcast || len(message.route) > 0 {
		_ = r.front[message.channel].SendMulti(zmq4.NewMsgFrom(r.session.frames(message)...)) // a front end may have left
	}
}
