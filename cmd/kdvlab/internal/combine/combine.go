// Package combine puts consecutive cells of a notebook into one program, whose argument says which of them to run.
//
// Compiling and linking a cell takes far longer than running most. Cells are combined only where each of them then
// does what it would do as a program of its own: what a later cell declares must be unable to reach an earlier one.
package combine

import (
	"fmt"
	"slices"
	"strings"
)

// chosen is the variable that takes the program's argument away, or ends the program if that names no cell.
// GoNB sorts the variables by name, so this happens before any of the notebook's is initialised.
const (
	chosen = "A000kdvlab"
	choice = "var " + chosen + ` = func() string {
	cell := os.Args[1]
	if cell == "none" {
		os.Exit(0)
	}
	os.Args = os.Args[:1]
	return cell
}()`
)

// A Program holds some consecutive cells. Its texts are cells for GoNB.
type Program struct{ cells []cell }

// Leading combines as many of the coming cells as it can, from the first on. It may take none.
// The earlier cells are all those that the kernel has run.
func Leading(earlier, coming []string) (p Program) {
	if slices.ContainsFunc(earlier, configuresKernel) {
		return p
	}
	known := newScope()
	for _, code := range earlier {
		known.add(parse(code, "main"))
	}
	for i, code := range coming {
		c := parse(code, fmt.Sprint("kdvlabCell", len(earlier)+i+1))
		// A name that is mentioned before would be redefined, or defined too soon.
		clashes := slices.ContainsFunc(c.declares, func(name string) bool { return known.mentioned[name] })
		known.add(c)
		if !c.plain || known.unshareable || known.couldTell(c.statements) || i > 0 && (clashes || known.reachesAll(c)) {
			break
		}
		p.cells = append(p.cells, c)
	}
	return p
}

// Len is the number of cells.
func (p Program) Len() int { return len(p.cells) }

// Whole declares everything, and runs nothing of the notebook's.
func (p Program) Whole() string {
	var code strings.Builder
	for _, c := range p.cells {
		code.WriteString(c.text("") + "\n\n")
	}
	return code.String() + choice + "\n\n" + p.main() + "\n%args none"
}

// Cell runs one cell, and comes to the same Go program as Whole. It declares the cell's part again, so that
// GoNB gives that cell and its lines in any later message. In those, main stands on the line of the %%.
func (p Program) Cell(i int) string {
	return p.cells[i].text(p.main()+"; ") + "\n%args " + p.cells[i].function
}

// Removal has GoNB forget the cells' statements, which later definitions might keep from compiling.
func (p Program) Removal() string {
	code := "%rm " + chosen
	for _, c := range p.cells {
		code += " " + c.function
	}
	return code
}

// Retraction takes back Whole, but for what the first cell declares, so that the cells can be run one by one.
func (p Program) Retraction() string {
	code := p.Removal()
	for _, c := range p.cells[1:] {
		code += " " + strings.Join(c.declares, " ")
	}
	return code
}

// main is one line long.
func (p Program) main() string {
	code := "func main() { flag.Parse(); switch " + chosen + " {"
	for _, c := range p.cells {
		code += fmt.Sprintf(" case %q: %[1]s();", c.function)
	}
	return code + " } }"
}
