package delimited

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	spellings = strings.NewReplacer(
		"−", "-", "–", "-", "‐", "-", "‑", "-", "﹣", "-", "－", "-", // minus signs, and what word processors make of them
		"D", "e", "d", "e", "*^", "e", // Fortran's and Mathematica's exponents
		"\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'",
		"０", "0", "１", "1", "２", "2", "３", "3", "４", "4", "５", "5", "６", "6", "７", "7", "８", "8", "９", "9", "．", ".", "＋", "+", // East Asian keyboards'
	)
	// Fortran drops the E from an exponent of three digits.
	bareExponent = regexp.MustCompile(`^([-+]?\d*[.,]\d+)([-+][1-3]\d\d)$`)
	grouped      = map[rune]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|('\d{3})+|( \d{3})+)(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|('\d{3})+|( \d{3})+)(,\d*)?$`),
	}
	// 1,234 and 1.234 are numbers with either decimal mark, a thousandfold apart.
	twoFaced = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// parseNumber reads a finite number that has the given decimal mark.
func parseNumber(text string, mark rune) (float64, bool) {
	if x, ok := parsePlain(text, mark); ok {
		return x, true
	}
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return 0, false
	}
	text = strings.Trim(spellings.Replace(text), "' ")
	if x, ok := parsePlain(text, mark); ok {
		return x, true
	}
	if grouped[mark].MatchString(text) {
		return parsePlain(strings.Map(func(r rune) rune {
			if r != mark && strings.ContainsRune(".,' ", r) {
				return -1
			}
			return r
		}, text), mark)
	}
	return parsePlain(bareExponent.ReplaceAllString(text, "${1}e$2"), mark)
}

// parsePlain refuses what only Go takes for a number, such as 0x1p-2 and 1_0.
func parsePlain(text string, mark rune) (float64, bool) {
	for _, r := range text {
		if (r < '0' || r > '9') && r != mark && r != '-' && r != '+' && r != 'e' && r != 'E' {
			return 0, false
		}
	}
	if mark == ',' {
		text = strings.Replace(text, ",", ".", 1)
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}

// anyNumber reads a number that has either decimal mark.
func anyNumber(text string) (float64, bool) {
	if x, ok := parsePlain(text, ','); ok {
		return x, true
	}
	if x, ok := parseNumber(text, '.'); ok {
		return x, true
	}
	return parseNumber(text, ',')
}

func (f field) isNumber() bool {
	_, ok := anyNumber(f.text)
	return ok
}

// special returns the value of a cell that is missing (NaN) or infinite.
func special(text string) (float64, bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "missing", "-", "?":
		return math.NaN(), true
	case "inf", "+inf", "infinity":
		return math.Inf(1), true
	case "-inf", "-infinity":
		return math.Inf(-1), true
	}
	return 0, false
}

var numberStart = regexp.MustCompile(`^[-+−–.,'"(<>~]*\d|^\pL[.,]\d|^#[A-Z#]|^\*+$`)

// looksLikeNumber tells whether text was probably meant as a number, even if it is mistyped.
func looksLikeNumber(text string) bool { return numberStart.MatchString(text) }

// isValue tells whether a field is, or stands in the place of, a number.
func (f field) isValue() bool {
	_, isSpecial := special(f.text)
	return isSpecial || looksLikeNumber(f.text)
}
