package jupyter

import (
	"strings"
	"testing"
)

func TestOnlyCellsThatCrashGoNBAreRefused(t *testing.T) {
	for code, want := range map[string]string{
		"%%\nf()\n%% -n 1\ng()":      "Lines 1 and 3",
		"const s = `\n%%\n`\n%main":  "Lines 2 and 4",
		"%%\nf()\n! ":                "Line 3 has no command",
		"%%\nfmt.Printf(`\n%%d\n`)":  "",
		"%%\nprintln(`\n %%\n`)":     "",
		"%%writefile a.y\n%%\n%%\n ": "",
	} {
		if got := fatalMistake(code); !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", code, got, want)
		}
	}
}
