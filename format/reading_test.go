package format_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/format"
	"github.com/sumcert/sumcert/format/proof"
)

// testdata/release1 and release2 have real proofs of those releases, which internal/endtoend checks.
func TestReadForChoosesTheReadingThatFits(t *testing.T) {
	const plain, multiplier, maximum = "p cnf 2 1|1 2 0", "|c MUST MULTIPLY BY 5", "|c p semirings aspmc.semirings.maxtimes 0"
	const current, release1, release2, refused = "today's reading", "release 1's", "release 2's", "an error"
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

		{plain + maximum, plain, 1, false, release2},
		{plain + maximum, plain, 2, false, release2},
		{plain + maximum, plain, 3, false, refused},
		{plain + maximum + multiplier, plain + multiplier, 2, false, release2},
		{plain + maximum + multiplier, plain, 2, false, refused},
		{plain + maximum + multiplier, plain, 1, false, release1},
		{plain + maximum + "|c max 1 0", plain, 1, false, release1},

		// The earlier releases refused these, so they have no reading of them.
		{plain + "|c t mc|c p show 1 2" + multiplier, plain, 1, false, current},
		{"w 1 -1|w 2 -1|" + plain + multiplier, plain, 1, false, current},
		{plain + "|w 1 1|w -1 1" + multiplier, plain, 1, false, current},
		{"p cnf 2 1|e 1 1 0|1 2 0" + multiplier, plain, 1, false, current},
		{"p cnf 1 1|1 0|c p weight 1 2" + multiplier, "p cnf 1 1|1 0|c p weight 1 2", 1, false, current},
		{"p cnf 2 1|" + plain + multiplier, plain, 1, false, current},
		{"p cnf 2 1|" + plain + maximum, plain, 2, false, refused},
	} {
		h := &proof.Header{Version: test.version, Question: count, Digest: mustRead(t, lines(test.provedFor), count).Problem.Digest()}
		f, err := format.ReadFor(strings.NewReader(lines(test.file)), h, format.Options{Strict: test.strict, OldReading: true})
		got := refused
		switch {
		case err != nil:
		case len(f.Ignored) == 0 && f.Problem.Digest() == mustRead(t, lines(test.file), count).Problem.Digest():
			got = current
		case len(f.Ignored) > 0 && slices.Equal(f.Warnings[:len(f.Ignored)], f.Ignored) && f.Problem.Digest() == h.Digest:
			_, after, _ := strings.Cut(f.Ignored[0].Cause, "the proof is about ")
			got, _, _ = strings.Cut(after, " reading")
		default:
			got = "no reading"
		}
		if got != test.want {
			t.Errorf("%+v: got %s, %v", test, got, err)
		}

		// Unasked, no earlier reading is returned.
		_, err = format.ReadFor(strings.NewReader(lines(test.file)), h, format.Options{Name: "f"})
		isOld := got == release1 || got == release2
		if isOld && (!errors.Is(err, format.ErrOldReading) || !strings.HasPrefix(err.Error(), fmt.Sprintf("f:%d: ", f.Ignored[0].Line))) {
			t.Errorf("%+v: without OldReading, got %v", test, err)
		}
	}
}
