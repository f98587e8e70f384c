// Package process runs a program so that neither it, its children nor their
// temporary files outlive it.
package process

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// grace is how long a program that was asked to stop has before it is killed.
const grace = 2 * time.Second

// Group is a running program and all that it starts.
type Group struct {
	cmd    *exec.Cmd
	exited chan struct{}
	err    error
}

// Start starts cmd in a process group of its own, with scratch as its
// temporary folder. The caller must call Stop, and then remove scratch.
func Start(cmd *exec.Cmd, scratch string) (*Group, error) {
	cmd.Env = append(cmd.Environ(), "TMPDIR="+scratch)
	cmd.WaitDelay = grace
	isolate(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	group := &Group{cmd: cmd, exited: make(chan struct{})}
	go func() {
		group.err = cmd.Wait()
		close(group.exited)
	}()
	return group, nil
}

// Exited is closed when the program itself has ended.
func (g *Group) Exited() <-chan struct{} { return g.exited }

// Stop asks the group to end, kills what remains, and returns how the program ended.
func (g *Group) Stop() error {
	terminate(g.cmd.Process)
	select {
	case <-g.exited:
	case <-time.After(grace):
	}
	kill(g.cmd.Process)
	<-g.exited
	return g.err
}

// Output runs cmd to its end, or until ctx is done, and returns its standard
// output. An error includes its standard error.
func Output(ctx context.Context, cmd *exec.Cmd) (string, error) {
	scratch, err := os.MkdirTemp("", "kdvlab-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	group, err := Start(cmd, scratch)
	if err != nil {
		return "", err
	}
	select {
	case <-group.Exited():
	case <-ctx.Done():
	}
	err = group.Stop()
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, strings.TrimSpace(stderr.String()))
	}
	return stdout.String(), nil
}
