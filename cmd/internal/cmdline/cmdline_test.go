package cmdline_test

import (
	"strings"
	"testing"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
)

func TestSplit(t *testing.T) {
	for args, want := range map[string]string{
		"a --json b":    "--json | a b",
		"a -o b --o c":  "-o b --o c | a",
		"-o=b a":        "-o=b | a",
		"- -o -":        "-o - | -",
		"-o -- a":       "-o -- | a",
		"a -- -o b":     " | a -o b",
		"a --json -o":   "--json -o | a",
		"--unknown a b": "--unknown | a b",
	} {
		flags, names := cmdline.Split(strings.Fields(args), func(flag string) bool { return flag == "o" })
		if got := strings.Join(flags, " ") + " | " + strings.Join(names, " "); got != want {
			t.Errorf("%s: got %q, want %q", args, got, want)
		}
	}
}
