// Package kernel starts GoNB and speaks the Jupyter protocol to it.
package kernel

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/go-zeromq/zmq4"

	"example.com/kdvlab/cmd/kdvlab/internal/process"
)

const (
	// startLimit is generous, for a loaded machine: the kernel is usually ready in half a second.
	startLimit = 2 * time.Minute
	retryEvery = 25 * time.Millisecond
	// longestFolder leaves room for a socket's name in the 104 bytes that macOS allows its path.
	longestFolder = 70
	logName       = "kernel.log"
)

// connection is Jupyter's connection file. With Unix sockets, which need no
// network and race for no port, a "port" is only the suffix of a file name.
type connection struct {
	Transport string `json:"transport"`
	Prefix    string `json:"ip"`
	Scheme    string `json:"signature_scheme"`
	Key       string `json:"key"`
	Shell     int    `json:"shell_port"`
	Broadcast int    `json:"iopub_port"`
	Stdin     int    `json:"stdin_port"`
	Control   int    `json:"control_port"`
	Heartbeat int    `json:"hb_port"`
}

// Kernel is a running GoNB.
type Kernel struct {
	// Scratch holds every temporary file of the kernel and its cells.
	Scratch string

	session  session
	group    *process.Group
	shell    zmq4.Socket
	sockets  []zmq4.Socket
	messages chan Message
	lost     chan error
	hangUp   context.CancelFunc
}

// Start runs the GoNB executable in dir, with env as its whole environment,
// and waits until it answers. The caller must call Close.
func Start(ctx context.Context, executable, dir string, env []string) (*Kernel, error) {
	parent := os.TempDir()
	if len(parent) > longestFolder || !filepath.IsAbs(parent) {
		parent = "/tmp"
	}
	scratch, err := os.MkdirTemp(parent, "kdvlab-")
	if err != nil {
		return nil, err
	}
	k := &Kernel{
		Scratch:  scratch,
		session:  session{id: rand.Text(), key: rand.Text()},
		messages: make(chan Message),
		lost:     make(chan error, 2),
	}
	ports := connection{
		Transport: "ipc", Prefix: filepath.Join(scratch, "zmq"), Scheme: "hmac-sha256", Key: k.session.key,
		Shell: 1, Broadcast: 2, Stdin: 3, Control: 4, Heartbeat: 5,
	}
	ctx, cancel := context.WithTimeoutCause(ctx, startLimit, fmt.Errorf("no answer in %v", startLimit))
	defer cancel()
	if err = k.launch(executable, dir, env, ports); err == nil {
		err = k.connect(ctx, ports)
	}
	if err != nil {
		k.Close()
		return nil, fmt.Errorf("starting the Go kernel: %w", err)
	}
	return k, nil
}

func (k *Kernel) launch(executable, dir string, env []string, ports connection) error {
	contents, err := json.Marshal(ports)
	if err != nil {
		return err
	}
	file := filepath.Join(k.Scratch, "kernel-0.json")
	if err := os.WriteFile(file, contents, 0o600); err != nil {
		return err
	}
	logFile, err := os.Create(filepath.Join(k.Scratch, logName))
	if err != nil {
		return err
	}
	defer logFile.Close()
	cmd := exec.Command(executable, "--kernel", file, "--raw_error")
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = dir, env, logFile, logFile
	k.group, err = process.Start(cmd, k.Scratch)
	return err
}

