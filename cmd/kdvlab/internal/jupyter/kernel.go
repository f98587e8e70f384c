// Package jupyter starts GoNB and speaks the Jupyter protocol to it, for kdvlab itself or on Jupyter's behalf.
package jupyter

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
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

func (c connection) address(of channel) string {
	port := [...]int{shell: c.Shell, control: c.Control, stdin: c.Stdin, broadcast: c.Broadcast, heartbeat: c.Heartbeat}[of]
	if c.Transport == "ipc" {
		return fmt.Sprintf("ipc://%s-%d", c.Prefix, port)
	}
	return "tcp://" + net.JoinHostPort(c.Prefix, strconv.Itoa(port))
}

// Kernel is a running GoNB.
type Kernel struct {
	// Scratch holds the kernel's sockets and, after Start, every temporary file of the kernel and its cells.
	Scratch string

	session  session
	group    *process.Group
	sockets  map[channel]zmq4.Socket
	messages chan Message
	lost     chan error
	hangUp   context.CancelFunc
	// history is the code of the cells that have been sent.
	history []string
}

// Start runs the GoNB executable in dir, with env as its whole environment,
// and waits until it answers. The caller must call Close.
func Start(ctx context.Context, executable, dir string, env []string) (*Kernel, error) {
	return start(ctx, session{id: rand.Text(), key: rand.Text()}, "kernel-0.json", func(file string) (*exec.Cmd, string) {
		cmd := exec.Command(executable, "--kernel", file, "--raw_error")
		cmd.Dir, cmd.Env = dir, env
		return cmd, filepath.Dir(file)
	})
}

// A launcher returns GoNB's command for a connection file, and the folder for its temporary files.
type launcher func(connectionFile string) (cmd *exec.Cmd, temporary string)

func start(ctx context.Context, s session, fileName string, command launcher) (*Kernel, error) {
	parent := os.TempDir()
	if len(parent) > longestFolder || !filepath.IsAbs(parent) {
		parent = "/tmp"
	}
	scratch, err := os.MkdirTemp(parent, "kdvlab-")
	if err != nil {
		return nil, err
	}
	k := &Kernel{
		Scratch: scratch, session: s,
		sockets: map[channel]zmq4.Socket{}, messages: make(chan Message), lost: make(chan error, heartbeat),
	}
	ports := connection{
		Transport: "ipc", Prefix: filepath.Join(scratch, "zmq"), Scheme: "hmac-sha256", Key: s.key,
		Shell: 1, Broadcast: 2, Stdin: 3, Control: 4, Heartbeat: 5,
	}
	ctx, cancel := context.WithTimeoutCause(ctx, startLimit, fmt.Errorf("no answer in %v", startLimit))
	defer cancel()
	if err = k.launch(command, filepath.Join(scratch, fileName), ports); err == nil {
		err = k.connect(ctx, ports)
	}
	if err != nil {
		k.Close()
		return nil, fmt.Errorf("starting the Go kernel: %w", err)
	}
	return k, nil
}

func (k *Kernel) launch(command launcher, file string, ports connection) error {
	if err := os.WriteFile(file, mustEncode(ports), 0o600); err != nil {
		return err
	}
	logFile, err := os.Create(filepath.Join(k.Scratch, logName))
	if err != nil {
		return err
	}
	defer logFile.Close()
	cmd, temporary := command(file)
	if cmd.Stderr == nil {
		cmd.Stdout, cmd.Stderr = logFile, logFile
	}
	k.group, err = process.Start(cmd, temporary)
	return err
}

var quiet = zmq4.WithLogger(log.New(io.Discard, "", 0))

func (k *Kernel) connect(ctx context.Context, ports connection) error {
	// The sockets outlive ctx, which only bounds the start.
	life, hangUp := context.WithCancel(context.Background())
	k.hangUp = hangUp
	for on := range broadcast + 1 {
		open := zmq4.NewDealer
		if on == broadcast {
			open = zmq4.NewSub
		}
		// GoNB asks for input on one socket by the name that it heard on another.
		socket := open(life, quiet, zmq4.WithDialerMaxRetries(0), zmq4.WithID(zmq4.SocketIdentity(k.session.id)))
		k.sockets[on] = socket
		for socket.Dial(ports.address(on)) != nil {
			if _, err := k.next(ctx, time.After(retryEvery)); err != nil {
				return err
			}
		}
		go k.listen(life, on, socket)
	}
	if err := k.sockets[broadcast].SetOption(zmq4.OptionSubscribe, ""); err != nil {
		return err
	}
	// Broadcasts are dropped until the subscription arrives, so ask until one is heard.
	for {
		if err := k.send(k.session.message(shell, "kernel_info_request", []byte("{}"))); err != nil {
			return err
		}
		message, err := k.next(ctx, time.After(4*retryEvery))
		if err != nil || message.Type == "status" {
			return err
		}
	}
}

func (k *Kernel) send(message Message) error {
	if err := k.sockets[message.channel].SendMulti(zmq4.NewMsgFrom(k.session.frames(message)...)); err != nil {
		return k.died(err)
	}
	return nil
}

func (k *Kernel) listen(life context.Context, on channel, socket zmq4.Socket) {
	for {
		frames, err := socket.Recv()
		var message Message
		if err == nil {
			message, err = k.session.parse(on, frames.Frames)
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
