package batch

import (
	"bytes"
	"strings"
	"testing"
)

func TestScrubbingTakesOutOnlyPaths(t *testing.T) {
	t.Setenv("HOME", "/user")
	t.Setenv("USERPROFILE", "/user")
	scrub := scrubber("/tmp/kdvlab-1", "/user/src", "/user/src/notebooks")
	for text, want := range map[string]string{
		"/tmp/kdvlab-1/gonb_0a1b/main.go:3":     "main.go:3",
		"\t/user/src/kdv/solve.go:7":            "\tkdvlab/kdv/solve.go:7",
		"open /user/src/notebooks/a.csv: /user": "open ./a.csv: ~",
		"/user/srcs /users /var/user/a":         "~/srcs /users /var/user/a",
		"base64,AB/user/CD+/user/":              "base64,AB/user/CD+/user/",
	} {
		if got := scrub(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestTerminalLinesAreRedrawnAndNeverWrap(t *testing.T) {
	var screen bytes.Buffer
	board := newBoard(&screen)
	board.width = 12
	board.update("a", "cell 1 of 200", false)
	board.update("b", "x\ny", false)
	board.finish("a", "done")
	if want := "\x1b[A\x1b[A\r\x1b[Ja: done\nb: x y\n"; !strings.HasSuffix(screen.String(), want) || !strings.Contains(screen.String(), "a: cell 1 o\n") {
		t.Errorf("got %q", screen.String())
	}
}
