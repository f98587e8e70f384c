package main

import (
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strings"
)

// source is the type-checked package of formulas.
type source struct {
	fset  *token.FileSet
	files map[string]*ast.File
	funcs map[string]*ast.FuncDecl
	info  *types.Info
	pkg   *types.Package
}

func load(dir string) (*source, error) {
	s := &source{
		fset:  token.NewFileSet(),
		files: map[string]*ast.File{},
		funcs: map[string]*ast.FuncDecl{},
		info:  &types.Info{Types: map[ast.Expr]types.TypeAndValue{}},
	}
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err != nil {
		return nil, err
	}
	var files []*ast.File
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(s.fset, path, nil, 0)
		if err != nil {
			return nil, err
		}
		s.files[filepath.Base(path)] = file
		files = append(files, file)
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				s.funcs[f.Name.Name] = f
			}
		}
	}
	config := types.Config{Importer: importer.ForCompiler(s.fset, "source", nil)}
	s.pkg, err = config.Check("formula", s.fset, files, s.info)
	return s, err
}

// exported lists the exported functions of a file.
func (s *source) exported(file string) []string {
	var names []string
	for _, decl := range s.files[file].Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Name.IsExported() {
			names = append(names, f.Name.Name)
		}
	}
	return names
}

func (s *source) constant(name string) int {
	n, _ := constant.Int64Val(s.pkg.Scope().Lookup(name).(*types.Const).Val())
	return int(n)
}

// offset returns the place in bytes of a field of formula.Constants.
func (s *source) offset(field string) int {
	offset := 0
	for f := range s.pkg.Scope().Lookup("Constants").Type().Underlying().(*types.Struct).Fields() {
		if f.Name() == field {
			break
		}
		offset += int(types.SizesFor("gc", "amd64").Sizeof(f.Type()))
	}
	return offset
}

// A parameter of a formula, with its type as it is written.
type parameter struct{ name, kind string }

func parameters(list *ast.FieldList) []parameter {
	var all []parameter
	for _, field := range list.List {
		for _, name := range field.Names {
			all = append(all, parameter{name.Name, types.ExprString(field.Type)})
		}
	}
	return all
}
