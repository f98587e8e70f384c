// Package hints recognises the common mistakes that make a cell fail, and says in plain words how to fix them.
package hints

import (
	"regexp"
	"slices"
	"strings"
)

// Prefix starts every hint.
const Prefix = "Hint: "

// A Failure is what is known of a cell that failed.
type Failure struct {
	Code string
	// Said is what the compiler, or else the cell's program, wrote.
	Said string
	// Earlier is the code of the cells that ran before it.
	Earlier []string
}

// A rule gives its hint, in which ${1} is the pattern's group, wherever the pattern matches what was said.
type rule struct {
	pattern *regexp.Regexp
	hint    string
	// when, if set, must also hold of the failure and the group.
	when func(f Failure, group string) bool
}

const library = `(?:kdv|study|data|plotting|notebooks)`

var pattern = regexp.MustCompile

var rules = []rule{
	{pattern: pattern(`expected declaration, found|non-declaration statement outside function body`),
		hint: "Put a line with only %% above the statements that are to run now. Only var, const, func, type and import can stand above it."},
	{pattern: pattern(`expected '\(', found (\w+)`), when: declaresFunction,
		hint: "Move func ${1} above the %% line. Below it, a function is written ${1} := func(…) {…}."},
	{pattern: pattern(`undefined: (\w+)(?:[^.\w]|$)`), when: wasSetEarlier,
		hint: "${1} was set below the %% of an earlier cell, and such values end with their cell. To keep it, declare it above the %% as " +
			"var ${1} = …, or return it from a func there. A long run is cached, so it is not computed twice."},
	{pattern: pattern(`undefined: ` + library + `(?:[^.\w]|$)`), when: lacksSetUp,
		hint: "Run the set-up cell, the notebook's first, before this one. It is needed again after each restart of the kernel."},
	{pattern: pattern(`undefined: (` + library + `)\b`), when: hasSetUp,
		hint: "Package ${1} has no such name; its names start with a capital. To list them, run !*go doc -short ${1} in a new cell."},
	{pattern: pattern(`provides package example\.com/kdvlab|unrecognized import path "example\.com/kdvlab`),
		hint: "The kernel is not connected to the library. Start the notebook with the set-up cell that 'kdvlab new NAME' writes."},
	{pattern: pattern(`func\((?:\w+ )?float64\) float64 does not implement kdv\.`),
		hint: "Wrap the function in kdv.Func, as in Initial: kdv.Func(func(x float64) float64 { return math.Exp(-x*x) })."},
	{pattern: pattern(`kdv\.Solution does not implement fmt\.Stringer|\[\]\*kdv\.Solution\) as \[\]fmt\.Stringer`),
		hint: "Show takes figures and tables, so make one from the run: notebooks.Show(plotting.Profiles(run), data.Invariants(run)). " +
			"For a slice of runs, write plotting.Profiles(runs...)."},
	{pattern: pattern(`study\.(\w+) does not implement fmt\.Stringer`),
		hint: "Show takes figures and tables, so make one from the result: notebooks.Show(plotting.${1}(result), data.${1}(result))."},
	{pattern: pattern(`\b(?:float64|int|string|bool) does not implement fmt\.Stringer`),
		hint: `Show takes figures and tables. For a number or a sentence, write notebooks.Say("The height is %v.", height).`},
	{pattern: pattern(`declared and not used: (\w+)`),
		hint: "Go refuses a variable that is never used. Use ${1}, or remove it; if it is meant for later cells, declare it above the %% as var ${1} = …."},
	{pattern: pattern(`operator \^ not defined on|cannot indirect [\d.]+ `),
		hint: "Go has no operator for powers: write x*x, or math.Pow(x, 3)."},
	{pattern: pattern(`mismatched types (?:int and float64|float64 and int)|type int\) as float64 value|untyped float constant\) truncated to int`),
		hint: "Go does not mix integers with real numbers. Convert the integer, as in float64(n), or write it with a point, as in n := 2.0."},
	{pattern: pattern(`(?s)nil pointer dereference.*?\n\s*github\.com/go-gota/gota/series\.`),
		hint: "The table probably has no column of that name. The headers L², I₁ and Δx are typed L2, I1 and dx; fmt.Println(table.Names()) lists the names."},
	{pattern: pattern(`signal: interrupt`), when: waitsForKeyboard,
		hint: `The cell may have been waiting for input. Jupyter asks for none unless gonbui.RequestInput("prompt", false) comes before each read.`},
}

// Hints returns a sentence or two for each mistake that it knows.
func (f Failure) Hints() (found []string) {
	for _, r := range rules {
		for _, match := range r.pattern.FindAllStringSubmatch(f.Said, -1) {
			group := match[len(match)-1]
			hint := Prefix + strings.ReplaceAll(r.hint, "${1}", group)
			if (r.when == nil || r.when(f, group)) && !slices.Contains(found, hint) {
				found = append(found, hint)
			}
		}
	}
	return found
}

func declaresFunction(f Failure, name string) bool { return strings.Contains(f.Code, "func "+name+"(") }

func wasSetEarlier(f Failure, name string) bool {
	declaration := pattern(`\b` + name + `(?:, *\w+)* *:=|\b(?:var|const) ` + name + `\b`)
	return slices.ContainsFunc(f.Earlier, func(code string) bool {
		_, statements, _ := strings.Cut(code, "%%")
		return code != f.Code && declaration.MatchString(statements)
	})
}

func hasSetUp(f Failure, _ string) bool {
	return strings.Contains(f.Code+strings.Join(f.Earlier, ""), `"example.com/kdvlab/kdv"`)
}

func lacksSetUp(f Failure, group string) bool { return !hasSetUp(f, group) }

var input = pattern(`\bfmt\.Scan|\bos\.Stdin\b`)

// ReadsInput tells whether code may read its standard input.
func ReadsInput(code string) bool { return input.MatchString(code) }

func waitsForKeyboard(f Failure, _ string) bool {
	return ReadsInput(f.Code) && !strings.Contains(f.Code, "RequestInput")
}
