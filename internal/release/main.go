// Release builds everything that is published: static binaries for each target,
// the offline page, the source with its dependencies, the licence notices, and
// the checksums of these.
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
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/internal/version"
)

const (
	archiveRoot = "sumcert-" + version.Release
	sumsFile    = "SHA256SUMS"
)

// A binary is one command for one target.
type binary struct{ command, system, arch string }

func binaries() []binary {
	all := []binary{{"check", "linux", "386"}, pageChecker}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			all = append(all, binary{"check", system, arch}, binary{"prove", system, arch})
		}
	}
	return all
}

func (b binary) fileName() string {
	name := b.command + "-" + b.system + "-" + b.arch
	switch b.system {
	case "windows":
		return name + ".exe"
	case "wasip1":
		return name + ".wasm"
	}
	return name
}

func main() {
	out := flag.String("o", "dist", "the `folder` to write to")
	only := flag.String("only", "", "build for one `target`, such as linux/amd64; wasip1/wasm includes the page")
	flag.Parse()
	if err := release(context.Background(), *out, *only); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(ctx context.Context, out, only string) error {
	chosen := slices.DeleteFunc(binaries(), func(b binary) bool { return only != "" && only != b.system+"/"+b.arch })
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

	names := []string{archiveRoot + "-source.tar.gz", noticesFile}
	if err := writeArchive(filepath.Join(out, names[0]), os.DirFS(stage)); err != nil {
		return err
	}
	// The notices cover all targets, so that their checksum does not depend on -only.
	text, err := notices(ctx, stage, binaries()...)
	if err != nil {
		return fmt.Errorf("gathering the notices: %w", err)
	}
	if err := os.WriteFile(filepath.Join(out, noticesFile), []byte(text), 0o666); err != nil {
		return err
	}
	for _, b := range chosen {
		fmt.Println(b.fileName())
		if err := b.goCommand(ctx, stage, "build", "-ldflags=-s -w -buildid=", "-o", filepath.Join(out, b.fileName())).Run(); err != nil {
			return fmt.Errorf("building %s: %w", b.fileName(), err)
		}
		names = append(names, b.fileName())
	}
	if slices.Contains(chosen, pageChecker) {
		fmt.Println(pageFile)
		if err := writePage(ctx, stage, out); err != nil {
			return fmt.Errorf("building %s: %w", pageFile, err)
		}
		names = append(names, pageFile)
	}
	return writeSums(out, names)
}

func writePage(ctx context.Context, stage, out string) error {
	checker, err := os.ReadFile(filepath.Join(out, pageChecker.fileName()))
	if err != nil {
		return err
	}
	text, err := notices(ctx, stage, pageChecker)
	if err != nil {
		return err
	}
	content, err := buildPage(os.DirFS(stage), checker, text)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(out, pageFile), content, 0o666)
}

// goCommand runs "go build" or "go list" on the binary's package.
func (b binary) goCommand(ctx context.Context, stage string, args ...string) *exec.Cmd {
	// The tag leaves out a Markdown library that is slow to start.
	command := goCommand(ctx, stage, append(args, "-mod=vendor", "-trimpath", "-buildvcs=false", "-tags=urfave_cli_no_docs", "./cmd/"+b.command)...)
	// Every setting that reaches the binary is fixed, whatever the builder's own are.
	command.Env = append(command.Env, "GOOS="+b.system, "GOARCH="+b.arch, "CGO_ENABLED=0",
		"GOENV=off", "GOFLAGS=", "GOEXPERIMENT=", "GOFIPS140=off", "GOAMD64=v1", "GOARM64=v8.0", "GO386=sse2", "GOWASM=")
	return command
}

func goCommand(ctx context.Context, folder string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir, command.Stderr = folder, os.Stderr
	command.Env = append(command.Environ(), "GOWORK=off")
	return command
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
