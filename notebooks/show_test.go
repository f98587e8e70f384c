package notebooks

import (
	"encoding/base64"
	"fmt"
	"image/png"
	"strings"
	"testing"

	"github.com/go-gota/gota/dataframe"
	"github.com/janpfeifer/gonb/gonbui/protocol"

	"example.com/kdvlab/data"
	"example.com/kdvlab/kdv"
	"example.com/kdvlab/plotting"
)

func TestFiguresAlsoComeAsPictures(t *testing.T) {
	run := Solve(kdv.LargeWave(), kdv.Scheme{}, kdv.Settings{Dx: 0.5, Snapshots: 4})
	for _, item := range []fmt.Stringer{plotting.Profiles(run), plotting.Map(run), plotting.Animate(run)} {
		forms := Must(bundleOf(item))
		size, err := png.DecodeConfig(base64.NewDecoder(base64.StdEncoding, strings.NewReader(forms[protocol.MIMEImagePNG])))
		if err != nil || size.Width < 700 || forms[protocol.MIMETextPlain] != item.String() {
			t.Errorf("%v: a picture %d wide, %v", item, size.Width, err)
		}
		if _, hidden := forms[mimeLaTeX]; hidden {
			t.Errorf("%v: an export would take its LaTeX for its picture", item)
		}
	}
}

func TestTextsAndTablesAlsoComeAsLaTeXAndPlainText(t *testing.T) {
	for want, item := range map[string]fmt.Stringer{
		"1e-9": data.Table(data.Numbers("error", 1e-9)), "said": sentence("said"), "beware": warning("beware"), "hinted": mark{hint: "hinted"},
	} {
		forms := Must(bundleOf(item))
		for _, form := range []protocol.MIMEType{protocol.MIMETextHTML, mimeLaTeX, protocol.MIMETextPlain} {
			if !strings.Contains(forms[form], want) {
				t.Errorf("no %q in the %s %q", want, form, forms[form])
			}
		}
	}
}

type ownFormula struct{ sentence }

func (ownFormula) HTML() (string, error) { return `<p>$x$</p>`, nil }

func TestTextIsNeverAFormula(t *testing.T) {
	const text = `$5 and \(x\)`
	for _, item := range []fmt.Stringer{sentence(text), warning(text), mark{hint: text}, caption{readings: text}, data.Table(data.Labels("a", text))} {
		if page := Must(render(item)); !strings.Contains(page, `<span>$</span>5 and <span>\</span>(x<span>\</span>)`) {
			t.Errorf("%T shows as %s", item, page)
		}
	}
	if page := Must(render(ownFormula{})); page != `<p>$x$</p>` {
		t.Errorf("a user's own HTML became %s", page)
	}
}

func TestAMissingColumnGetsItsCure(t *testing.T) {
	table := data.Table(data.Numbers("error L2", 2, 1))
	for want, frame := range map[string]dataframe.DataFrame{
		`the name to type is "error L2"`: table.Arrange(dataframe.Sort("error L²")),
		`the name to type is "dx"`:       table.Select("Δx"),
		`no column "eror": fmt.Println`:  table.Drop("eror"),
		"are typed L2":                   table.Filter(dataframe.F{Colname: "error L²"}),
	} {
		if message := failure(func() { Show(frame) }); !strings.Contains(message, want) {
			t.Errorf("got %q, want %q", message, want)
		}
	}
}
