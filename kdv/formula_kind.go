package kdv

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"weak"

	"example.com/kdvlab/kdv/internal/expr"
)

// A formulaKind makes one kind of part from formulas, and reads and writes its text form, NAME=FORMULA.
type formulaKind[T any] struct {
	noun     string
	language expr.Language
	// build returns what the engine runs, and the part's body.
	build func(parsed *expr.Formula) (*expr.Formula, T)

	// made holds the parts that are in use, keyed by their text, so that the same name and formula always give
	// equal parts.
	mutex sync.Mutex
	made  map[string]weak.Pointer[choice[T]]
}

func (k *formulaKind[T]) newChoice(word, name string, f Formula) *choice[T] {
	c := &choice[T]{word: word, name: name, text: f}
	if c.parsed, c.why = f.parse(fmt.Sprintf("the formula of the %s %q", k.noun, name), k.language); c.why == nil {
		c.program, c.body = k.build(c.parsed)
	}
	return c
}

// shipped makes one of the formulas that come with kdvlab, which the command line knows by a single word.
func (k *formulaKind[T]) shipped(word, name string, f Formula) part[T] {
	return part[T]{k.newChoice(word, name, f)}
}

// part makes a user's part.
func (k *formulaKind[T]) part(name string, f Formula) part[T] {
	word := strconv.Quote(name)
	if plain, _, ok := cutName(name + "=0"); ok && plain == name && !strings.HasPrefix(name, ownPrefix) {
		word = name
	}
	word += "=" + string(f)

	k.mutex.Lock()
	defer k.mutex.Unlock()
	if c := k.made[word].Value(); c != nil {
		return part[T]{c}
	}
	c := k.newChoice(word, name, f)
	if c.own = true; name == "" {
		c.why = errNoName(k.noun)
	}
	if k.made == nil {
		k.made = map[string]weak.Pointer[choice[T]]{}
	}
	k.made[word] = weak.Make(c)
	runtime.AddCleanup(c, k.forget, word)
	return part[T]{c}
}

func (k *formulaKind[T]) forget(word string) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.made[word].Value() == nil {
		delete(k.made, word)
	}
}

// cutName splits NAME=FORMULA. A name that could be misread is in double quotes.
func cutName(text string) (name string, f Formula, ok bool) {
	if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
		name, _ = strconv.Unquote(quoted)
		rest, ok := strings.CutPrefix(text[len(quoted):], "=")
		return name, Formula(rest), ok
	}
	name, rest, ok := strings.Cut(text, "=")
	comparison := strings.HasPrefix(rest, "=") || strings.TrimRight(name, "<>!") != name
	return strings.TrimSpace(name), Formula(rest), ok && !comparison && !strings.Contains(name, `"`)
}

// parse reads a part's text: NAME=FORMULA, or what [part.parse] reads. A formula with a mistake is stored too.
func (k *formulaKind[T]) parse(p *part[T], text []byte, choices ...part[T]) error {
	if name, f, ok := cutName(string(text)); ok && !strings.HasPrefix(string(text), ownPrefix) {
		*p = k.part(name, f)
		return p.why
	}
	if err := p.parse(k.noun, text, choices...); err != nil {
		return fmt.Errorf("%w; or give a formula in %s, written as NAME=FORMULA", err, strings.Join(k.language.Variables, ", "))
	}
	return nil
}

// settingsPattern finds the end of a name such as "MM (a = 1, b = 2)".
var settingsPattern = regexp.MustCompile(`^(.*) \(((?:[^ ]+ = [^ ,]+(?:, )?)+)\)$`)

func (k *formulaKind[T]) with(p part[T], parameter string, value float64) part[T] {
	if p.written() == "" {
		why := fmt.Errorf("the %s %q is not a formula, so it has no parameter %s: write it as a formula to give it one", k.noun, p, parameter)
		return part[T]{&choice[T]{word: ownPrefix + p.String(), name: p.String(), own: true, why: why}}
	}
	name, settings := p.name, []string(nil)
	if found := settingsPattern.FindStringSubmatch(name); found != nil {
		name, settings = found[1], strings.Split(found[2], ", ")
	}
	settings = slices.DeleteFunc(settings, func(s string) bool { return strings.HasPrefix(s, parameter+" = ") })
	settings = append(settings, fmt.Sprintf("%s = %.12g", parameter, value))
	return k.part(fmt.Sprintf("%s (%s)", name, strings.Join(settings, ", ")), p.text.With(parameter, value))
}
