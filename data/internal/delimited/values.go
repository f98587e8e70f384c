package delimited

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// TextColumns tells for each column whether it holds labels, or numbers among which a word is a typo.
func (t *Table) TextColumns() []bool {
	type tally struct{ numbers, words, bare, filled int }
	tallies := make([]tally, len(t.Names))
	for _, r := range t.all() {
		for column := range tallies {
			f, n := t.cell(r, column), &tallies[column]
			if f.text != "" {
				n.filled++
			}
			if _, isSpecial := special(f.text); isSpecial && (!f.quoted || f.text == "") {
				continue
			}
			if f.isNumber() {
				n.numbers++
			} else {
				n.words++
			}
			if !f.quoted {
				n.bare++
			}
		}
	}
	// A program that quotes only text has said which is which.
	first := t.cut(t.rows[0])
	bareNumbers := slices.ContainsFunc(t.sources, func(place int) bool { return !first.at(place).quoted && first.at(place).isNumber() })
	isText := make([]bool, len(tallies))
	for column, n := range tallies {
		isText[column] = n.words > n.numbers || n.filled == 0 || n.words > 0 && n.bare == 0 && bareNumbers
	}
	return isText
}

// Text returns a column of labels.
func (t *Table) Text(column int) []string {
	labels := make([]string, len(t.rows))
	for i, r := range t.all() {
		labels[i] = unguard(t.cell(r, column).text)
	}
	return labels
}

// Numbers returns some columns. A missing value is NaN if that is allowed, and otherwise an error.
func (t *Table) Numbers(allowMissing bool, columns ...int) ([][]float64, error) {
	mark, err := t.decimalMark(columns)
	if err != nil {
		return nil, err
	}
	values := make([][]float64, len(columns))
	for k := range values {
		values[k] = make([]float64, len(t.rows))
	}
	for i, r := range t.all() {
		for k, column := range columns {
			text := t.cell(r, column).text
			x, ok := parseNumber(text, mark)
			if !ok && allowMissing {
				x, ok = special(text)
			}
			if !ok {
				return nil, t.badCell(r, column, whyNoNumber(t.cell(r, column), mark))
			}
			values[k][i] = x
		}
	}
	return values, nil
}

func (t *Table) badCell(r row, column int, cause error) error {
	return fmt.Errorf("%s %d, %s: %w", t.rowNoun(), r.number, t.title(column), cause)
}

// A MissingError is the cause of a refusal that allowing missing values would lift.
type MissingError struct{ text string }

func (e MissingError) isInfinite() bool {
	x, _ := special(e.text)
	return math.IsInf(x, 0)
}

func (e MissingError) Error() string {
	if e.isInfinite() {
		return fmt.Sprintf("%q is not a finite number: correct it, or remove the row", e.text)
	}
	if e.text == "" {
		return "the value is missing: fill it in, or remove the row"
	}
	return fmt.Sprintf("the value is missing (%q): fill it in, or remove the row", e.text)
}

var markNames = map[rune]string{'.': "point", ',': "comma"}

func whyNoNumber(f field, mark rune) error {
	if _, isSpecial := special(f.text); isSpecial {
		return MissingError{f.text}
	}
	if f.isNumber() {
		return fmt.Errorf("%q does not fit the decimal %s of the other numbers: write them all one way", clip(f.text), markNames[mark])
	}
	return fmt.Errorf("%q is not a number: correct it, or start the line with # if it is a comment", clip(f.text))
}

// decimalMark goes by the numbers that can be read only one way.
func (t *Table) decimalMark(columns []int) (rune, error) {
	if t.mark != 0 {
		return t.mark, nil
	}
	if t.separator == ',' && !slices.ContainsFunc(t.rows, func(l line) bool { return strings.Contains(l.text, `"`) }) || !t.anyRow(func(r row) bool {
		return slices.ContainsFunc(columns, func(column int) bool { return strings.Contains(t.cell(r, column).text, ",") })
	}) {
		return '.', nil
	}
	votes := map[rune]int{}
	doubts := map[rune]error{} // the first number that would have thousands, if that were the mark
	grouping := false
	for _, r := range t.all() {
		for _, column := range columns {
			text := t.cell(r, column).text
			if !strings.ContainsAny(text, ".,") {
				continue
			}
			_, plain := parsePlain(text, '.')
			if mayGroup := len(text) >= 5 && strings.IndexAny(text[len(text)-4:], ".,") == 0; mayGroup && twoFaced.MatchString(text) {
				other := '.'
				if strings.Contains(text, ".") {
					other = ','
				}
				if doubts[other] == nil {
					doubts[other] = t.badCell(r, column, fmt.Errorf("in %q the mark could be a decimal mark or a thousands separator: say which character is the decimal mark with data.Decimal", text))
				}
			} else if _, point := parseNumber(text, '.'); point {
				votes['.']++
				grouping = grouping || !plain && strings.Contains(text, ",")
			} else if _, comma := parseNumber(text, ','); comma {
				votes[',']++
				grouping = grouping || strings.Contains(text, ".")
			}
		}
	}
	mark := '.'
	// Semicolons are what a spreadsheet uses where the comma is taken.
	if votes[','] > votes['.'] || len(votes) == 0 && t.separator == ';' && doubts['.'] != nil {
		mark = ','
	}
	if grouping {
		return mark, nil
	}
	return mark, doubts[mark]
}
