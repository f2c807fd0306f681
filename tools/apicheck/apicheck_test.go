package main

import (
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

// The module uses internal types in the two ways that package chem does.
const module = `-- go.mod --
module example.com/m
go 1.26
-- m.go --
package m
import "example.com/m/internal/syntax"
const Threshold = 1e-4
type SyntaxError = syntax.Error
type Molecule syntax.Molecule
type Result[T ~int | ~float64] struct{ Sum T }
func (m *Molecule) Charge() int { return 0 }
func Parse(text string) (*Molecule, *syntax.Error) { return nil, nil }
-- internal/syntax/syntax.go --
package syntax
type Error struct{ Position int }
func (e *Error) Unwrap() error { return nil }
type Molecule struct{ atoms int }
`

func outlineOf(t *testing.T, text string) *txtar.Archive {
	t.Helper()
	files, err := txtar.FS(txtar.Parse([]byte(text)))
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, files); err != nil {
		t.Fatal(err)
	}
	outline, err := outlineModule(folder)
	if err != nil {
		t.Fatal(err)
	}
	return outline
}

func TestBreaksAreReportedAndNothingElse(t *testing.T) {
	released := outlineOf(t, module)
	for _, change := range []struct{ name, from, to, want string }{
		{"a moved package", "internal/syntax", "internal/text/syntax", ""},
		{"a renamed alias", "Error", "Fault", "SyntaxError: removed"},
		{"a new field", "Position int", "Position, Line int", ""},
		{"a renamed private field", "atoms int", "counts int", ""},
		{"a lost field behind an alias", "Position int", "Offset int", "SyntaxError.Position: removed"},
		{"a lost method behind an alias", "Unwrap", "Cause", "Unwrap: removed"},
		{"lost comparability", "atoms int", "atoms []int", "comparable"},
		{"a lost method", "Charge", "Z", "Charge: removed"},
		{"a new parameter", "text string", "text string, strict bool", "Parse: changed"},
		{"another constant", "1e-4", "1e-3", "Threshold: value changed"},
		{"a field of a generic type", "Sum T", "Sum []T", "Sum: changed"},
	} {
		t.Run(change.name, func(t *testing.T) {
			report, err := breaks(released, outlineOf(t, strings.ReplaceAll(module, change.from, change.to)))
			if err != nil {
				t.Fatal(err)
			}
			if (report == "") != (change.want == "") || !strings.Contains(report, change.want) {
				t.Errorf("the report is %q, want %q", report, change.want)
			}
		})
	}
}
