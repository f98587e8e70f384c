// Compat records a release, and its tests check that the checkout keeps the promises made to the users of
// each one. docs/compatibility.md describes both.
//
//	go run . SOURCE releases/NAME
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// The files of a release's folder. The first three are recorded, and the others are written for it.
const (
	apiFile      = "api.zip"
	flagsFile    = "flags.txt"
	answersFile  = "answers.json"
	commandsFile = "commands.txt"
	programFile  = "program.go"
	notebookFile = "notebook.ipynb"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: go run . SOURCE releases/NAME")
		os.Exit(2)
	}
	if err := record(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "compat:", err)
		os.Exit(1)
	}
}

// record describes the release whose source is in one folder, in another.
func record(source, release string) error {
	if _, err := os.Stat(filepath.Join(release, apiFile)); err == nil {
		return fmt.Errorf("%s is recorded already, and a record never changes: name a new folder", release)
	}
	work, err := os.MkdirTemp("", "compat")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	kdvlab, err := build(source, work)
	if err != nil {
		return err
	}
	flags, err := kdvlab.flags()
	if err != nil {
		return err
	}
	answers, err := kdvlab.answers(filepath.Join(release, commandsFile))
	if err != nil {
		return err
	}
	answersText, err := json.MarshalIndent(answers, "", " ")
	if err != nil {
		return err
	}
	current, err := loadAPI(source)
	if err != nil {
		return err
	}
	api, err := encodeAPI(current)
	if err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(release, flagsFile), []byte(strings.Join(flags, "\n")+"\n"), 0o666),
		os.WriteFile(filepath.Join(release, answersFile), append(answersText, '\n'), 0o666),
		os.WriteFile(filepath.Join(release, apiFile), api, 0o666),
	)
}
