package process

import (
	"context"
	"os/exec"
	"syscall"
	"time"
)

// serverGrace lets Jupyter shut down its kernels, which are in groups of their own.
const serverGrace = 20 * time.Second

// Serve runs a server until it exits, or until ctx is done, which is no error.
// Only the server itself is stopped: a browser that it opened is the user's.
func Serve(ctx context.Context, server *exec.Cmd) error {
	isolate(server)
	server.WaitDelay = grace
	if err := server.Start(); err != nil {
		return err
	}
	exited := make(chan error, 1)
	go func() { exited <- server.Wait() }()
	select {
	case err := <-exited:
		return err
	case <-ctx.Done():
	}
	_ = server.Process.Signal(syscall.SIGTERM)
	overdue := time.AfterFunc(serverGrace, func() { _ = server.Process.Kill() })
	defer overdue.Stop()
	<-exited
	return nil
}
