package endtoend_test

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// testSystem runs prove as a scheduler or a container would.
func (bin commands) testSystem(t *testing.T) {
	t.Run("resident size", bin.testResidentSize)
	t.Run("mappings", bin.testMappings)
	t.Run("ignored signal", bin.testIgnoredSignal)
	t.Run("mounted output", bin.testMountedOutput)
	t.Run("sticky folder", bin.testStickyFolder)
}

// shell returns a script that finds the commands, in a new folder with hard.cnf.
// That has one clause too many, so a warning tells that prove is under way.
func (bin commands) shell(t *testing.T, script string) *exec.Cmd {
	sh := exec.CommandContext(t.Context(), "sh", "-c", script)
	sh.Dir = t.TempDir()
	sh.Env = append(sh.Environ(), "PATH="+string(bin)+":"+os.Getenv("PATH"), "TMPDIR="+sh.Dir)
	must(t, os.WriteFile(filepath.Join(sh.Dir, "hard.cnf"), []byte(hardFormula()+"1 2 3 0\n"), 0o666))
	return sh
}

func wantEnd(t *testing.T, sh *exec.Cmd, status int, message string) {
	t.Helper()
	if out, err := sh.CombinedOutput(); sh.ProcessState.ExitCode() != status || !strings.Contains(string(out), message) {
		t.Errorf("%s: want status %d and %q, got %v and %.1000s", sh.Args[2], status, message, err, out)
	}
}

func (bin commands) testResidentSize(t *testing.T) {
	const limit = 96 << 20
	for _, formula := range []string{"hard.cnf", "many.cnf"} {
		sh := bin.shell(t, fmt.Sprintf("echo p cnf 9000000 0 > many.cnf; exec prove --parts 1 --memory %d %s", limit, formula))
		wantEnd(t, sh, 3, "stopped by the memory limit (--memory 96 MiB)")
		if peak := int64(sh.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) << 10; peak > max(limit, ownPeak(t)) { //nolint:unconvert // it has 32 bits on some machines
			t.Errorf("%s: the resident size was %d", formula, peak)
		}
	}
}

// ownPeak returns the test's own peak, from which Linux starts that of a child.
func ownPeak(t *testing.T) int64 {
	var usage syscall.Rusage
	must(t, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return int64(usage.Maxrss) << 10 //nolint:unconvert // it has 32 bits on some machines
}

func (bin commands) testMappings(t *testing.T) {
	for _, script := range []string{
		"ulimit -v 1400000; prove --parts 1 hard.cnf",
		"ulimit -d 200000; prove --parts 1 --memory 8GiB hard.cnf",
		"ulimit -v 1400000; echo p cnf 60000000 0 | prove --no-proof -",
		"ulimit -v 1400000; echo p cnf 6000000 0 | prove --no-proof -",
	} {
		wantEnd(t, bin.shell(t, script), 3, "which is what ulimit -v or -d leaves")
	}
}

func (bin commands) testIgnoredSignal(t *testing.T) {
	sh := bin.shell(t, "trap '' INT; exec prove hard.cnf")
	pipe, err := sh.StderrPipe()
	must(t, err)
	must(t, sh.Start())
	notes := bufio.NewReader(pipe)
	_, err = notes.ReadString('\n')
	must(t, err)
	// Were both caught, the one with the lower number would arrive first.
	must(t, sh.Process.Signal(syscall.SIGINT))
	must(t, sh.Process.Signal(syscall.SIGTERM))
	if note, _ := notes.ReadString('\n'); !strings.Contains(note, "terminated") {
		t.Errorf("it says %q", note)
	}
	_ = sh.Wait() // the note has told
}

// hard.cnf would never be solved, so these refusals come before the solving.
func (bin commands) testMountedOutput(t *testing.T) {
	const mount = "touch real out; unshare -rm sh -c 'mount --bind real out && %s'"
	if bin.shell(t, fmt.Sprintf(mount, "true")).Run() != nil {
		t.Skip("needs a mount namespace of its own")
	}
	wantEnd(t, bin.shell(t, fmt.Sprintf(mount, "prove hard.cnf -o out")), 2, "cannot write out: it is a mount point")
}

func (bin commands) testStickyFolder(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("needs a second user")
	}
	sh := bin.shell(t, "./prove hard.cnf -o out")
	program, err := os.ReadFile(filepath.Join(string(bin), "prove"))
	must(t, err)
	for name, content := range map[string][]byte{"prove": program, "out": nil} {
		must(t, os.WriteFile(filepath.Join(sh.Dir, name), content, 0o600))
		must(t, os.Chmod(filepath.Join(sh.Dir, name), 0o777))
	}
	must(t, os.Chmod(filepath.Dir(sh.Dir), 0o755))
	must(t, os.Chmod(sh.Dir, 0o777|os.ModeSticky))
	sh.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	wantEnd(t, sh, 2, "cannot write out: it is another user's file in a sticky folder")
}
