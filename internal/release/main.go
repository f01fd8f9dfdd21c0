// Release builds everything that is published: static binaries for each target,
// the Python wheels, the offline page, the source with its dependencies, the
// licence notices, and the checksums of these.
//
//	go run ./internal/release [-o dist] [-only linux/amd64]
//
// The same source and Go version give the same bytes in any folder and on any
// machine. The binaries are built from the archived source, so whoever unpacks
// the archive can rebuild them without a network.
package main

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/internal/version"
)

const (
	archiveRoot = "sumcert-" + version.Release
	archiveFile = archiveRoot + "-source.tar.gz"
	sumsFile    = "SHA256SUMS"
)

func main() {
	out := flag.String("o", "dist", "the `folder` to write to")
	only := flag.String("only", "", "build for one `target`, such as linux/amd64; wasip1/wasm includes the page")
	platform := flag.String("wheel", "", "for pip: build only a wheel for this machine, with this platform `tag`")
	flag.Parse()
	if err := run(context.Background(), *out, *only, *platform); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out, only, platform string) error {
	chosen := slices.DeleteFunc(targets(), func(t target) bool { return only != "" && only != t.system+"/"+t.arch })
	if len(chosen) == 0 {
		return fmt.Errorf("there is no target %s", only)
	}
	out, err := filepath.Abs(out)
	if err != nil {
		return err
	}
	stage, err := os.MkdirTemp("", "sumcert-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(stage)
	if err := stageSource(ctx, stage); err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	if platform != "" {
		return releaseWheel(ctx, stage, out, target{runtime.GOOS, runtime.GOARCH, []string{platform}})
	}
	return release(ctx, stage, out, chosen)
}

// release writes the chosen targets' files, and those that all targets share.
func release(ctx context.Context, stage, out string, chosen []target) error {
	if err := writeArchive(filepath.Join(out, archiveFile), os.DirFS(stage)); err != nil {
		return err
	}
	// The notices cover all targets, so that their checksum does not depend on -only.
	text, err := notices(ctx, stage, binaries(targets()...)...)
	if err != nil {
		return fmt.Errorf("gathering the notices: %w", err)
	}
	if err := os.WriteFile(filepath.Join(out, noticesFile), []byte(text), 0o666); err != nil {
		return err
	}
	names := []string{archiveFile, noticesFile}
	for _, b := range binaries(chosen...) {
		fmt.Println(b.fileName())
		if err := b.build(ctx, stage, out); err != nil {
			return err
		}
		names = append(names, b.fileName())
	}
	for _, t := range chosen {
		if !t.hasWheel() {
			continue
		}
		fmt.Println(t.wheelName())
		if err := writeWheel(ctx, stage, out, out, t); err != nil {
			return fmt.Errorf("building %s: %w", t.wheelName(), err)
		}
		names = append(names, t.wheelName())
	}
	if slices.Contains(binaries(chosen...), pageChecker) {
		fmt.Println(pageFile)
		if err := writePage(ctx, stage, out); err != nil {
			return fmt.Errorf("building %s: %w", pageFile, err)
		}
		names = append(names, pageFile)
	}
	return writeSums(out, names)
}

// releaseWheel writes a wheel alone, and prints its name for python/backend.py.
func releaseWheel(ctx context.Context, stage, out string, t target) error {
	for _, b := range binaries(t) {
		if err := b.build(ctx, stage, stage); err != nil {
			return err
		}
	}
	if err := writeWheel(ctx, stage, stage, out, t); err != nil {
		return err
	}
	fmt.Println(t.wheelName())
	return nil
}

// writeSums lists the files' hashes as sha256sum does.
func writeSums(folder string, names []string) error {
	var sums strings.Builder
	for _, name := range slices.Sorted(slices.Values(names)) {
		content, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(content), name)
	}
	return os.WriteFile(filepath.Join(folder, sumsFile), []byte(sums.String()), 0o666)
}
