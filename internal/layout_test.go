package internal

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

const module = "github.com/isopeak/isopeak"

// levels go from the bottom up. The public spectrum is apart from the other public
// packages, as it alone links the readers.
var levels = []string{
	"text", "machine", "sums", "chemistry", "notation", "pattern", "measured", "infer", "read", "public", "spectrum", "write", "app", "frontend",
}

type goPackage struct {
	path, folder         string
	files, imports, deps []string
}

var packages = sync.OnceValue(func() map[string]goPackage {
	format := `{{.ImportPath}}|{{.Dir}}|{{join .GoFiles " "}} {{join .CgoFiles " "}}|{{join .Imports " "}}|{{join .Deps " "}}`
	out, err := exec.Command("go", "list", "-f", format, module+"/...").Output()
	if err != nil {
		panic(err)
	}
	all := map[string]goPackage{}
	for line := range strings.Lines(string(out)) {
		f := strings.Split(line, "|")
		all[f[0]] = goPackage{f[0], f[1], strings.Fields(f[2]), strings.Fields(f[3]), strings.Fields(f[4])}
	}
	return all
})

func wingOf(path string) string {
	folders := strings.Split(strings.TrimPrefix(path, module)+"//", "/")
	switch folders[1] {
	case "internal":
		return folders[2]
	case "", "chem", "topsum":
		return "public"
	}
	return folders[1]
}

func TestWingsImportOnlyThoseBelow(t *testing.T) {
	for _, p := range packages() {
		wing := wingOf(p.path)
		level := slices.Index(levels, wing)
		if level < 0 {
			if strings.HasPrefix(p.path, module+"/internal/") && wing != "testutil" && wing != "apitest" {
				t.Errorf("%s is in no wing", p.path)
			}
			continue
		}
		for _, imported := range p.imports {
			if !strings.HasPrefix(imported, module) {
				continue
			}
			if other := slices.Index(levels, wingOf(imported)); other < 0 || other > level {
				t.Errorf("%s imports %s, which is not below it", p.path, imported)
			}
		}
	}
}

func TestEachWingSaysWhatItIs(t *testing.T) {
	entries, _ := os.ReadDir(".")
	for _, entry := range entries {
		if _, err := os.Stat(filepath.Join(entry.Name(), "doc.go")); entry.IsDir() && err != nil {
			t.Error(err)
		}
	}
}

func TestLibrariesLinkNothingThatTheyDoNotNeed(t *testing.T) {
	const commandOnly = `parquet|plot|fpdf|/figure|cobra|pflag|/mpb|^net/http`
	for path, unwanted := range map[string]string{
		module:                    commandOnly + `|/internal/(read|write)/|compress|archive|encoding/xml`,
		module + "/spectrum":      commandOnly,
		module + "/python/bridge": commandOnly,
	} {
		if path == module+"/python/bridge" && len(packages()[path].deps) == 0 { // there is no C compiler
			path = module + "/internal/frontend/python"
		}
		deps := packages()[path].deps
		if len(deps) == 0 {
			t.Errorf("%s has no dependencies", path)
		}
		if i := slices.IndexFunc(deps, regexp.MustCompile(unwanted).MatchString); i >= 0 {
			t.Errorf("%s links %s", path, deps[i])
		}
	}
}

func inspect(t *testing.T, p goPackage, visit func(node ast.Node, at token.Position)) {
	files := token.NewFileSet()
	for _, name := range p.files {
		file, err := parser.ParseFile(files, filepath.Join(p.folder, name), nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			visit(node, files.Position(node.Pos()))
		}
	}
}

func TestTheLibraryNamesNoFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^|[^-])--[a-z]{2}`)
	library := append(slices.Clone(packages()[module+"/spectrum"].deps), module+"/spectrum")
	for _, path := range library {
		inspect(t, packages()[path], func(node ast.Node, at token.Position) {
			if literal, ok := node.(*ast.BasicLit); ok && flag.MatchString(literal.Value) {
				t.Errorf("%v: %s", at, literal.Value)
			}
		})
	}
}

func TestOnlyFrontEndsEndTheProcess(t *testing.T) {
	for _, p := range packages() {
		if wing := wingOf(p.path); wing == "frontend" || !slices.Contains(levels, wing) {
			continue
		}
		if slices.Contains(p.imports, "os/signal") || slices.Contains(p.imports, "log") {
			t.Errorf("%s imports os/signal or log", p.path)
		}
		inspect(t, p, func(node ast.Node, at token.Position) {
			if call, ok := node.(*ast.SelectorExpr); ok && call.Sel.Name == "Exit" {
				t.Errorf("%v exits", at)
			}
		})
	}
}
