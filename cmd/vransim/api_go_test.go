package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// goEntries lists the exported Go API, from the compiler's export data.
func goEntries(t *testing.T) []string {
	var stderr strings.Builder
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-f", "{{.ImportPath}} {{.Export}}", "./...")
	list.Dir, list.Stderr = repositoryRoot, &stderr
	listed, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v\n%s", err, &stderr)
	}
	exportFiles := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exportFiles[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exportFiles[path])
	})

	api := goAPI{seen: map[*types.TypeName]bool{}}
	for _, path := range slices.Sorted(maps.Keys(exportFiles)) {
		if isInternal(path) || strings.HasPrefix(path, modulePrefix+"cmd/") {
			continue
		}
		scope := must(packages.Import(path)).Scope()
		for _, name := range scope.Names() {
			if token.IsExported(name) {
				api.addObject(scope.Lookup(name))
			}
		}
	}
	return api.entries
}

func isInternal(path string) bool { return strings.Contains(path+"/", "/internal/") }

func shortPath(p *types.Package) string { return strings.TrimPrefix(p.Path(), modulePrefix) }

// goAPI gathers entries. It follows aliases, fields and signatures into internal packages, since users
// reach those types too.
type goAPI struct {
	entries []string
	seen    map[*types.TypeName]bool
}

func (a *goAPI) add(words ...string) {
	a.entries = append(a.entries, strings.TrimSpace("go "+strings.Join(words, " ")))
}

func (a *goAPI) addObject(object types.Object) {
	name := shortPath(object.Pkg()) + "." + object.Name()
	switch object := object.(type) {
	case *types.Const:
		a.add(name, "const", a.spell(object.Type()), "=", object.Val().ExactString())
	case *types.Var:
		a.add(name, "var", a.spell(object.Type()))
	case *types.Func:
		a.add(name, a.spell(object.Type()))
	case *types.TypeName:
		if object.IsAlias() {
			a.add(name, "type =", a.spell(types.Unalias(object.Type())))
		} else if !a.seen[object] {
			a.seen[object] = true
			a.addType(name, object.Type().(*types.Named))
		}
	}
}

func (a *goAPI) addType(name string, named *types.Named) {
	kind := "type" + a.spellTypeParams(named.TypeParams())
	switch underlying := named.Underlying().(type) {
	case *types.Struct:
		a.add(name, kind, "struct")
		for i := range underlying.NumFields() {
			if field := underlying.Field(i); field.Exported() || field.Embedded() {
				a.add(name+"."+field.Name(), "field", a.spell(field.Type()), underlying.Tag(i))
			}
		}
	case *types.Interface:
		// One entry names all the methods, since a new one breaks those who implement the interface.
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name())
		}
		a.add(name, kind, "interface", fmt.Sprint(methods))
	default:
		a.add(name, kind, a.spell(underlying))
	}
	for receiver, t := range map[string]types.Type{"method": named, "pointer method": types.NewPointer(named)} {
		for method := range types.NewMethodSet(t).Methods() {
			ofValue := types.NewMethodSet(named).Lookup(method.Obj().Pkg(), method.Obj().Name()) != nil
			if method.Obj().Exported() && ofValue == (t == named) {
				a.add(name+"."+method.Obj().Name(), receiver, a.spell(method.Type()))
			}
		}
	}
}

// spell writes a type without the names of parameters, which may change.
func (a *goAPI) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Signature:
		text := "func" + a.spellTypeParams(t.TypeParams()) + a.spellTuple(t.Params(), t.Variadic())
		if t.Results().Len() > 0 {
			text += " " + a.spellTuple(t.Results(), false)
		}
		return text
	case *types.Pointer:
		return "*" + a.spell(t.Elem())
	case *types.Slice:
		return "[]" + a.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), a.spell(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", a.spell(t.Key()), a.spell(t.Elem()))
	case *types.Named:
		if p := t.Obj().Pkg(); p != nil && strings.HasPrefix(p.Path(), modulePrefix) {
			a.addObject(t.Obj())
		}
	}
	return types.TypeString(t, shortPath)
}

func (a *goAPI) spellTuple(tuple *types.Tuple, variadic bool) string {
	var parts []string
	for v := range tuple.Variables() {
		parts = append(parts, a.spell(v.Type()))
	}
	if last := len(parts) - 1; variadic {
		parts[last] = "..." + strings.TrimPrefix(parts[last], "[]")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func (a *goAPI) spellTypeParams(list *types.TypeParamList) string {
	var parts []string
	for parameter := range list.TypeParams() {
		parts = append(parts, parameter.Obj().Name()+" "+a.spell(parameter.Constraint()))
	}
	if parts == nil {
		return ""
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
