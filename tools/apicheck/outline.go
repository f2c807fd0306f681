package main

import (
	"fmt"
	"go/constant"
	"go/format"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"
)

// outlineModule gives an archive whose comment is the module's path, with a file for each public package.
func outlineModule(folder string) (*txtar.Archive, error) {
	public, module, err := loadPublic(folder)
	if err != nil {
		return nil, err
	}
	publicNames := map[string]*types.TypeName{}
	for _, pkg := range public {
		for _, object := range exported(pkg) {
			hidden := aliasedInternalType(object)
			if hidden != nil && publicNames[fullName(hidden)] == nil {
				publicNames[fullName(hidden)] = object.(*types.TypeName)
			}
		}
	}
	archive := &txtar.Archive{Comment: []byte(module + "\n")}
	for _, pkg := range public {
		w := writer{pkg: pkg, publicNames: publicNames, imports: map[string]bool{}}
		source, err := w.source()
		if err != nil {
			return nil, fmt.Errorf("%s: %w (every type in the API needs a public name)", pkg.Path(), err)
		}
		archive.Files = append(archive.Files, txtar.File{Name: pkg.Path(), Data: source})
	}
	return archive, nil
}

// loadPublic lists the packages first, so that only those which can be imported are compiled.
func loadPublic(folder string) (public []*types.Package, module string, err error) {
	all, err := packages.Load(&packages.Config{Dir: folder, Mode: packages.NeedName | packages.NeedModule}, "./...")
	if err != nil {
		return nil, "", err
	}
	var paths []string
	for _, pkg := range all {
		if pkg.Name != "main" && !isInternal(pkg.PkgPath) && pkg.Module != nil {
			paths = append(paths, pkg.PkgPath)
			module = pkg.Module.Path
		}
	}
	loaded, err := packages.Load(&packages.Config{Dir: folder, Mode: packages.NeedName | packages.NeedTypes}, paths...)
	if err != nil {
		return nil, "", err
	}
	for _, pkg := range loaded {
		if len(pkg.Errors) > 0 {
			return nil, "", pkg.Errors[0]
		}
		public = append(public, pkg.Types)
	}
	slices.SortFunc(public, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return public, module, nil
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

func fullName(t *types.Named) string { return t.Obj().Pkg().Path() + "." + t.Obj().Name() }

func exported(pkg *types.Package) (objects []types.Object) {
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if object.Exported() {
			objects = append(objects, object)
		}
	}
	return objects
}

// aliasedInternalType returns T if object is declared as "type A = T" and T is in an internal package, and else nil.
func aliasedInternalType(object types.Object) *types.Named {
	alias, ok := object.Type().(*types.Alias)
	if !ok || alias.Obj() != object {
		return nil
	}
	target, ok := alias.Rhs().(*types.Named)
	if !ok || target.Obj().Pkg() == nil || !isInternal(target.Obj().Pkg().Path()) {
		return nil
	}
	return target
}

// A writer writes the outline of one package.
type writer struct {
	pkg         *types.Package
	publicNames map[string]*types.TypeName // by the full name of the internal type
	imports     map[string]bool
	body        strings.Builder
}

func (w *writer) line(format string, args ...any) { fmt.Fprintf(&w.body, format+"\n", args...) }

func (w *writer) source() ([]byte, error) {
	for _, object := range exported(w.pkg) {
		switch object := object.(type) {
		case *types.Const:
			w.constant(object)
		case *types.Var:
			w.line("var %s %s", object.Name(), w.spell(object.Type()))
		case *types.Func:
			w.line("func %s%s", object.Name(), w.signature(object))
		case *types.TypeName:
			w.typeName(object)
		}
	}
	head := "package " + w.pkg.Name() + "\n"
	for _, path := range slices.Sorted(maps.Keys(w.imports)) {
		head += fmt.Sprintf("import %q\n", path)
	}
	return format.Source([]byte(head + w.body.String()))
}

func (w *writer) constant(c *types.Const) {
	value := c.Val().ExactString()
	if c.Val().Kind() == constant.Float {
		value = "1.0 * " + value // an exact value is a fraction, which must not be an integer division
	}
	basic, ok := c.Type().(*types.Basic)
	if ok && basic.Info()&types.IsUntyped != 0 {
		w.line("const %s = %s", c.Name(), value)
		return
	}
	w.line("const %s %s = %s", c.Name(), w.spell(c.Type()), value)
}

func (w *writer) typeName(name *types.TypeName) {
	hidden := aliasedInternalType(name)
	switch {
	case hidden != nil && w.publicNames[fullName(hidden)] == name:
		w.definedType(name.Name(), hidden)
	case name.IsAlias():
		w.line("type %s = %s", name.Name(), w.spell(name.Type().(*types.Alias).Rhs()))
	default:
		w.definedType(name.Name(), name.Type().(*types.Named))
	}
}

func (w *writer) definedType(name string, t *types.Named) {
	var parameters, arguments []string
	for parameter := range t.TypeParams().TypeParams() {
		parameters = append(parameters, w.spell(parameter)+" "+w.spell(parameter.Constraint()))
		arguments = append(arguments, w.spell(parameter))
	}
	if structure, ok := t.Underlying().(*types.Struct); ok {
		w.line("type %s%s struct {", name, bracketed(parameters))
		w.fields(t, structure)
		if !types.Comparable(structure) {
			w.line("_ func() // not comparable")
		}
		w.line("}")
	} else {
		w.line("type %s%s %s", name, bracketed(parameters), w.spell(t.Underlying()))
	}

	ofValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method := selection.Obj().(*types.Func)
		if !method.Exported() {
			continue
		}
		receiver := name + bracketed(arguments)
		if ofValue.Lookup(method.Pkg(), method.Name()) == nil {
			receiver = "*" + receiver
		}
		w.line("func (%s) %s%s", receiver, method.Name(), w.signature(method))
	}
}

// fields writes the exported fields that can be selected on owner, those of embedded structures included.
func (w *writer) fields(owner types.Type, structure *types.Struct) {
	for field := range structure.Fields() {
		selected, _, _ := types.LookupFieldOrMethod(owner, true, nil, field.Name())
		if field.Exported() && selected == field {
			w.line("%s %s", field.Name(), w.spell(field.Type()))
		}
		inner, isStruct := field.Type().Underlying().(*types.Struct)
		if field.Embedded() && isStruct {
			w.fields(owner, inner)
		}
	}
}

func bracketed(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (w *writer) signature(f *types.Func) string {
	text := strings.TrimPrefix(w.spell(f.Type()), "func")
	if f.Signature().TypeParams().Len() > 0 {
		text += " {}" // a generic function must have a body
	}
	return text
}

var internalName = regexp.MustCompile(`[\w./-]+/internal\b[\w/-]*\.\w+`)

// spell writes a type as this package's outline names it.
func (w *writer) spell(t types.Type) string {
	return internalName.ReplaceAllStringFunc(types.TypeString(t, w.qualifier), func(full string) string {
		public := w.publicNames[full]
		if public == nil {
			return full
		}
		return types.TypeString(public.Type(), w.qualifier)
	})
}

func (w *writer) qualifier(pkg *types.Package) string {
	if pkg.Path() == w.pkg.Path() {
		return ""
	}
	if isInternal(pkg.Path()) {
		return pkg.Path()
	}
	w.imports[pkg.Path()] = true
	return pkg.Name()
}
