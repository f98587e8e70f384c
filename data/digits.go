package data

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/go-gota/gota/series"
)

// exactText is a value as text from which it can be had again. One that is absent is empty.
func exactText(e series.Element) string {
	switch {
	case e.IsNA():
		return ""
	case e.Type() == series.Float:
		return exactNumber(e.Float())
	}
	return e.String()
}

// exactNumber is the shortest text that reads back as x.
func exactNumber(x float64) string { return formatNumber(x, -1, 1e-4) }

// formatNumber writes some significant digits, or with −1 as many as x needs. Below a size it uses an exponent.
func formatNumber(x float64, digits int, smallestPlain float64) string {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+")
	}
	size := math.Abs(x)
	plain := x == 0 || smallestPlain <= size && size < 1e15
	if plain && digits < 0 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', max(digits-1, -1), 64), "e")
	power, _ := strconv.Atoi(exponent)
	if plain && power < digits {
		return strconv.FormatFloat(x, 'f', digits-1-power, 64)
	}
	if power == 0 {
		return mantissa
	}
	return mantissa + "e" + strconv.Itoa(power)
}

// A precision says how the numbers of a column are shown.
type precision struct {
	names         *regexp.Regexp
	digits        int
	smallestPlain float64
}

func words(list string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)(^|[^\pL])(` + list + `)s?($|[^\pL])`)
}

// A frame has nowhere to keep a format, so a column's name decides. The first match counts.
var precisions = []precision{
	{words("error|drift|residual|difference"), 4, math.Inf(1)},
	{words("rate|order|ratio|seconds|limit"), 4, 1e-4},
	{words("amplitude|height|crest|trough|lowest|peak|speed|shift|wavenumber|damping|gain|re|im"), 7, 1e-4},
}

// fullPrecision is the most that every float64 has. It hides the noise in 0.1 + 0.2.
var fullPrecision = precision{nil, 15, 1e-4}

func precisionOf(column string) precision {
	for _, p := range precisions {
		if p.names.MatchString(column) {
			return p
		}
	}
	return fullPrecision
}

// format rounds x. Trailing zeros are kept, unless the number is short or would be but for noise.
func (p precision) format(x float64) string {
	if x == 0 {
		return "0"
	}
	if rounded := round(x, p.digits); rounded == x || p == fullPrecision && rounded == round(x, p.digits-4) {
		return formatNumber(rounded, -1, p.smallestPlain)
	}
	return formatNumber(x, p.digits, p.smallestPlain)
}

func round(x float64, digits int) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	if err != nil {
		return math.NaN() // beyond the largest float64
	}
	return rounded
}
