package endtoend_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// testOldReadings checks the proofs that a release wrote for files that it misread.
func (bin commands) testOldReadings(t *testing.T, release string) {
	folder := filepath.Join(root, "testdata", "release"+release)
	table, err := os.ReadFile(filepath.Join(folder, "index.tsv"))
	must(t, err)
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			args := []string{"--quiet", "--expect", cells[2], filepath.Join(folder, cells[1]), filepath.Join(folder, cells[0])}
			if cells[1] == "-" {
				args = append(args[:3], args[4])
			}
			refused := bin.run(t, "check", args...)
			args = append(args, "--old-reading")
			var notes strings.Builder
			check := bin.command(t, "check", args...)
			check.Stderr = &notes
			out, err := check.Output()
			must(t, err)
			var verdict struct{ Ignored []string }
			must(t, json.Unmarshal(out, &verdict))
			lines := strings.Fields(cells[3])
			if len(verdict.Ignored) != len(lines) {
				t.Fatalf("want the lines %v, got %s", lines, out)
			}
			for i, message := range verdict.Ignored {
				place := strings.TrimSuffix(":"+lines[i], ":0")
				if !strings.Contains(message, place+": the proof is about release "+release+"'s reading") || !strings.Contains(notes.String(), message) {
					t.Errorf("want line %s, got %q, and on standard error %q", lines[i], message, &notes)
				}
			}
			if refused.status != 1 || refused.Verified || refused.Answer != "unknown" || refused.Reason != "old reading" ||
				!strings.Contains(refused.notes, verdict.Ignored[0]) || !strings.Contains(refused.notes, "--old-reading") {
				t.Errorf("without --old-reading: %+v", refused)
			}
			if o := bin.run(t, "check", append(args, "--strict")...); o.status != 2 || o.Verified || o.Error != verdict.Ignored[0] {
				t.Errorf("--strict gives %+v", o)
			}
		})
	}
}