func (k *Kernel) connect(ctx context.Context, ports connection) error {
	// The sockets outlive ctx, which only bounds the start.
	life, hangUp := context.WithCancel(context.Background())
	k.hangUp = hangUp
	options := []zmq4.Option{zmq4.WithLogger(log.New(io.Discard, "", 0)), zmq4.WithDialerMaxRetries(0)}
	k.shell = zmq4.NewDealer(life, append(options, zmq4.WithID(zmq4.SocketIdentity(k.session.id)))...)
	broadcast := zmq4.NewSub(life, options...)
	k.sockets = []zmq4.Socket{k.shell, broadcast}
	for port, socket := range map[int]zmq4.Socket{ports.Shell: k.shell, ports.Broadcast: broadcast} {
		for socket.Dial(fmt.Sprintf("ipc://%s-%d", ports.Prefix, port)) != nil {
			if _, err := k.next(ctx, time.After(retryEvery)); err != nil {
				return err
			}
		}
		go k.listen(life, socket)
	}
	if err := broadcast.SetOption(zmq4.OptionSubscribe, ""); err != nil {
		return err
	}
	// Broadcasts are dropped until the subscription arrives, so ask until one is heard.
	for {
		if _, err := k.session.send(k.shell, "kernel_info_request", []byte("{}")); err != nil {
			return err
		}
		message, err := k.next(ctx, time.After(4*retryEvery))
		if err != nil || message.Type == "status" {
			return err
		}
	}
}

func (k *Kernel) listen(life context.Context, socket zmq4.Socket) {
	for {
		frames, err := socket.Recv()
		var message Message
		if err == nil {
			message, err = k.session.parse(frames.Frames)
		}
		if err != nil {
			k.lost <- err
			return
		}
		select {
		case k.messages <- message:
		case <-life.Done():
			return
		}
	}
}

// next returns the kernel's next message, or an empty one when timeout fires.
func (k *Kernel) next(ctx context.Context, timeout <-chan time.Time) (Message, error) {
	select {
	case message := <-k.messages:
		return message, nil
	case <-timeout:
		return Message{}, nil
	case <-ctx.Done():
		return Message{}, context.Cause(ctx)
	case err := <-k.lost:
		return Message{}, k.died(err)
	case <-k.group.Exited():
		return Message{}, k.died(nil)
	}
}

func (k *Kernel) died(cause error) error {
	if exit := k.group.Stop(); exit != nil {
		cause = exit
	} else if cause == nil {
		cause = errors.New("it exited")
	}
	written, _ := os.ReadFile(filepath.Join(k.Scratch, logName))
	lines := strings.Split(strings.TrimSpace(string(written)), "\n")
	return fmt.Errorf("the kernel died (%w); its log ends:\n%s", cause, strings.Join(lines[max(0, len(lines)-5):], "\n"))
}

// Execute runs one cell, hands each of its broadcasts to receive, and reports
// whether the cell succeeded. After an error the kernel is of no more use.
func (k *Kernel) Execute(ctx context.Context, code string, receive func(Message) error) (ok bool, err error) {
	// GoNB crashes if a field is absent.
	request, err := json.Marshal(struct {
		Code    string `json:"code"`
		Silent  bool   `json:"silent"`
		History bool   `json:"store_history"`
		Stdin   bool   `json:"allow_stdin"`
	}{Code: code, History: true})
	if err != nil {
		return false, err
	}
	id, err := k.session.send(k.shell, "execute_request", request)
	if err != nil {
		return false, k.died(err)
	}
	// The reply and the outputs come on different sockets, in either order.
	for replied, idle := false, false; !replied || !idle; {
		message, err := k.next(ctx, nil)
		if err != nil {
			return false, err
		}
		if message.parent != id {
			continue
		}
		var state struct {
			Status    string `json:"status"`
			Execution string `json:"execution_state"`
		}
		switch message.Type {
		case "execute_reply":
			err = json.Unmarshal(message.Content, &state)
			replied, ok = true, state.Status == "ok"
		case "status":
			err = json.Unmarshal(message.Content, &state)
			idle = state.Execution == "idle"
		default:
			err = receive(message)
		}
		if err != nil {
			return false, fmt.Errorf("reading the kernel's %s: %w", message.Type, err)
		}
	}
	return ok, nil
}

// Close ends the kernel and any cell that it is running, and removes their files.
func (k *Kernel) Close() {
	if k.group != nil {
		_ = k.group.Stop() // being stopped is no failure
	}
	if k.hangUp != nil {
		k.hangUp()
	}
	for _, socket := range k.sockets {
		socket.Close()
	}
	os.RemoveAll(k.Scratch)
}
