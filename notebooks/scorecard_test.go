package notebooks

import (
	"math"
	"strings"
	"testing"
)

func TestVerdicts(t *testing.T) {
	t.Setenv("KDVLAB_QUICK", "1")
	nan := math.NaN()
	for want, claims := range map[verdict][]Claim{
		agrees:   {Near("", 2, 2.04, 0.05), Small("", -1, 1), Less("", 1, 2), More("", 2, 1), Near("", 2, 2, 0).Differs(3, 0.1, "why")},
		differs:  {Near("", 2, 3.05, 0.05).Differs(3, 0.1, "why"), Less("", 2, 1).Differs(2, 0.1, "why")},
		untested: OnPaperGrid(Near("", 2, 9, 0.05)),
		fails: {
			Near("", 2, 2.06, 0.05), Small("", -2, 1), Less("", 1, 1), More("", 1, 1), More("", 1, nan), Near("", 2, 4, 0.05).Differs(3, 0.1, "why"),
			Near("", 2, nan, 1), Small("", nan, 1), Less("", 1, nan).Differs(1, 1, "why"), Near("", 2, nan, 1).Differs(3, 1, "why"),
		},
	} {
		for _, c := range claims {
			if c.verdict() != want {
				t.Errorf("%+v %s, want %s", c, verdicts[c.verdict()].word, verdicts[want].word)
			}
		}
	}
	t.Setenv("KDVLAB_QUICK", "")
	if message := failure(func() { Score(OnPaperGrid(Near("the rate", 2, 9, 0.05))) }); !strings.Contains(message, "the rate: stated 2, ours 9") {
		t.Errorf("the cell fails with %q", message)
	}
}

func TestTextStaysText(t *testing.T) {
	const tag = "<script>"
	card, _ := render(scorecard{Less(tag, 2, 1).Differs(2, 0, tag)})
	said, _ := render(sentence(tag))
	if strings.Contains(card+said, tag) || !strings.Contains(card, `data-differ="1"`) {
		t.Error(card, said)
	}
}
