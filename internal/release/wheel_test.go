package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

// That pip installs a wheel, and that it then works, is tested in python/tests.

func wheelOf(t *testing.T, module fstest.MapFile) []byte {
	t.Helper()
	python := fstest.MapFS{"sumcert/__init__.py": &module, "tests/test_it.py": {}, "backend.py": {}}
	built := fstest.MapFS{"check-windows-amd64.exe": {Data: []byte("abc")}, "prove-windows-amd64.exe": {}}
	content, err := buildWheel(python, built, "notices", target{"windows", "amd64", []string{"win_amd64"}})
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestWheelHoldsThePackageAndItsCommands(t *testing.T) {
	content := wheelOf(t, fstest.MapFile{})
	wheel, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]fs.FileMode{}
	for _, file := range wheel.File {
		got[file.Name] = file.Mode()
	}
	want := map[string]fs.FileMode{
		"sumcert/__init__.py": 0o644, "sumcert/_bin/check.exe": 0o755, "sumcert/_bin/prove.exe": 0o755,
		infoFolder + "licenses/NOTICES.txt": 0o644, infoFolder + "METADATA": 0o644, infoFolder + "WHEEL": 0o644, infoFolder + "RECORD": 0o644,
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	// The hash of "abc" is the first example of FIPS 180.
	const line = "sumcert/_bin/check.exe,sha256=ungWv48Bz-pBQUDeXa4iI7ADYaOWF3qctBD_YfIAFa0,3\n"
	list, err := fs.ReadFile(wheel, infoFolder+"RECORD")
	if err != nil || !strings.Contains(string(list), line) || strings.Count(string(list), "\n") != len(want) {
		t.Errorf("the record is %q, %v", list, err)
	}
}

func TestWheelDependsOnContentAlone(t *testing.T) {
	first := wheelOf(t, fstest.MapFile{Data: []byte("a"), Mode: 0o600})
	if !bytes.Equal(first, wheelOf(t, fstest.MapFile{Data: []byte("a"), Mode: 0o777, ModTime: time.Unix(1e9, 0)})) {
		t.Error("times or permissions change the wheel")
	}
}
