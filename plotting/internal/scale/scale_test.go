package scale

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

func labelled(s Scale, r Range, length vg.Length) []plot.Tick {
	ticker := Ticker{Scale: s, Length: length, Room: func(string) vg.Length { return 25 }}
	return slices.DeleteFunc(ticker.Ticks(r.Min, r.Max), plot.Tick.IsMinor)
}

func TestLabels(t *testing.T) {
	for _, c := range []struct {
		log  bool
		r    Range
		want string
	}{
		{false, Range{-100, 100}, "−100 −50 0 50 100"},
		{false, Range{0, 0.3}, "0 0.05 0.10 0.15 0.20 0.25 0.30"},
		{false, Range{13.41540786499, 13.41740786499}, "13.4155 13.4160 13.4165 13.4170"},
		{false, Range{-2e-6, 2e-6}, "−2×10⁻⁶ −1×10⁻⁶ 0 1×10⁻⁶ 2×10⁻⁶"},
		{false, Range{-1e308, 1e308}, "−1.0×10³⁰⁸ −0.5×10³⁰⁸ 0 0.5×10³⁰⁸ 1.0×10³⁰⁸"},
		{true, Range{2e-3, 8e-3}, "0.002 0.004 0.006 0.008"},
		{true, Range{0.03, 1.1}, "0.05 0.1 0.2 0.5 1"},
		{true, Range{1e-16, 1}, "10⁻¹⁵ 10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 10⁰"},
	} {
		var got []string
		for _, tick := range labelled(Scale{c.log}, c.r, 160) {
			got = append(got, tick.Label)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%v, log %v: got %q, want %q", c.r, c.log, got, c.want)
		}
	}
}

var toASCII = strings.NewReplacer("−", "-", "×10", "e", "⁻", "-", "⁰", "0", "¹", "1", "²", "2", "³", "3",
	"⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")

func read(label string) float64 {
	if strings.HasPrefix(label, "10") && !strings.Contains(label, "×") && strings.ContainsAny(label, "⁰¹²³⁴⁵⁶⁷⁸⁹") {
		label = "1×" + label
	}
	v, _ := strconv.ParseFloat(toASCII.Replace(label), 64)
	return v
}

func TestAnyDataGetsTrueAndDistinctTicks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	extremes := []float64{0, 1, -1, 5e-324, 1e-310, 1e-300, 1e308, math.MaxFloat64, -math.MaxFloat64}
	value := func() float64 {
		if random.IntN(4) == 0 {
			return extremes[random.IntN(len(extremes))]
		}
		return random.NormFloat64() * math.Pow(10, random.NormFloat64()*[]float64{2, 70}[random.IntN(2)])
	}
	for range 2000 {
		s, a, b := Scale{Log: random.IntN(2) == 0}, value(), value()
		if random.IntN(2) == 0 {
			b = a * (1 - math.Pow(10, -18*random.Float64()))
		}
		data := Empty()
		for _, v := range []float64{a, b} {
			if s.Shows(v) {
				data.Include(v)
			}
		}
		limits := s.Limits(data, All(), 0.05)
		for _, v := range []float64{a, b} {
			if place := s.Normalize(limits.Min, limits.Max, v); s.Shows(v) && !(-1e-9 <= place && place <= 1+1e-9) {
				t.Fatalf("%+v: %g is at %g in %v", s, v, place, limits)
			}
		}
		ticks := labelled(s, limits, vg.Length(30+400*random.Float64()))
		if len(ticks) < 2 {
			t.Fatalf("%+v: %v, for %v, has ticks %v", s, limits, data, ticks)
		}
		for i, tick := range ticks {
			if read(tick.Label) != tick.Value || !limits.Contains(tick.Value) || i > 0 && tick.Value <= ticks[i-1].Value {
				t.Fatalf("%+v: %v has ticks %v", s, limits, ticks)
			}
		}
	}
}

func TestLimitsKeepWhatWasAsked(t *testing.T) {
	for _, c := range []struct{ data, asked, want Range }{
		{Range{0, 10}, Range{2, 3}, Range{2, 3}},
		{Range{0, 10}, Range{5, math.Inf(1)}, Range{5, 10.5}},
		{Range{0, 10}, Range{20, math.Inf(1)}, Range{20, 22}},
		{Range{0, 0}, All(), Range{-1, 1}},
	} {
		if got := (Scale{}).Limits(c.data, c.asked, 0.1); got != c.want {
			t.Errorf("Limits(%v, %v) = %v, want %v", c.data, c.asked, got, c.want)
		}
	}
}

func TestNumber(t *testing.T) {
	for v, want := range map[float64]string{0.1: "0.1", -2.5: "−2.5", 1e-5: "10⁻⁵", 2.5e-7: "2.5×10⁻⁷", 80000: "80000", 1e9: "10⁹"} {
		if got := Number(v, 4); got != want {
			t.Errorf("Number(%g) = %q, want %q", v, got, want)
		}
	}
}
