package endtoend_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const root = "../.."

// commands is the folder that holds prove and check.
type commands string

func TestCommands(t *testing.T) {
	bin := build(t)
	t.Run("scripts", bin.testScripts)
	t.Run("cases", func(t *testing.T) { bin.testAnswers(t, "cases") })
	t.Run("examples", func(t *testing.T) { bin.testAnswers(t, "examples") })
	t.Run("release1", func(t *testing.T) { bin.testOldReadings(t, "1") })
	t.Run("release2", func(t *testing.T) { bin.testOldReadings(t, "2") })
	t.Run("manual", bin.testManual)
	t.Run("tampering", bin.testTampering)
	t.Run("signals", bin.testSignals)
	t.Run("signal in parts", bin.testSignalInParts)
	t.Run("system", bin.testSystem)
}

func build(t *testing.T) commands {
	// Go's test cache knows only of the files that this process looks at.
	for _, folder := range []string{"cmd", "engine", "format", "transcript"} {
		must(t, filepath.WalkDir(filepath.Join(root, folder), func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
	folder := t.TempDir()
	command := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", folder, root+"/cmd/prove", root+"/cmd/check")
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return commands(folder)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// An outcome is what a command said with --json.
type outcome struct {
	Question, Answer, Digest, Error, Stopped, Reason string
	Verified                                         bool
	ProofBytes                                       int64 `json:"proof_bytes"`

	status int
	notes  string
}

func (bin commands) command(t *testing.T, name string, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), filepath.Join(string(bin), name), append(args, "--json")...)
}

func (bin commands) run(t *testing.T, name string, args ...string) outcome {
	t.Helper()
	var out, notes bytes.Buffer
	command := bin.command(t, name, args...)
	command.Stdout, command.Stderr = &out, &notes
	if err := command.Run(); !errors.As(err, new(*exec.ExitError)) {
		must(t, err)
	}
	o := outcome{status: command.ProcessState.ExitCode(), notes: notes.String()}
	if err := json.Unmarshal(out.Bytes(), &o); err != nil {
		t.Fatalf("%s printed %q and %q: %v", name, &out, &notes, err)
	}
	return o
}

// testAnswers runs each row of a folder's answers.tsv: file, flags, answer.
func (bin commands) testAnswers(t *testing.T, set string) {
	folder := filepath.Join(root, "testdata", set)
	table, err := os.ReadFile(filepath.Join(folder, "answers.tsv"))
	must(t, err)
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if len(rows) == 0 {
		t.Fatal("no rows")
	}
	for _, row := range rows {
		cells := strings.Split(strings.TrimSuffix(row, "\r"), "\t")
		t.Run(cells[0], func(t *testing.T) {
			formula, want, proof := filepath.Join(folder, cells[0]), cells[2], filepath.Join(t.TempDir(), "proof")
			proved := bin.run(t, "prove", append(strings.Fields(cells[1]), formula, "-o", proof)...)
			file, err := os.Stat(proof)
			if want == "error" {
				if proved.status != 2 || err == nil || !strings.Contains(proved.notes, cells[0]+":") {
					t.Errorf("not refused: %+v", proved)
				}
				return
			}
			if proved.status != 0 || proved.Answer != want || err != nil || proved.ProofBytes != file.Size() {
				t.Fatalf("want %s, but prove says %+v", want, proved)
			}
			checked := bin.run(t, "check", formula, proof, "--expect", want)
			proved.Verified, proved.notes = true, checked.notes
			if checked != proved {
				t.Errorf("check says %+v, and prove %+v", checked, proved)
			}
		})
	}
}
