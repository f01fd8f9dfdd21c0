package endtoend_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

func (bin commands) testSignals(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot send these signals")
	}
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			folder := t.TempDir()
			formula := filepath.Join(folder, "hard.cnf")
			// The extra clause draws a warning, which tells that prove is under way.
			must(t, os.WriteFile(formula, []byte(hardFormula()+"1 2 3 0\n"), 0o666))
			must(t, os.WriteFile(formula+".proof", []byte("earlier"), 0o666))
			var out strings.Builder
			prove := bin.command(t, "prove", formula)
			prove.Stdout = &out
			notes, err := prove.StderrPipe()
			must(t, err)
			must(t, prove.Start())
			_, err = bufio.NewReader(notes).ReadString('\n')
			must(t, err)
			must(t, prove.Process.Signal(signal))
			_ = prove.Wait() // the status is tested below

			if signal != syscall.SIGKILL {
				var o outcome
				must(t, json.Unmarshal([]byte(out.String()), &o))
				if status := prove.ProcessState.ExitCode(); status != 3 || o.Stopped != "signal" || o.Answer != "unknown" {
					t.Errorf("exit status %d, %+v", status, o)
				}
			}
			if text, err := os.ReadFile(formula + ".proof"); err != nil || string(text) != "earlier" {
				t.Errorf("the earlier proof is now %q, %v", text, err)
			}
			// A kill can leave a scratch file on a file system without unnamed ones.
			if files, _ := os.ReadDir(folder); len(files) != 2 && signal != syscall.SIGKILL {
				t.Errorf("left behind: %v", files)
			}
		})
	}
}

func (bin commands) testSignalInParts(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot send this signal")
	}
	work := t.TempDir()
	formula := filepath.Join(root, "testdata", "examples", "torus.cnf")
	var notes strings.Builder
	prove := bin.command(t, "prove", formula, "--parts", "20000", "--work", work, "--quiet", "-o", os.DevNull)
	prove.Stderr = &notes
	must(t, prove.Start())
	kept := func() int {
		names, err := filepath.Glob(filepath.Join(work, "*.part"))
		must(t, err)
		return len(names)
	}
	for deadline := time.Now().Add(time.Minute); kept() < 2 && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	must(t, prove.Process.Signal(syscall.SIGTERM))
	_ = prove.Wait() // the status is tested below
	want := fmt.Sprintf("prove: stopped by a signal (terminated)\nprove: %d finished parts are kept in %s,", kept(), work)
	if status := prove.ProcessState.ExitCode(); status != 3 || !strings.HasPrefix(notes.String(), want) {
		t.Errorf("exit status %d and %q, want %q", status, &notes, want)
	}
}
