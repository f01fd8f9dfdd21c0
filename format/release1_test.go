package format_test

import (
	"strings"
	"testing"

	"github.com/sumcert/sumcert/format"
	"github.com/sumcert/sumcert/format/proof"
)

// testdata/release1 has real proofs of that release, which internal/endtoend checks.
func TestReadForChoosesTheReadingThatFits(t *testing.T) {
	const plain, multiplier = "p cnf 2 1|1 2 0", "|c MUST MULTIPLY BY 5"
	const current, release1, refused = "today's reading", "release 1's", "an error"
	for _, test := range []struct {
		file, provedFor string
		version         int
		strict          bool
		want            string
	}{
		{plain + multiplier, plain, 1, false, release1},
		{plain + multiplier, plain, 1, true, refused},
		{plain + multiplier, plain, 2, false, current},
		{plain + multiplier, plain + multiplier, 1, true, current},
		{plain + multiplier, "p cnf 2 0", 1, false, current},
		{plain + "|c MUST MULTIPLY BY 1", plain, 1, true, current},
		{plain + "|c max 1 0", plain, 1, false, release1},
		{plain + "|c max 1 0", plain, 2, false, refused},
		{plain + "|c max 1 0", "p cnf 2 0", 1, false, refused},

		// Release 1 refused these, so it has no reading of them.
		{plain + "|c t mc|c p show 1 2" + multiplier, plain, 1, false, current},
		{"w 1 -1|w 2 -1|" + plain + multiplier, plain, 1, false, current},
		{plain + "|w 1 1|w -1 1" + multiplier, plain, 1, false, current},
		{"p cnf 2 1|e 1 1 0|1 2 0" + multiplier, plain, 1, false, current},
		{"p cnf 1 1|1 0|c p weight 1 2" + multiplier, "p cnf 1 1|1 0|c p weight 1 2", 1, false, current},
	} {
		h := &proof.Header{Version: test.version, Question: count, Digest: mustRead(t, lines(test.provedFor), count).Problem.Digest()}
		f, err := format.ReadFor(strings.NewReader(lines(test.file)), h, format.Options{Strict: test.strict})
		got := refused
		switch {
		case err != nil:
		case len(f.Ignored) == 0 && f.Problem.Digest() == mustRead(t, lines(test.file), count).Problem.Digest():
			got = current
		case len(f.Ignored) == 1 && f.Ignored[0].Line == 3 && f.Warnings[0] == f.Ignored[0] && f.Problem.Digest() == h.Digest:
			got = release1
		default:
			got = "neither reading"
		}
		if got != test.want {
			t.Errorf("%+v: got %s, %v", test, got, err)
		}
	}
}
