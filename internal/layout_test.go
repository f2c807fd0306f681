package internal

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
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

// ours lists the packages of the product, without its tools.
func ours() (all []goPackage) {
	for _, p := range packages() {
		if slices.Contains(levels, wingOf(p.path)) {
			all = append(all, p)
		}
	}
	return all
}

// textOf returns a string literal's text, or "".
func textOf(node ast.Node) string {
	literal, ok := node.(*ast.BasicLit)
	if !ok || literal.Kind != token.STRING {
		return ""
	}
	text, _ := strconv.Unquote(literal.Value) // the parser has checked it
	return text
}

// calleeOf gives a call's function as it is written, such as "strings.Cut".
func calleeOf(node ast.Node) (string, []ast.Expr) {
	if call, ok := node.(*ast.CallExpr); ok {
		return types.ExprString(call.Fun), call.Args
	}
	return "", nil
}

const (
	commandPackage = module + "/internal/frontend/cli"
	optionsPackage = module + "/internal/app/options"
)

// Other packages name an option in braces, as package remark describes.
func TestOnlyTheCommandNamesAFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^|[^-])--([a-z]{2}|%s)`)
	for _, p := range ours() {
		var help ast.Node // the last of the tables of options and columns, whose texts the command prints
		inspect(t, p, func(node ast.Node, at token.Position) {
			if table, ok := node.(*ast.ValueSpec); ok && p.path == optionsPackage && len(table.Values) == 1 {
				if _, ok := table.Values[0].(*ast.CompositeLit); ok {
					help = table
				}
			}
			isHelp := help != nil && node.End() <= help.End()
			if flag.MatchString(textOf(node)) && p.path != commandPackage && !isHelp {
				t.Errorf("%v: %s", at, textOf(node))
			}
		})
	}
}

func TestMessagesHaveCodesAndNameRealOptions(t *testing.T) {
	names := map[string]bool{"line": true}
	for _, path := range []string{optionsPackage, commandPackage} {
		inspect(t, packages()[path], func(node ast.Node, _ token.Position) { names[textOf(node)] = true })
	}
	maker := regexp.MustCompile(`(?i)\.(notef|warnf)$|^fault\.New$`)
	code, option := regexp.MustCompile(`^([a-z0-9]+(-[a-z0-9]+)*)?$`), regexp.MustCompile(`(?:^| )\{([a-z-]+)[=}]`)
	for _, p := range ours() {
		inspect(t, p, func(node ast.Node, at token.Position) {
			if callee, args := calleeOf(node); maker.MatchString(callee) && !code.MatchString(textOf(args[0])) {
				t.Errorf("%v: %q is no code", at, textOf(args[0]))
			}
			for _, found := range option.FindAllStringSubmatch(textOf(node), -1) {
				if !names[found[1]] {
					t.Errorf("%v: there is no option %s", at, found[1])
				}
			}
		})
	}
}

func TestNoGoCodeReadsAMessage(t *testing.T) {
	search := regexp.MustCompile(`^strings\.(Contains|Has|Cut|Index|LastIndex|Replace|Split|TrimPrefix)|\.(Match|Find|ReplaceAll)(All)?String`)
	anywhere := regexp.MustCompile(`\.Error\(\)|\.(Reason|Message)$|[rR]emarks\[\w+\]\.Text`)
	aboveTheReaders := regexp.MustCompile(`\.Suggestion$|^(r|said|note|warning)\.(Text|String\(\))$|^(message|reason)$`)
	for _, p := range ours() {
		isAbove := slices.Index(levels, wingOf(p.path)) >= slices.Index(levels, "app")
		inspect(t, p, func(node ast.Node, at token.Position) {
			callee, read := calleeOf(node)
			if comparison, ok := node.(*ast.BinaryExpr); ok && comparison.Op != token.ADD && textOf(comparison.Y) != "" {
				read = []ast.Expr{comparison.X}
			} else if !search.MatchString(callee) {
				return
			}
			if text := types.ExprString(read[0]); anywhere.MatchString(text) || isAbove && aboveTheReaders.MatchString(text) {
				t.Errorf("%v looks into %s; ask for its code", at, text)
			}
		})
	}
}

func TestNoScriptReadsAMessage(t *testing.T) {
	const message = `\b(error|message|note|said|reason|suggestion|failure|warning)(\??\.text)?`
	for pattern, reading := range map[string]string{
		"frontend/web/page/*.js": message + `\??\.(includes|match|startsWith|endsWith|replace|split|search|indexOf)|\.(test|exec)\([\w.?]*` + message + `\)`,
		"../python/isopeak/*.py": message + `\)?\.(startswith|endswith|replace|split|partition|find)\(|["'] (not )?in (str\()?` + message + `|\bre\.\w+\(.*` + message,
	} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Errorf("nothing is at %s", pattern)
		}
		for _, path := range paths {
			source, err := os.ReadFile(path)
			if found := regexp.MustCompile(reading).Find(source); found != nil || err != nil {
				t.Errorf("%s has %q; ask for the code (%v)", path, found, err)
			}
		}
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
