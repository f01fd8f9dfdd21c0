package main

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/sumcert/sumcert/internal/version"
)

const (
	wheelStem  = "sumcert-" + version.Release
	infoFolder = wheelStem + ".dist-info/"

	// commandFolder is inside the package, so that pip puts no prove on the PATH, where Perl has one.
	commandFolder = "sumcert/_bin/"

	wheelMetadata = `Metadata-Version: 2.1
Name: sumcert
Version: ` + version.Release + `
Summary: Certified model counts and answers to quantified Boolean formulas
Project-URL: Source, https://github.com/sumcert/sumcert
Classifier: Typing :: Typed
Requires-Python: >=3.10
`
)

// A wheelFile is one member of a wheel.
type wheelFile struct {
	name    string
	content []byte
	mode    fs.FileMode
}

func (t target) wheelName() string {
	return wheelStem + "-py3-none-" + strings.Join(t.platforms, ".") + ".whl"
}

// writeWheel packs the staged Python package with the target's binaries, which are in the folder built.
func writeWheel(ctx context.Context, stage, built, out string, t target) error {
	text, err := notices(ctx, stage, binaries(t)...)
	if err != nil {
		return err
	}
	content, err := buildWheel(os.DirFS(filepath.Join(stage, "python")), os.DirFS(built), text, t)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(out, t.wheelName()), content, 0o666)
}

func buildWheel(python, built fs.FS, notices string, t target) ([]byte, error) {
	var files []wheelFile
	err := fs.WalkDir(python, "sumcert", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(python, name)
		files = append(files, wheelFile{name, content, 0o644})
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, b := range binaries(t) {
		content, err := fs.ReadFile(built, b.fileName())
		if err != nil {
			return nil, err
		}
		files = append(files, wheelFile{commandFolder + b.command + b.ending(), content, 0o755})
	}
	description := "Wheel-Version: 1.0\nGenerator: sumcert\nRoot-Is-Purelib: false\n"
	for _, platform := range t.platforms {
		description += "Tag: py3-none-" + platform + "\n"
	}
	files = append(files,
		wheelFile{infoFolder + "licenses/" + noticesFile, []byte(notices), 0o644},
		wheelFile{infoFolder + "METADATA", []byte(wheelMetadata), 0o644},
		wheelFile{infoFolder + "WHEEL", []byte(description), 0o644},
	)
	return zipFiles(append(files, record(files)))
}

// record returns the list of hashes and sizes that ends a wheel.
func record(files []wheelFile) wheelFile {
	const name = infoFolder + "RECORD"
	var list []byte
	for _, file := range files {
		sum := sha256.Sum256(file.content)
		list = fmt.Appendf(list, "%s,sha256=%s,%d\n", file.name, base64.RawURLEncoding.EncodeToString(sum[:]), len(file.content))
	}
	return wheelFile{name, append(list, name+",,\n"...), 0o644}
}

func zipFiles(files []wheelFile) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, file := range files {
		header := &zip.FileHeader{Name: file.name, Method: zip.Deflate, Modified: fileTime}
		header.SetMode(file.mode)
		member, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := member.Write(file.content); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
