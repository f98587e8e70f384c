package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
)

// writeGoCodelets writes the plain Go twins. They address memory as the assembly does.
func writeGoCodelets(dir string) error {
	code := bytes.NewBufferString(header + "package kernel\n")
	for _, r := range recipes() {
		r.forVector(1).writeGo(code)
	}
	codeletIndex().write(code, "go")
	return writeSource(filepath.Join(dir, "plain_codelets_gen.go"), code)
}

func (c *codelet) writeGo(w *bytes.Buffer) {
	fmt.Fprintf(w, "\nfunc go%s(a *Streams) {\n", c.name)
	for _, s := range c.setUp {
		if s.op != opLiteral {
			fmt.Fprintf(w, "%s := *at(a.Each[%d].turn(0), %d)\n", goName(s.to), s.args[0].index, s.args[0].column)
		}
	}
	if _, reach := c.streams(); reach > 0 {
		w.WriteString("stride := a.Stride\n")
	}
	w.WriteString("for turn := range a.Count {\n")
	var streams []int
	for _, s := range c.body {
		for _, p := range append([]*place{s.to}, s.args...) {
			if p.kind != temporary && p.kind != fixed && !slices.Contains(streams, p.index) {
				streams = append(streams, p.index)
				fmt.Fprintf(w, "s%d := a.Each[%[1]d].turn(turn)\n", p.index)
			}
		}
	}
	if !c.across {
		fmt.Fprintf(w, "for lane := 0; lane < %d; lane += 8 {\n", 8*modes)
	}
	// An input is read once, since an output may overwrite it.
	loaded := map[*place]string{}
	for _, s := range c.body {
		var args []any
		for _, p := range s.args {
			if loaded[p] == "" && (p.kind == input || p.kind == table) {
				loaded[p] = fmt.Sprint("x", len(loaded))
				fmt.Fprintf(w, "%s := %s\n", loaded[p], c.goMemory(p))
			}
			if loaded[p] == "" {
				args = append(args, goName(p))
			} else {
				args = append(args, loaded[p])
			}
		}
		if text := fmt.Sprintf(goOperations[s.op], args...); s.to.kind == output {
			fmt.Fprintf(w, "%s = %s\n", c.goMemory(s.to), text)
		} else {
			fmt.Fprintf(w, "%s := %s\n", goName(s.to), text)
		}
	}
	if !c.across {
		w.WriteString("}\n")
	}
	w.WriteString("}\n}\n")
}

func (c *codelet) goMemory(p *place) string {
	offset := fmt.Sprint(p.column)
	if p.shift > 0 {
		offset += fmt.Sprintf("+%d*stride", p.shift)
	}
	if !c.across && p.kind != table {
		offset += "+lane"
	}
	return fmt.Sprintf("*at(s%d, %s)", p.index, offset)
}
