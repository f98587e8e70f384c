package e2e

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// lab is a running "kdvlab lab --quick".
type lab struct {
	t              *testing.T
	address, token string
}

// startLab returns when Jupyter answers. It is stopped by Ctrl-C when the test ends.
func (u *user) startLab(options ...string) lab {
	t := u.t
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	port := strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
	listener.Close()
	log, err := os.Create(filepath.Join(t.TempDir(), "lab.log"))
	if err != nil {
		t.Fatal(err)
	}
	started := lab{t, "http://127.0.0.1:" + port, rand.Text()}
	cmd := u.command(u.kdvlab, "lab", "--quick", "--", "--no-browser", "--ip=127.0.0.1", "--port="+port, "--port-retries=0")
	cmd.Args = append(cmd.Args, options...)
	cmd.Env = append(cmd.Environ(), "JUPYTER_TOKEN="+started.token)
	cmd.Stdout, cmd.Stderr = log, log
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	said := func() string { contents, _ := os.ReadFile(log.Name()); return string(contents) }
	t.Cleanup(func() {
		_ = cmd.Process.Signal(os.Interrupt)
		if err := <-exited; err != nil || t.Failed() {
			t.Errorf("kdvlab lab ended with %v, and said:\n%s", err, said())
		}
		log.Close()
	})
	waitUntil(t, "Jupyter", func() bool { return len(exited) > 0 || strings.Contains(said(), started.address) })
	return started
}

// notebookTab is a notebook open in Jupyter Notebook 6.
type notebookTab struct{ *tab }

// open loads a notebook, named from the folder that the lab serves, and waits for its kernel.
func (l lab) open(name string) notebookTab {
	l.t.Helper()
	page := newTab(l.t)
	page.MustNavigate(fmt.Sprintf("%s/notebooks/%s.ipynb?token=%s", l.address, name, l.token))
	page.waitFor("the kernel", `() => !!(window.Jupyter?.notebook?._fully_loaded && Jupyter.notebook.kernel?.info_reply?.status)`)
	return notebookTab{page}
}

// cell returns a CSS selector for the code cell of the given number, from 1.
func (n notebookTab) cell(number int) string {
	n.MustEval(`number => { document.querySelectorAll(".code_cell")[number-1].dataset.number = number }`, number)
	return fmt.Sprintf(`.code_cell[data-number="%d"]`, number)
}

// firstCellWithFigure returns the number of the first code cell that shows one.
func (n notebookTab) firstCellWithFigure() int {
	n.t.Helper()
	number := n.MustEval(`() => 1 + [...document.querySelectorAll(".code_cell")].findIndex(cell => cell.querySelector(".output img"))`).Int()
	if number == 0 {
		n.t.Fatal("no cell shows a figure")
	}
	return number
}

// start clears a code cell's output and runs it, without waiting: a cell with sliders does not end.
func (n notebookTab) start(number int) {
	n.MustEval(`number => { Jupyter.notebook.get_cells().filter(c => c.cell_type == "code")[number-1].execute() }`, number)
}

// runThrough runs the code cells from the first to last, and ends the test if one fails.
func (n notebookTab) runThrough(last int) {
	n.t.Helper()
	for number := 1; number <= last; number++ {
		n.start(number)
		cell := n.cell(number)
		n.waitFor(fmt.Sprint("cell ", number), fmt.Sprintf(`() => !Jupyter.notebook.kernel_busy && !document.querySelector('%s.running')`, cell))
		if n.MustHas(cell + " .output_error") {
			n.t.Fatalf("cell %d failed:\n%s", number, n.MustElement(cell+" .output").MustText())
		}
	}
}
