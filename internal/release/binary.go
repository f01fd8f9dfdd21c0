package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// A target is a kind of machine. One without a wheel gets only check.
type target struct {
	system, arch string
	platforms    []string // its tags for a wheel
}

func targets() []target {
	return []target{
		// The binaries are static, so any C library will do. Go 1.26 needs macOS 12.
		{"linux", "amd64", []string{"manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64"}},
		{"linux", "arm64", []string{"manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64"}},
		{"darwin", "amd64", []string{"macosx_12_0_x86_64"}},
		{"darwin", "arm64", []string{"macosx_12_0_arm64"}},
		{"windows", "amd64", []string{"win_amd64"}},
		{"windows", "arm64", []string{"win_arm64"}},
		{"linux", "386", nil},
		{pageChecker.system, pageChecker.arch, nil},
	}
}

func (t target) hasWheel() bool { return len(t.platforms) > 0 }

// A binary is one command for one target.
type binary struct{ command, system, arch string }

func binaries(targets ...target) []binary {
	var all []binary
	for _, t := range targets {
		all = append(all, binary{"check", t.system, t.arch})
		if t.hasWheel() {
			all = append(all, binary{"prove", t.system, t.arch})
		}
	}
	return all
}

func (b binary) fileName() string { return b.command + "-" + b.system + "-" + b.arch + b.ending() }

func (b binary) ending() string {
	switch b.system {
	case "windows":
		return ".exe"
	case "wasip1":
		return ".wasm"
	}
	return ""
}

// build compiles the staged source into a file in the folder out.
func (b binary) build(ctx context.Context, stage, out string) error {
	command := b.goCommand(ctx, stage, "build", "-ldflags=-s -w -buildid=", "-o", filepath.Join(out, b.fileName()))
	if err := command.Run(); err != nil {
		return fmt.Errorf("building %s: %w", b.fileName(), err)
	}
	return nil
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
