package delimited

import (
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
func decode(file string) (string, error) {
	if strings.HasPrefix(file, "PK\x03\x04") || strings.HasPrefix(file, "\xd0\xcf\x11\xe0") {
		return "", errors.New("it is a workbook or an archive, not text: export the table as CSV")
	}
	if code := encodingOf(file); code != encoding.Nop {
		var err error
		if file, err = code.NewDecoder().String(file); err != nil {
			return "", err
		}
	}
	text := strings.TrimRight(file, "\x1a") // DOS's end of file
	if strings.ContainsRune(text, 0) {
		return "", errors.New("it is not a text file, or it is damaged: export the table as CSV")
	}
	// ReplaceAll copies a large text only if it must change it.
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\ufeff", "")
	for _, end := range []string{"\r\r\n", "\r\n", "\r", "\u0085", "\u2028"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	return text, nil
}

func encodingOf(file string) encoding.Encoding {
	starts := func(mark string) bool { return strings.HasPrefix(file, mark) }
	// Without a mark, UTF-16 shows in the zero half of each Latin character.
	var zeros [2]int
	sample := file[:min(len(file), 4096)]
	for i, b := range []byte(sample) {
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
	case utf8.ValidString(file):
		return encoding.Nop
	case starts("\xef\xbb\xbf"):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

// A line is one record of the file. Only a quoted field makes it run over several lines.
type line struct {
	text    string
	number  int32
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
	count := 0
	for l := range strings.Lines(text) {
		if strings.TrimSpace(l) != "" {
			count++
		}
	}
	lines := make([]line, 0, count)
	for number := int32(1); text != ""; number++ {
		first, rest, _ := strings.Cut(text, "\n")
		l := withoutComment(line{number: number, text: first})
		if !l.comment && oddQuotes(l.text) && opensQuote.MatchString(l.text) {
			if end := endOfQuote(rest); end > 0 {
				l.text, rest = strings.TrimSuffix(text[:len(first)+1+end], "\n"), rest[end:]
				number += int32(strings.Count(l.text, "\n"))
			}
		}
		if text = rest; strings.TrimSpace(first) != "" {
			lines = append(lines, l)
		}
	}
	return lines
}

func withoutComment(l line) line {
	if trimmed := strings.TrimSpace(l.text); strings.ContainsAny(trimmed, "#%!/") {
		if marker := commentMarker.FindString(trimmed); marker != "" && !spreadsheetError.MatchString(trimmed) {
			l.text, l.comment = trimmed[len(marker):], true
		} else if match := trailingComment.FindStringSubmatch(trimmed); match != nil {
			l.text = match[1]
		}
	}
	return l
}

// endOfQuote returns the length of text up to the end of the line that closes an open quote, or 0.
func endOfQuote(text string) int {
	const longestField = 50 // lines
	end, count := 0, 1
	for l := range strings.Lines(text) {
		if end, count = end+len(l), count+1; count > longestField {
			break
		}
		if oddQuotes(l) {
			return end
		}
	}
	return 0
}

func oddQuotes(text string) bool { return strings.Count(text, `"`)%2 == 1 }
