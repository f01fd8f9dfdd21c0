package measure

import (
	"slices"
	"strings"
	"testing"
)

func TestSummarize(t *testing.T) {
	run := func(answer string, seconds, peak float64) Result {
		return Result{Status: Solved, Answer: answer, Seconds: seconds, PeakBytes: peak}
	}
	for i, c := range []struct {
		runs []Result
		want Result
	}{
		{nil, Result{Status: Skipped}},
		{[]Result{run("1", 9, 5), run("1", 1, 6), run("1", 2, 4)}, run("1", 2, 5)},
		{[]Result{run("1", 1, 2), run("1", 2, 4)}, run("1", 1.5, 3)},
		{[]Result{run("1", 1, 2), {Status: Stopped}}, Result{Status: Stopped}},
		{[]Result{run("1", 1, 2), run("2", 1, 2)}, Result{Status: Failed, Reason: "the answer changes from run to run"}},
	} {
		if got := summarize(c.runs); got != c.want {
			t.Errorf("case %d: got %+v, want %+v", i, got, c.want)
		}
	}
}

func TestFaultsShowWhereAnswersDiffer(t *testing.T) {
	long, lead := strings.Repeat("7", 100), "..."+strings.Repeat("7", 20)
	for _, c := range []struct {
		a, b string
		want []string
	}{
		{long, long, nil},
		{"true", "false", []string{"f: answers differ: A says true, B says false"}},
		{long + "1", long + "2", []string{"f: answers differ: A says " + lead + "1, B says " + lead + "2"}},
		{long + "0", long, []string{"f: answers differ: A says " + lead + "0, B says " + lead}},
	} {
		row := Row{Input: Input{Name: "f"}, Results: []Result{{Status: Solved, Answer: c.a}, {Status: Solved, Answer: c.b}}}
		if got := row.Faults([]Tool{{Name: "A"}, {Name: "B"}}); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestKinds(t *testing.T) {
	for text, want := range map[string]Kind{
		"c x\np cnf 1 1\ne 1 0\n1 0\n":      QBF,
		"p  cnf 1 1\r\n\n1 0\n":             Count,
		"p cnf 1 0\nc p weight 1 0.5 0\n":   WeightedCount,
		"c p show 1 0\np cnf 1 0\n":         Other,
		"p cnf 2 1\nx1 2 0\n":               Other,
		"#QCIR-G14\noutput(a)\na = and()\n": Other,
	} {
		if got := kindOf(text); got != want {
			t.Errorf("%q: got %d, want %d", text, got, want)
		}
	}
}

func TestDecimalsBecomeFractions(t *testing.T) {
	p := process{stdout: "count = 7\ncount = 0.750\nother = 1\n"}
	if got, err := p.number("count"); got != "3/4" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := p.number("absent"); err == nil {
		t.Error("a missing line gave a number")
	}
}
