package notebooks

import (
	"errors"
	"strings"
	"testing"
)

func TestOnlyStrictnessFailsACell(t *testing.T) {
	for _, c := range []struct {
		check func() error
		want  string
	}{
		{func() error { ToDo(); return nil }, "not answered yet"},
		{func() error { ToDo(); panic("after ToDo") }, "not answered yet"},
		{func() error { return errors.New("mind the sign") }, "mind the sign"},
		{func() error { panic("index out of range") }, "index out of range"},
		{func() error { return nil }, ""},
	} {
		for _, strict := range []string{"", "1"} {
			t.Setenv("KDVLAB_STRICT", strict)
			var right bool
			message := failure(func() { right = Exercise("1.1", c.check) })
			if right != (c.want == "") {
				t.Errorf("%q: right is %v", c.want, right)
			}
			if fails := strict == "1" && c.want != ""; fails != (message != "") || fails && !strings.Contains(message, c.want) {
				t.Errorf("%q with KDVLAB_STRICT=%s: the cell fails with %q", c.want, strict, message)
			}
		}
	}
}

func TestHintsStayText(t *testing.T) {
	const tag = "<script>"
	if page, _ := render(mark{name: tag, hint: tag}); strings.Contains(page, tag) {
		t.Error(page)
	}
}
