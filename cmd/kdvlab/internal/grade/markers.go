package grade

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/kdvlab/cmd/kdvlab/internal/answer"
	"example.com/kdvlab/cmd/kdvlab/internal/ipynb"
)

// The kinds of block that students do not get. The words are nbgrader's.
const (
	solution    = "SOLUTION"
	hiddenTests = "HIDDEN TESTS"
)

var (
	// marker is lenient, since a block that went unnoticed would be handed out.
	marker = regexp.MustCompile(`(?i)^\W*(BEGIN|END)[\s_-]+(SOLUTION|HIDDEN)(?:S|[\s_-]*TESTS?)?(?:\W*$|\s*[:(-])`)
	// strayMarker shares its line with code or text, where it is not clear how much is to be kept back.
	strayMarker  = regexp.MustCompile(`(?://|/\*|<!--)\W*(?:BEGIN|END)[\s_-]+(?:SOLUTION|HIDDEN[\s_-]*TEST)`)
	inlineCode   = regexp.MustCompile("`[^`]*`")
	studentsGet  = regexp.MustCompile(`(?i)^(\s*)//\s*STUDENTS GET:? ?(.*)`)
	setsVariable = regexp.MustCompile(`^(var )?[\pL\w.\[\]]+(, *[\pL\w]+)*( float64)? *:?=`)
	opensFunc    = regexp.MustCompile(`\bfunc\b.*\{\s*(//.*)?$`)
	returnsReal  = regexp.MustCompile(`\) *float64 *\{\s*(//.*)?$`)
)

// without returns a copy of a notebook with the given kinds of block taken out, and tells whether it had any.
// A solution leaves a place for the answer.
func without(notebook *ipynb.Notebook, kinds ...string) (_ *ipynb.Notebook, changed bool, err error) {
	result := *notebook
	result.Cells = nil
	for i, original := range notebook.Cells {
		cell := *original
		source, err := strip(string(cell.Source), cell.Type == ipynb.Code, kinds)
		if err != nil {
			return nil, false, fmt.Errorf("cell %d from the top, %w", i+1, err)
		}
		if source != string(cell.Source) {
			cell.Source, cell.Attachments, changed = ipynb.Text(source), maps.Clone(cell.Attachments), true
			maps.DeleteFunc(cell.Attachments, func(name string, _ ipynb.Bundle) bool { return !strings.Contains(source, name) })
			if rest := strings.TrimSpace(source); rest == "" || rest == "%%" {
				continue
			}
		}
		result.Cells = append(result.Cells, &cell)
	}
	return &result, changed, nil
}

func strip(source string, isCode bool, kinds []string) (string, error) {
	var kept []string
	open, start := "", 0
	lines := strings.Split(source, "\n")
	for i, line := range lines {
		match := marker.FindStringSubmatch(line)
		if match == nil {
			if strayMarker.MatchString(inlineCode.ReplaceAllString(line, "")) {
				return "", fmt.Errorf("line %d: put each BEGIN and END comment on a line of its own, with nothing else", i+1)
			}
			if !slices.Contains(kinds, open) {
				kept = append(kept, line)
			}
			continue
		}
		kind := solution
		if !strings.EqualFold(match[2], solution) {
			kind = hiddenTests
		}
		switch begins := strings.EqualFold(match[1], "BEGIN"); {
		case begins && open != "":
			return "", fmt.Errorf("line %d: the block that begins on line %d has not ended: put // END %s before this line", i+1, start+1, open)
		case begins:
			open, start = kind, i
		case open != kind:
			return "", fmt.Errorf("line %d: END %s has no BEGIN %[2]s above it", i+1, kind)
		default:
			if kind == solution && slices.Contains(kinds, kind) {
				kept = append(kept, placeForAnswer(lines[:start], lines[start+1:i], isCode)...)
			}
			open = ""
		}
		if !slices.Contains(kinds, kind) {
			kept = append(kept, line)
		}
	}
	if open != "" {
		return "", fmt.Errorf("line %d: BEGIN %s has no END %[2]s below it in the same cell", start+1, open)
	}
	return strings.Join(kept, "\n"), nil
}

// placeForAnswer returns what students get for a solution: the lecturer's own choice, or else a ToDo that fits
// the solution's last line.
func placeForAnswer(above, block []string, isCode bool) (lines []string) {
	if !isCode {
		return []string{"*Your answer goes here.*"}
	}
	last, indent := "", ""
	for _, line := range block {
		if match := studentsGet.FindStringSubmatch(line); match != nil {
			lines = append(lines, match[1]+match[2])
		} else if text := strings.TrimSpace(line); text != "" && !strings.HasPrefix(text, "//") {
			// Lines that are indented further continue the one before.
			if margin := line[:strings.Index(line, text)]; last == "" || len(margin) <= len(indent) && !strings.ContainsAny(text[:1], "})") {
				last, indent = text, margin
			}
		}
	}
	if lines != nil {
		if !strings.Contains(strings.Join(lines, ""), "ToDo(") {
			lines[0] += " " + answer.Mark
		}
		return lines
	}
	const toDo = "notebooks.ToDo()"
	if setsVariable.MatchString(last) {
		left, _, _ := strings.Cut(last, "=")
		return []string{indent + left + "= " + strings.Repeat(toDo+", ", strings.Count(left, ",")) + toDo}
	}
	if strings.HasPrefix(last, "func ") { // a whole function, whose heading students need
		heading, _, _ := strings.Cut(last, " {")
		return slices.Concat([]string{heading + " {"}, placeForAnswer([]string{heading + " {"}, []string{"\treturn"}, true), []string{"}"})
	}
	for _, line := range slices.Backward(above) {
		if opensFunc.MatchString(line) {
			if returnsReal.MatchString(line) && strings.HasPrefix(last, "return") {
				return []string{indent + "return " + toDo}
			}
			break
		}
	}
	// This compiles whatever the function returns, and counts as not answered.
	return []string{indent + "panic(" + toDo + ") // put your answer in place of this line"}
}
