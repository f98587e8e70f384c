package delimited

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decode returns a file's text, with "\n" for every kind of line end.
func decode(file []byte) (string, error) {
	if bytes.HasPrefix(file, []byte("PK\x03\x04")) || bytes.HasPrefix(file, []byte("\xd0\xcf\x11\xe0")) {
		return "", errors.New("it is a workbook or an archive, not text: export the table as CSV")
	}
	decoded, err := encodingOf(file).NewDecoder().Bytes(file)
	if err != nil {
		return "", err
	}
	text := strings.TrimRight(string(decoded), "\x1a") // DOS's end of file
	if strings.ContainsRune(text, 0) {
		return "", errors.New("it is not a text file, or it is damaged: export the table as CSV")
	}
	return lineEnds.Replace(text), nil
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\ufeff", "")

func encodingOf(file []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(file, []byte(mark)) }
	// Without a mark, UTF-16 shows in the zero half of each Latin character.
	var zeros [2]int
	sample := file[:min(len(file), 4096)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xfe\xff"), !starts("\xff\xfe") && zeros[0] > len(sample)/4:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1] > len(sample)/4:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case utf8.Valid(file):
		return encoding.Nop
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// A line is one record of the file. Only a quoted field makes it run over several lines.
type line struct {
	number  int
	text    string
	comment bool // if so, text lacks the marker
}

var (
	commentMarker = regexp.MustCompile(`^(#+|//+|%+|!+)`)
	// A spreadsheet's #N/A, #DIV/0! or ##### is a broken value, however much it looks like a comment.
	spreadsheetError = regexp.MustCompile(`^#(N/?[ADV]\b|[A-Z][A-Z/0]+[!?]|#{2,}[,;\t] *[-+]?\d)`)
	trailingComment  = regexp.MustCompile(`^([-+−.\d][^"#%!/]*)\s(#|//|%|!)\s.*\S`)
	opensQuote       = regexp.MustCompile(`(^|[,;|\t]) *"([^"]|"")*$`)
)

// splitLines drops the blank lines, and the comments at the ends of rows.
func splitLines(text string) []line {
	physical := strings.Split(text, "\n")
	lines := make([]line, 0, len(physical))
	for i := 0; i < len(physical); i++ {
		l := line{number: i + 1, text: physical[i]}
		trimmed := strings.TrimSpace(l.text)
		if trimmed == "" {
			continue
		}
		if strings.ContainsAny(trimmed, "#%!/") {
			if marker := commentMarker.FindString(trimmed); marker != "" && !spreadsheetError.MatchString(trimmed) {
				l.text, l.comment = trimmed[len(marker):], true
			} else if match := trailingComment.FindStringSubmatch(trimmed); match != nil {
				l.text = match[1]
			}
		}
		if !l.comment && oddQuotes(l.text) && opensQuote.MatchString(l.text) {
			const longestField = 50 // lines
			for end := i + 1; end < min(len(physical), i+longestField); end++ {
				if oddQuotes(physical[end]) {
					l.text, i = strings.Join(physical[i:end+1], "\n"), end
					break
				}
			}
		}
		lines = append(lines, l)
	}
	return lines
}

func oddQuotes(text string) bool { return strings.Count(text, `"`)%2 == 1 }
