package grade

import (
	"regexp"
	"strings"
)

// platforms are the ways in which learning platforms name a student's file or folder in a download.
var platforms = []*regexp.Regexp{
	// Moodle: Ada Lovelace_1234_assignsubmission_file_waves.ipynb, or a folder that ends before the file's name.
	// The default group has no id.
	regexp.MustCompile(`^(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+_?(?P<file>.*)$`),
	// Blackboard: Week 1_alovelace_attempt_2026-01-31-12-00-00_waves.ipynb.
	regexp.MustCompile(`^[^_]+_(?P<name>.+)_attempt_\d{4}(?:-\d\d){5}_?(?P<file>.*)$`),
	// Brightspace: 1234-5678 - Ada Lovelace - Jan 31, 2026 1200 PM - waves.ipynb, or a folder likewise.
	regexp.MustCompile(`^(?P<id>\d+)-\d+ - (?P<name>.+?) ?- [^-]*\d{4}[^-]*?(?: - (?P<file>.*))?$`),
	// Canvas with anonymous marking: LATE_anon_aB3xY_567890_waves.ipynb.
	regexp.MustCompile(`^(?:LATE_)?(?P<name>anon)_(?P<id>[[:alnum:]]+)_(?:\d+_(?P<file>.+)|(?:text|link)\.html)$`),
	// Canvas, for text or a link in place of a file: lovelaceada_1234_text.html.
	regexp.MustCompile(`^(?P<name>[^_]+)(?:_LATE|_late)?_(?P<id>\d+)_(?P<file>(?:text|link)\.html)$`),
	// Canvas: lovelaceada_LATE_1234_567890_waves.ipynb.
	regexp.MustCompile(`^(?P<name>[^_]+)(?:_LATE|_late)?_(?P<id>\d{2,})_\d{3,}_(?P<file>.+)$`),
}

// A person is a student as a download names them. The id tells apart two of one name.
type person struct{ name, id string }

// fromPlatform splits the name that a platform gave into the student and their own name for the file.
func fromPlatform(name string) (who person, file string, ok bool) {
	for _, pattern := range platforms {
		if match := pattern.FindStringSubmatch(name); match != nil {
			if i := pattern.SubexpIndex("id"); i > 0 {
				who.id = match[i]
			}
			who.name = match[pattern.SubexpIndex("name")]
			return who, match[pattern.SubexpIndex("file")], true
		}
	}
	return person{}, "", false
}

// fromFileName takes the student's name from a file such as ada.ipynb or ada-1-waves.ipynb.
func fromFileName(name string, assignments []*assignment) person {
	name = strings.TrimSuffix(stem(name), ".ipynb") // a browser may have added .txt or .json
	const joints = " -_."
	for _, a := range assignments {
		before, after, found := strings.Cut(name, a.name)
		whole := strings.TrimRight(before, joints) != before && after == "" || before == "" && strings.TrimLeft(after, joints) != after
		if rest := strings.Trim(before+after, joints); found && whole && rest != "" && !copyNumber.MatchString(rest) {
			return person{name: rest}
		}
	}
	return person{name: name}
}

var copyNumber = regexp.MustCompile(`^(\(\d+\)|Copy\d*|copy)$`)
