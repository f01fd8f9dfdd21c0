package main

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const noticesFile = "NOTICES.txt"

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-.][^.]*)?(\.txt|\.md)?$`)

// notices returns the licence texts of Go and of every package that one of the binaries links.
func notices(ctx context.Context, stage string, binaries ...binary) (string, error) {
	root, err := goCommand(ctx, stage, "env", "GOROOT").Output()
	if err != nil {
		return "", err
	}
	texts := map[string]string{}
	goRoot := os.DirFS(strings.TrimSpace(string(root)))
	if err := addLicences(texts, goRoot, "Go", ".", "."); err != nil {
		return "", err
	}
	vendor := os.DirFS(filepath.Join(stage, "vendor"))
	for _, b := range binaries {
		list, err := b.goCommand(ctx, stage, "list", "-deps", "-f={{with .Module}}{{if not .Main}}{{.Path}} {{$.ImportPath}}{{end}}{{end}}").Output()
		if err != nil {
			return "", err
		}
		for line := range strings.Lines(string(list)) {
			module, linked, _ := strings.Cut(strings.TrimSpace(line), " ")
			if err := addLicences(texts, vendor, "", module, linked); err != nil {
				return "", err
			}
		}
	}

	var all strings.Builder
	all.WriteString("sumcert links the Go runtime and standard library, and the packages below. These are their notices.\n")
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		fmt.Fprintf(&all, "\n==== %s\n\n%s\n", name, strings.Trim(texts[name], "\n"))
	}
	return all.String(), nil
}

// addLicences adds the licence files of every folder from a package's up to its
// module's, since a module may hold code under other terms than its own.
func addLicences(texts map[string]string, tree fs.FS, prefix, module, folder string) error {
	found := false
	for {
		entries, err := fs.ReadDir(tree, folder)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if entry.IsDir() || path.Ext(entry.Name()) == ".go" || !licenceName.MatchString(entry.Name()) {
				continue
			}
			text, err := fs.ReadFile(tree, path.Join(folder, entry.Name()))
			if err != nil {
				return err
			}
			texts[path.Join(prefix, folder, entry.Name())] = string(text)
			found = true
		}
		if folder == module {
			break
		}
		folder = path.Dir(folder)
	}
	if !found {
		return fmt.Errorf("%s has no licence file", path.Join(prefix, module))
	}
	return nil
}
