//go:build unix

package jupyter

import (
	"context"
	"encoding/json"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"example.com/kdvlab/cmd/kdvlab/internal/workspace"
)

// frontEnd returns a client of a relay that has the real GoNB behind it.
func frontEnd(t *testing.T, key string) *Kernel {
	here, err := workspace.Find(".")
	if err != nil {
		t.Fatal(err)
	}
	tools, err := here.Prepare(t.Context(), t.Output())
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	served := make(chan error, 1)
	client, err := start(ctx, session{id: "front", key: key}, "kernel-1.json", func(file string) (*exec.Cmd, string) {
		go func() { served <- Serve(ctx, tools.Kernel(), file, nil, io.Discard) }()
		// The relay is in this process, so the client gets a stand-in to watch.
		return exec.Command("sleep", "3600"), filepath.Dir(file)
	})
	if err != nil {
		stop()
		t.Fatal(err)
	}
	t.Cleanup(func() {
		stop()
		if err := <-served; err != nil {
			t.Error(err)
		}
		client.Close()
	})
	return client
}

// runAll sends cells at once, interrupts any that prints, and returns the statuses of their replies.
func runAll(t *testing.T, client *Kernel, stopOnError bool, cells ...string) string {
	for _, code := range cells {
		if err := client.begin(client.ownExecution(order{Code: code, StopOnError: stopOnError})); err != nil {
			t.Fatal(err)
		}
	}
	var statuses []string
	for len(statuses) < len(cells) {
		message, err := client.next(t.Context(), nil)
		switch message.Type {
		case "stream":
			if strings.Contains(string(message.Content), "stdout") {
				err = client.send(client.session.message(control, "interrupt_request", []byte("{}")))
			}
		case "execute_reply":
			var reply struct{ Status string }
			err = json.Unmarshal(message.Content, &reply)
			statuses = append(statuses, reply.Status)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return strings.Join(statuses, " ")
}

func TestWaitingCellsAreDroppedAfterAnInterruptOrAnError(t *testing.T) {
	const long, short, slip = "!echo started; exec sleep 3600", "!true", "x := 1"
	for _, key := range []string{"secret", ""} {
		client := frontEnd(t, key)
		for _, c := range []struct {
			stopOnError bool
			cells       []string
			want        string
		}{
			{true, []string{short, short}, "ok ok"},
			{false, []string{long, long, short}, "ok aborted aborted"}, // GoNB fails no shell command
			{true, []string{short, slip, short}, "ok error aborted"},
			{false, []string{slip, short}, "error ok"},
		} {
			if got := runAll(t, client, c.stopOnError, c.cells...); got != c.want {
				t.Errorf("%q gave %q, want %q", c.cells, got, c.want)
			}
		}
	}
}
