package main

import (
	"archive/tar"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// manifestFile lists the files of an archive, a line each. Where the archive is
// unpacked it stands in for git, so that what is built there is no part of the source.
const manifestFile = "MANIFEST"

// fileTime is that of every file in an archive or a wheel.
var fileTime = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// stageSource copies the source in the current folder to stage, and adds the
// manifest, and the dependencies unless the source has them.
func stageSource(ctx context.Context, stage string) error {
	if !exists("go.mod") {
		return errors.New("run this in the folder that holds go.mod")
	}
	names, err := sourceFiles(ctx)
	if err != nil {
		return fmt.Errorf("listing the source: %w", err)
	}
	for _, name := range names {
		content, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		staged := filepath.Join(stage, name)
		if err := os.MkdirAll(filepath.Dir(staged), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(staged, content, 0o666); err != nil {
			return err
		}
	}
	if !exists(filepath.Join(stage, "vendor")) {
		if err := goCommand(ctx, stage, "mod", "vendor").Run(); err != nil {
			return err
		}
	}
	return writeManifest(stage)
}

// sourceFiles lists what git tracks or, in an unpacked archive, what it tracked.
// The manifest comes first, since such a folder may be put under git in its turn.
func sourceFiles(ctx context.Context) ([]string, error) {
	if exists(manifestFile) {
		list, err := os.ReadFile(manifestFile)
		return strings.Split(strings.TrimSuffix(string(list), "\n"), "\n"), err
	}
	if !exists(".git") {
		return nil, errors.New("this is neither a clone nor an unpacked source archive")
	}
	list, err := exec.CommandContext(ctx, "git", "ls-files", "-z").Output()
	return strings.Split(strings.TrimSuffix(string(list), "\x00"), "\x00"), err
}

func writeManifest(stage string) error {
	var list strings.Builder
	err := fs.WalkDir(os.DirFS(stage), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			list.WriteString(name + "\n")
		}
		return err
	})
	return cmp.Or(err, os.WriteFile(filepath.Join(stage, manifestFile), []byte(list.String()), 0o666))
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

// writeArchive packs the files of source by their names and content alone:
// times, owners and permissions differ from one checkout to the next.
func writeArchive(name string, source fs.FS) error {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	err := fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(source, path)
		if err != nil {
			return err
		}
		header := &tar.Header{
			Name: archiveRoot + "/" + path, Size: int64(len(content)), Mode: 0o644,
			ModTime: fileTime,
		}
		if bytes.HasPrefix(content, []byte("#!")) {
			header.Mode = 0o755
		}
		if err := archive.WriteHeader(header); err != nil {
			return err
		}
		_, err = archive.Write(content)
		return err
	})
	if err := cmp.Or(err, archive.Close(), compressor.Close()); err != nil {
		return err
	}
	return os.WriteFile(name, packed.Bytes(), 0o666)
}
