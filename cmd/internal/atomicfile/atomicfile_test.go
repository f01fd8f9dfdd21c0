package atomicfile

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// inBothWays runs a test in an empty folder, with and without unnamed files.
func inBothWays(t *testing.T, test func(t *testing.T, start func(name, text string) *File)) {
	for way, open := range map[string]func(string) *os.File{"unnamed": openUnnamed, "named": func(string) *os.File { return nil }} {
		t.Run(way, func(t *testing.T) {
			t.Chdir(t.TempDir())
			test(t, func(name, text string) *File {
				f, err := create(name, open)
				must(t, err)
				_, err = f.Write([]byte(text))
				must(t, err)
				return f
			})
		})
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantFolder compares the current folder with a list of name=content.
func wantFolder(t *testing.T, want string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	var files []string
	for _, entry := range entries {
		text, err := os.ReadFile(entry.Name())
		must(t, err)
		files = append(files, entry.Name()+"="+string(text))
	}
	if got := strings.Join(files, " "); got != want {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestWholeOrNotAtAll(t *testing.T) {
	inBothWays(t, func(t *testing.T, start func(name, text string) *File) {
		start("a", "lost").Discard()
		wantFolder(t, "")
		must(t, start("a", "first").Commit())
		start("a", "lost").Discard()
		wantFolder(t, "a=first")
		must(t, start("a", "second").Commit())
		wantFolder(t, "a=second")
	})
}

func TestLastOfTwoWritersWins(t *testing.T) {
	inBothWays(t, func(t *testing.T, start func(name, text string) *File) {
		first, second := start("a", "first"), start("a", "second")
		must(t, first.Commit())
		must(t, second.Commit())
		wantFolder(t, "a=second")
	})
}

func TestLinksAndPermissionsStay(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and permissions")
	}
	inBothWays(t, func(t *testing.T, start func(name, text string) *File) {
		must(t, os.Symlink("a", "link"))
		must(t, start("link", "first").Commit())
		must(t, os.Chmod("a", 0o600))
		must(t, start("link", "second").Commit())
		wantFolder(t, "a=second link=second")
		if info, err := os.Stat("a"); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("got %v, %v", info, err)
		}
	})
}

func TestUnwritableDestinationsFailAtOnce(t *testing.T) {
	folder := t.TempDir()
	names := []string{"", folder, filepath.Join(folder, "missing", "a"), folder + "/missing/", filepath.Join(folder, strings.Repeat("a", 300))}
	if os.Geteuid() > 0 {
		protected := filepath.Join(folder, "protected")
		must(t, os.WriteFile(protected, nil, 0o444))
		must(t, os.Mkdir(protected+"-folder", 0o555))
		names = append(names, protected, filepath.Join(protected+"-folder", "a"))
	}
	for _, name := range names {
		if _, err := Create(name); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+name+": ") {
			t.Errorf("%q: got %v", name, err)
		}
	}
}
