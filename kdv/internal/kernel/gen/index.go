package main

import (
	"bytes"
	"fmt"
	"strings"
)

// An index lists the functions of one kind, as a map that package kernel has for each target.
type index struct {
	kind, argument string   // the types of the map, and of its functions' argument
	keys           []string // the words of a key, joined, end the function's name
}

func passIndex(passes []*pass) index {
	x := index{kind: "Passes", argument: "Args"}
	for _, p := range passes {
		x.keys = append(x.keys, strings.Join(p.words, " "))
	}
	return x
}

func codeletIndex() index {
	x := index{kind: "Codelets", argument: "Streams"}
	for _, r := range recipes() {
		x.keys = append(x.keys, r.name)
	}
	return x
}

func functionName(target string, words ...string) string {
	for _, word := range words {
		target += strings.ToUpper(word[:1]) + word[1:]
	}
	return target
}

func (x index) write(w *bytes.Buffer, target string) {
	fmt.Fprintf(w, "\nfunc %s%s() %[2]s {\nreturn %[2]s{\n", target, x.kind)
	for _, key := range x.keys {
		fmt.Fprintf(w, "%q: %s,\n", key, functionName(target, strings.Fields(key)...))
	}
	w.WriteString("}\n}\n")
}

// writeStubs writes a Go file that declares and lists the functions of some targets, which are in assembly.
func (x index) writeStubs(path string, targets ...target) error {
	w := bytes.NewBufferString(header + "package kernel\n")
	for _, t := range targets {
		for _, key := range x.keys {
			fmt.Fprintf(w, "\n//go:noescape\nfunc %s(a *%s)\n", functionName(t.name, strings.Fields(key)...), x.argument)
		}
		x.write(w, t.name)
	}
	return writeSource(path, w)
}
