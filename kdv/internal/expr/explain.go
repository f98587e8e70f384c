package expr

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// written is a formula before it was simplified, with each node's place in the text.
type written struct {
	Formula
	text  string
	spans []span
}

// Explain names the part of a parsed formula that makes a result NaN or infinite for given variables, as
// in `"sqrt(x)" at column 3 is sqrt(-1) = NaN`. It returns "" if all results are finite.
func (f *Formula) Explain(variables ...float64) string {
	w := f.written
	values := make([]float64, len(w.Nodes))
	evaluate(w.Nodes, variables, values)
	for _, r := range w.Results {
		if !finite(values[r]) {
			return w.describe(w.origin(r, values), values)
		}
	}
	return ""
}

// origin follows a NaN or an infinity back to the operation that made it.
func (w *written) origin(r Ref, values []float64) Ref {
	for {
		args := w.Nodes[r].Operands()
		if w.Nodes[r].Op == If {
			args = args[2-int(truth(values[args[0]] != 0)):][:1]
		}
		i := slices.IndexFunc(args, func(a Ref) bool {
			return !finite(values[a]) && math.IsNaN(values[a]) == math.IsNaN(values[r])
		})
		if i < 0 {
			return r
		}
		r = args[i]
	}
}

func (w *written) describe(r Ref, values []float64) string {
	n, where := w.Nodes[r], w.spans[r]
	if where == (span{}) || n.Op == Variable {
		return fmt.Sprint("it is given a value that is ", values[r])
	}
	var args []string
	for _, a := range n.Operands() {
		if args = append(args, fmt.Sprintf("%.6g", values[a])); n.Op < If && values[a] < 0 {
			args[len(args)-1] = "(" + args[len(args)-1] + ")"
		}
	}
	operation := strings.Join(args, " "+n.Op.String()+" ")
	if n.Op >= If {
		operation = fmt.Sprintf("%v(%s)", n.Op, strings.Join(args, ", "))
	}
	return fmt.Sprintf("%q at %s is %s = %v", shorten(w.text[where.from:where.to], 60), position(w.text, where.from), operation, values[r])
}

// position counts characters from 1, and names the line only if there are several.
func position(text string, at int) string {
	before := text[:at]
	column := fmt.Sprint("column ", 1+utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]))
	if !strings.Contains(text, "\n") {
		return column
	}
	return fmt.Sprintf("line %d, %s", 1+strings.Count(before, "\n"), column)
}

// locate gives a position with the text that starts there.
func locate(text string, at int) string {
	rest, _, _ := strings.Cut(text[at:], "\n")
	if rest == "" {
		return position(text, at)
	}
	return fmt.Sprintf("%s, %q", position(text, at), shorten(rest, 20))
}

func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
