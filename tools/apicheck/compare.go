package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/txtar"
)

// breaks lists the incompatible changes from one outline to another, a line each.
func breaks(released, current *txtar.Archive) (string, error) {
	before, err := typeCheck(released)
	if err != nil {
		return "", err
	}
	after, err := typeCheck(current)
	if err != nil {
		return "", err
	}
	var report strings.Builder
	err = apidiff.ModuleChanges(before, after).TextIncompatible(&report, false)
	return report.String(), err
}

func typeCheck(outline *txtar.Archive) (*apidiff.Module, error) {
	if len(outline.Files) == 0 {
		return nil, errors.New("the outline has no packages")
	}
	imports := &outlineImporter{
		sources:  map[string][]byte{},
		checked:  map[string]*types.Package{},
		standard: importer.Default(),
	}
	for _, file := range outline.Files {
		imports.sources[file.Name] = file.Data
	}
	module := &apidiff.Module{Path: strings.TrimSpace(string(outline.Comment))}
	for _, file := range outline.Files {
		pkg, err := imports.Import(file.Name)
		if err != nil {
			return nil, fmt.Errorf("%w (every type in the API needs a public name)", err)
		}
		module.Packages = append(module.Packages, pkg)
	}
	return module, nil
}

// An outlineImporter finds a package in an outline, or else in the standard library.
type outlineImporter struct {
	sources  map[string][]byte
	checked  map[string]*types.Package
	standard types.Importer
}

func (o *outlineImporter) Import(path string) (*types.Package, error) {
	if pkg, ok := o.checked[path]; ok {
		return pkg, nil
	}
	source, ok := o.sources[path]
	if !ok {
		return o.standard.Import(path)
	}
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, 0)
	if err != nil {
		return nil, err
	}
	config := types.Config{Importer: o, IgnoreFuncBodies: true}
	pkg, err := config.Check(path, positions, []*ast.File{file}, nil)
	if err != nil {
		return nil, err
	}
	o.checked[path] = pkg
	return pkg, nil
}
