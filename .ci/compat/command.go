package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// run returns what a program prints, or an error with all that it said.
func run(folder, program string, arguments ...string) ([]byte, error) {
	var log bytes.Buffer
	cmd := exec.Command(program, arguments...)
	cmd.Dir, cmd.Stderr = folder, &log
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w\n%s%s", filepath.Base(program), strings.Join(arguments, " "), err, output, &log)
	}
	return output, nil
}

// A command is a built kdvlab, and the folder in which it is called.
type command struct{ path, folder string }

func build(source, folder string) (command, error) {
	c := command{filepath.Join(folder, "kdvlab"), folder}
	_, err := run(source, "go", "build", "-o", c.path, "./cmd/kdvlab")
	return c, err
}

var (
	helpCommand = regexp.MustCompile(`(?m)^  ([a-z][a-z-]*)  `)
	helpFlag    = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S)?`)
)

// flags lists what the help pages offer, as in "solve", "solve --json" and "solve --alpha VALUE".
func (c command) flags() ([]string, error) {
	help, err := run(c.folder, c.path, "--help")
	if err != nil {
		return nil, err
	}
	all := flagsIn("kdvlab", help)
	_, list, _ := bytes.Cut(help, []byte("Available Commands:"))
	for _, match := range helpCommand.FindAllSubmatch(list, -1) {
		name := string(match[1])
		if help, err = run(c.folder, c.path, name, "--help"); err != nil {
			return nil, err
		}
		all = append(all, flagsIn(name, help)...)
	}
	return all, nil
}

func flagsIn(name string, help []byte) []string {
	all := []string{name}
	_, list, _ := strings.Cut(string(help), "\nFlags:")
	for _, match := range helpFlag.FindAllStringSubmatch(list, -1) {
		for _, flag := range match[1:3] {
			if flag != "" && match[3] != "" {
				flag += " VALUE"
			}
			if flag != "" {
				all = append(all, name+" "+flag)
			}
		}
	}
	return all
}

// An answer is what one call gave: the object of solve's --json, or the names of the columns of a sweep's table.
type answer struct {
	JSON    map[string]any `json:"json,omitempty"`
	Columns []string       `json:"columns,omitempty"`
}

// answers makes the calls that a file lists, one to a line. They may read profile.csv, and sweep into the folder out.
func (c command) answers(commands string) ([]answer, error) {
	lines, err := os.ReadFile(commands)
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(c.folder, "profile.csv"), []byte("n;x;eta\n1;-10;0\n2;0;0,5\n3;10;0\n"), 0o666); err != nil {
		return nil, err
	}
	var all []answer
	for line := range strings.Lines(string(lines)) {
		var a answer
		output, err := run(c.folder, c.path, strings.Fields(line)...)
		if err != nil {
			return nil, err
		}
		if strings.HasPrefix(line, "sweep") {
			if output, err = os.ReadFile(filepath.Join(c.folder, "out", "table.csv")); err == nil {
				a.Columns, err = csv.NewReader(bytes.NewReader(output)).Read()
			}
		} else {
			err = json.Unmarshal(output, &a.JSON)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", strings.TrimSpace(line), err)
		}
		all = append(all, a)
	}
	return all, nil
}
