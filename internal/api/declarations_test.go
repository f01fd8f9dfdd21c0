package api

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/sumcert/sumcert/"

// declarations returns a sorted line for each exported declaration of the
// public packages, in the manner of Go's api/go1.txt.
func declarations(t *testing.T) (lines []string) {
	t.Helper()
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", exportData)
	for _, folder := range publicFolders(t) {
		pkg, err := compiled.Import(module + folder)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			object := pkg.Scope().Lookup(name)
			if object.Exported() && pkg.Name() != "main" {
				for _, line := range (describer{pkg}).object(object) {
					lines = append(lines, "pkg "+folder+", "+line)
				}
			}
		}
	}
	slices.Sort(lines)
	return lines
}

// exportData opens the compiler's description of a package.
func exportData(importPath string) (io.ReadCloser, error) {
	list := exec.Command("go", "list", "-export", "-f", "{{.Export}}", importPath)
	list.Stderr = os.Stderr
	name, err := list.Output()
	if err != nil {
		return nil, err
	}
	return os.Open(strings.TrimSpace(string(name)))
}

// publicFolders finds the packages, so that a new one cannot escape the list.
// Reading their folders also makes go test's cache notice when they change.
func publicFolders(t *testing.T) (folders []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS("../.."), ".", func(name string, entry fs.DirEntry, err error) error {
		base := path.Base(name)
		switch {
		case err != nil || name == ".":
			return err
		case entry.IsDir() && (slices.Contains([]string{"cmd", "internal", "testdata", "vendor"}, base) || base[0] == '.' || base[0] == '_'):
			return fs.SkipDir
		case strings.HasSuffix(base, ".go") && !strings.HasSuffix(base, "_test.go"):
			folders = append(folders, path.Dir(name))
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// A describer spells the declarations of one package.
type describer struct{ pkg *types.Package }

func (d describer) object(object types.Object) []string {
	name := object.Name()
	switch object := object.(type) {
	case *types.Const:
		line := fmt.Sprintf("const %s %s", name, d.spell(object.Type()))
		if object.Pkg().Path() != module+"format/proof" || name != "Version" { // the one value that is meant to grow
			line += " = " + object.Val().ExactString()
		}
		return []string{line}
	case *types.Func:
		return []string{"func " + name + d.signature(object)}
	case *types.TypeName:
		return append(d.structure(name, object.Type()), d.methods(name, object.Type())...)
	}
	return []string{fmt.Sprintf("var %s %s", name, d.spell(object.Type()))}
}

func (d describer) structure(name string, t types.Type) []string {
	fields, ok := t.Underlying().(*types.Struct)
	if !ok {
		return []string{fmt.Sprintf("type %s %s", name, d.spell(t.Underlying()))}
	}
	lines := []string{"type " + name + " struct"}
	for field := range fields.Fields() {
		if field.Exported() {
			lines = append(lines, fmt.Sprintf("type %s struct, %s %s", name, field.Name(), d.spell(field.Type())))
		}
	}
	return lines
}

func (d describer) methods(name string, t types.Type) (lines []string) {
	ofValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method, receiver := selection.Obj().(*types.Func), name
		if ofValue.Lookup(d.pkg, method.Name()) == nil {
			receiver = "*" + name
		}
		if method.Exported() {
			lines = append(lines, fmt.Sprintf("method (%s) %s%s", receiver, method.Name(), d.signature(method)))
		}
	}
	return lines
}

// signature leaves out the names of parameters, on which no caller depends.
func (d describer) signature(f *types.Func) string {
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(vars...)
	}
	s := f.Signature()
	return strings.TrimPrefix(d.spell(types.NewSignatureType(nil, nil, nil, unnamed(s.Params()), unnamed(s.Results()), s.Variadic())), "func")
}

func (d describer) spell(t types.Type) string {
	return strings.ReplaceAll(types.TypeString(t, types.RelativeTo(d.pkg)), module, "")
}
