package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"go/token"
	"go/types"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

const modulePath = "example.com/kdvlab"

// loadAPI returns the packages that users can import from the module in a folder.
func loadAPI(source string) (*apidiff.Module, error) {
	all, err := packages.Load(&packages.Config{Dir: source, Mode: packages.NeedName | packages.NeedTypes}, "./...")
	if err != nil {
		return nil, err
	}
	api := &apidiff.Module{Path: modulePath}
	for _, p := range all {
		if len(p.Errors) > 0 {
			return nil, p.Errors[0]
		}
		if p.Name != "main" && !slices.Contains(strings.Split(p.PkgPath, "/"), "internal") {
			api.Packages = append(api.Packages, p.Types)
		}
	}
	return api, nil
}

// encodeAPI returns an archive of each package's export data, which is what apidiff reads.
func encodeAPI(api *apidiff.Module) ([]byte, error) {
	var encoded bytes.Buffer
	archive := zip.NewWriter(&encoded)
	for _, p := range api.Packages {
		w, err := archive.Create(p.Path() + ".export")
		if err != nil {
			return nil, err
		}
		// An empty file set leaves out the paths of the source files.
		if err := gcexportdata.Write(w, token.NewFileSet(), p); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return encoded.Bytes(), err
}

func decodeAPI(encoded []byte) (*apidiff.Module, error) {
	archive, err := zip.NewReader(bytes.NewReader(encoded), int64(len(encoded)))
	if err != nil {
		return nil, err
	}
	api := &apidiff.Module{Path: modulePath}
	for _, file := range archive.File {
		export, err := fs.ReadFile(archive, file.Name)
		if err != nil {
			return nil, err
		}
		p, err := gcexportdata.Read(bytes.NewReader(export), token.NewFileSet(), map[string]*types.Package{}, strings.TrimSuffix(file.Name, ".export"))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		api.Packages = append(api.Packages, p)
	}
	return api, nil
}

// breaks lists the changes that could stop a program written for the released API.
func breaks(released, current *apidiff.Module) []string {
	var found []string
	for _, change := range apidiff.ModuleChanges(released, current).Changes {
		if !change.Compatible {
			found = append(found, change.Message)
		}
	}
	return append(found, changedStructs(released, current)...)
}
