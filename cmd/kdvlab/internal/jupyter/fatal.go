package jupyter

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
)

var (
	// mainMark matches a line for which GoNB opens the function main.
	mainMark = regexp.MustCompile(`^(?://gonb:)?(?:%%(?:$|[ \t])|%main)`)
	// blankCommand matches a line that GoNB takes for a command, and reads past the end of.
	blankCommand = regexp.MustCompile(`^(?://gonb:)?[%!][ \t]+$`)
	// otherLanguage matches the start of a cell such as %%bash, whose lines GoNB passes on.
	otherLanguage = regexp.MustCompile(`^(?://gonb:)?%%\w`)
)

// fatalMistake describes what in a cell would crash GoNB, and so lose every declaration. It is empty if nothing would.
func fatalMistake(code string) string {
	if otherLanguage.MatchString(code) {
		return ""
	}
	first := 0
	for i, line := range strings.Split(code, "\n") {
		switch {
		case blankCommand.MatchString(line):
			return fmt.Sprintf("Line %d has no command after its %s. Remove the line.", i+1, strings.TrimSpace(line))
		case mainMark.MatchString(line) && first > 0:
			return fmt.Sprintf("Lines %d and %d both start with %%%%, and a cell can have only one such line, even in a string or a comment. "+
				"Remove one, or split the cell.", first, i+1)
		case mainMark.MatchString(line):
			first = i + 1
		}
	}
	return ""
}

// survivable is a cell's request, or one that fails with an explanation if the cell would crash GoNB.
func (e *execution) survivable() Message {
	request := e.request
	var fields map[string]json.RawMessage
	if mistake := fatalMistake(e.order.Code); mistake != "" && json.Unmarshal(request.Content, &fields) == nil {
		fields["code"] = mustEncode(fmt.Sprintf("%%%%\nos.Stderr.WriteString(%q)\nos.Exit(1)", mistake+"\n"))
		request.Content = mustEncode(fields)
	}
	return request
}
