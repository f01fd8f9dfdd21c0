package report

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/internal/bench/measure"
)

func example() Report {
	solved := func(seconds float64) measure.Result {
		return measure.Result{Status: measure.Solved, Answer: "true", Seconds: seconds}
	}
	row := func(name string, results ...measure.Result) measure.Row {
		return measure.Row{Input: measure.Input{Name: name}, Results: results}
	}
	return Report{
		Tools: []measure.Tool{{Name: "ours", Ours: true}, {Name: "bare", Ours: true}, {Name: "peer"}},
		Rows: []measure.Row{
			row("a", solved(1), solved(0.5), solved(2)),
			row("b", solved(4), solved(2), solved(32)),
			row("<c>", solved(8), solved(4), measure.Result{Status: measure.Stopped}),
			row("d", solved(8), solved(4), measure.Result{}),
		},
	}
}

func TestTotalsCoverWhatBothSolve(t *testing.T) {
	text := strings.Join(strings.Fields(example().Markdown()), " ")
	for _, want := range []string{
		"Of 3 files, ours solves 3 and peer solves 2",
		"| <c> | 8.00 s | limit | - |",
		"| **geometric mean** | 2.00 s | 8.00 s | 4.00 |",
		"| **sum** | 5.00 s | 34.0 s | 6.80 |",
		"| a | 500 ms | 1.00 s | 2.00 |",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
}

func TestPlot(t *testing.T) {
	var svg struct {
		Labels []string `xml:"text"`
	}
	if err := xml.Unmarshal([]byte(example().SVG()), &svg); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"100 ms", "1 s", "100 s", "<c>", "peer"} {
		if !slices.Contains(svg.Labels, want) {
			t.Errorf("no %q among %q", want, svg.Labels)
		}
	}
	if empty := (Report{Tools: example().Tools}).SVG(); strings.Contains(empty, "NaN") {
		t.Errorf("a plot without results has no axis: %s", empty)
	}
}
