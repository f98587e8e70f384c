package notebooks

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	// missingColumn matches gota's ways of saying so, with the name where it gives one.
	missingColumn = regexp.MustCompile(`colname (.*) doesn't exist|column name "(.*)" not found|can't find column name(?:: (.*))?|unknown column name`)
	// asTyped undoes the typesetting of a table's header.
	asTyped = strings.NewReplacer("₁", "1", "₂", "2", "₃", "3", "²", "2", "Δ", "d").Replace
)

// explainColumn adds advice to an error about a column that a frame does not have.
func explainColumn(err error) error {
	if err == nil {
		return nil
	}
	match := missingColumn.FindStringSubmatch(err.Error())
	if match == nil {
		return err
	}
	const listThem = "fmt.Println(table.Names()) lists the names"
	switch name := strings.Join(match[1:], ""); {
	case name == "":
		return fmt.Errorf("the table has no column of that name (%w). The headers L², I₁ and Δx are typed L2, I1 and dx; %s", err, listThem)
	case asTyped(name) != name:
		return fmt.Errorf("the table has no column %q: that is how its header is displayed, and the name to type is %q", name, asTyped(name))
	default:
		return fmt.Errorf("the table has no column %q: %s", name, listThem)
	}
}
