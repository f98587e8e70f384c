package notebooks

import (
	"fmt"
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

func TestAnInconclusiveClaimIsPinned(t *testing.T) {
	for want, claims := range map[verdict][]Claim{
		inconclusive: {Less("", 0.999, 1).Inconclusive(1, 0.01, "why"), Less("", 1.001, 1).Inconclusive(1, 0.01, "why")},
		fails: {
			Less("", 0.5, 1).Inconclusive(1, 0.01, "why"), Less("", 2, 1).Inconclusive(1, 0.01, "why"),
			Less("", math.NaN(), 1).Inconclusive(1, 0.01, "why"), Less("", 0.999, 1).Inconclusive(1, 0.01, ""),
		},
	} {
		for _, c := range claims {
			if c.verdict() != want {
				t.Errorf("%+v %s, want %s", c, verdicts[c.verdict()].word, verdicts[want].word)
			}
		}
	}
}

func TestDigitsAreCutOffAndNotRounded(t *testing.T) {
	for _, c := range []struct {
		stated string
		ours   []float64
		holds  bool
		shown  string
	}{
		{"15.0633", []float64{15.06327}, false, "15.06327"},
		{"15.0633", []float64{15.0633, 15.063399}, true, "15.06330 to 15.06339"},
		{"15.0633", []float64{15.06335, 15.0634}, false, "15.06335 to 15.06340"},
		{"4.49", []float64{4.4976}, true, "4.497"},
		{"0.29", []float64{0.29}, true, "0.290"}, // 100 × 0.29 is below 29
		{"-6.08", []float64{-6.087}, true, "-6.087"},
		{"7.493997530", []float64{7.4939975303746}, true, "7.4939975303"},
		{"7", []float64{7, 7.9}, true, "7.0 to 7.9"},
		{"7", []float64{7, math.NaN()}, false, "NaN"},
		{"7", nil, false, "none"},
	} {
		if got := Digits("", c.stated, c.ours...); got.holds != c.holds || got.ours != c.shown {
			t.Errorf("%s against %v: holds = %v, shown as %q", c.stated, c.ours, got.holds, got.ours)
		}
	}
	if message := failure(func() { Digits("", "1.5e3", 1500) }); !strings.Contains(message, "plain decimals") {
		t.Errorf("an exponent gives %q", message)
	}
}

func TestOnlyThePapersClaimsMakeItsCount(t *testing.T) {
	holds := Less("holds", 1, 2)
	card := scorecard{
		holds, holds.Inconclusive(1, 0, "why"), Less("", 2, 1).Differs(2, 0, "why"),
		holds.ByTheory(), holds.ByTheory(), holds.ByCorrection(), holds.ByExperiment(),
	}
	page, _ := card.HTML()
	for _, want := range []string{
		`data-agree="1" data-differ="1" data-inconclusive="1" data-untested="0" data-fail="0"`,
		`data-theoryagree="2"`, `data-correctedagree="1"`, `data-experimentagree="1"`,
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the scorecard lacks %s", want)
		}
	}
	if want := "The paper's claims: 3, of which 1 agrees, 1 differs and 1 is inconclusive."; !strings.Contains(card.String(), want) {
		t.Errorf("the text lacks %q:\n%s", want, card)
	}
	// The index page would otherwise count a claim twice.
	if beside, _ := claimTable(card).HTML(); strings.Contains(beside, "kdvlab-scorecard") || strings.Contains(beside, "data-") {
		t.Errorf("claims beside their experiment are counted: %s", beside)
	}
}

func TestEveryFormHoldsTheWholeRow(t *testing.T) {
	claims := From("Table 9", Near("the statement", 2, 3, 0.5).MeasuredAs("the measure").Differs(3, 0, "the reason"))
	for _, item := range []fmt.Stringer{scorecard(claims), claimTable(claims)} {
		forms, err := bundleOf(item)
		if err != nil || len(forms) < 3 {
			t.Fatal(forms, err)
		}
		for mediaType, form := range forms {
			for _, want := range []string{"Table 9", "the statement", "the measure", "the reason", "0.5", "differs"} {
				if !strings.Contains(form, want) {
					t.Errorf("%s lacks %q: %s", mediaType, want, form)
				}
			}
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const tag = "<script>"
	card, _ := render(scorecard(From(tag, Less(tag, 2, 1).MeasuredAs(tag).Differs(2, 0, tag))))
	said, _ := render(sentence(tag))
	if strings.Contains(card+said, tag) || !strings.Contains(card, `data-differ="1"`) {
		t.Error(card, said)
	}
}
