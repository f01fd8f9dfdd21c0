// Package report turns measurements into Markdown tables and an SVG plot. It is untrusted.
package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/internal/bench/measure"
)

// A Report holds a benchmark's results. The first tool is the one that the others are compared with.
type Report struct {
	Tools []measure.Tool
	Rows  []measure.Row
}

// A cost is one figure of a result.
type cost struct {
	name   string
	of     func(measure.Result) float64
	format func(float64) string
}

func costs() []cost {
	return []cost{
		{"time", func(r measure.Result) float64 { return r.Seconds }, seconds},
		{"memory", func(r measure.Result) float64 { return r.PeakBytes }, size},
		{"proof", func(r measure.Result) float64 { return r.ProofBytes }, size},
		{"check", func(r measure.Result) float64 { return r.CheckSeconds }, seconds},
		{"check memory", func(r measure.Result) float64 { return r.CheckPeak }, size},
	}
}

// Markdown returns the first tool's table, and one that compares it with each other tool.
func (r Report) Markdown() string {
	var text strings.Builder
	r.overview(&text)
	for other := 1; other < len(r.Tools); other++ {
		r.comparison(&text, other)
	}
	return text.String()
}

func (r Report) overview(text *strings.Builder) {
	fmt.Fprintf(text, "### %s\n\n", r.Tools[0].Name)
	head := []string{"file", "answer"}
	for _, c := range costs() {
		head = append(head, c.name)
	}
	table := [][]string{head}
	for _, row := range r.Rows {
		cells := []string{row.Input.Name, abbreviate(row.Results[0].Answer)}
		for i, c := range costs() {
			cells = append(cells, c.cell(row.Results[0], i == 0))
		}
		table = append(table, cells)
	}
	writeTable(text, table)
}

func (r Report) comparison(text *strings.Builder, other int) {
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(row measure.Row) bool {
		return row.Results[other].Status == measure.Skipped
	})
	if len(rows) == 0 {
		return
	}
	// Against a peer or a variant the ratio is our lead. Against our run without a proof it is the overhead.
	under, over := 0, other
	if r.Tools[other].Ours && !r.Tools[other].IsVariant {
		under, over = other, 0
	}
	solved := func(tools ...int) []measure.Row {
		return slices.DeleteFunc(slices.Clone(rows), func(row measure.Row) bool {
			return slices.ContainsFunc(tools, func(i int) bool { return row.Results[i].Status != measure.Solved })
		})
	}
	both := solved(under, over)
	a, b := r.Tools[under].Name, r.Tools[over].Name
	fmt.Fprintf(text, "### %s and %s\n\n%s\nOf %d files, %s solves %d and %s solves %d. ",
		r.Tools[0].Name, r.Tools[other].Name, r.Tools[other].Note, len(rows), a, len(solved(under)), b, len(solved(over)))
	fmt.Fprintf(text, "Ratios are %s / %s; means and sums cover the %d that both solve.\n\n", b, a, len(both))

	table := [][]string{{"file"}}
	for _, row := range rows {
		table = append(table, []string{row.Input.Name})
	}
	table = append(table, []string{"**geometric mean**"}, []string{"**sum**"})
	for i, c := range costs() {
		if i > 0 && !slices.ContainsFunc(rows, func(row measure.Row) bool { return c.of(row.Results[other]) > 0 }) {
			continue
		}
		cells := [][]string{{a + " " + c.name, b + " " + c.name, "ratio"}}
		for _, row := range rows {
			x, y := row.Results[under], row.Results[over]
			cells = append(cells, []string{c.cell(x, i == 0), c.cell(y, i == 0), ratio(c.of(y), c.of(x))})
		}
		meanX, sumX := c.totals(both, under)
		meanY, sumY := c.totals(both, over)
		cells = append(cells,
			[]string{c.text(meanX), c.text(meanY), ratio(meanY, meanX)},
			[]string{c.text(sumX), c.text(sumY), ratio(sumY, sumX)})
		for line := range table {
			table[line] = append(table[line], cells[line]...)
		}
	}
	writeTable(text, table)
}

func (c cost) totals(rows []measure.Row, tool int) (geometricMean, sum float64) {
	if len(rows) == 0 {
		return 0, 0
	}
	var logs float64
	for _, row := range rows {
		value := c.of(row.Results[tool])
		logs, sum = logs+math.Log(value), sum+value
	}
	return math.Exp(logs / float64(len(rows))), sum
}

// cell shows the cost. If there is none, a tool's first column says why.
func (c cost) cell(result measure.Result, first bool) string {
	switch {
	case first && result.Status == measure.Stopped:
		return "limit"
	case first && result.Status == measure.Failed:
		return "failed"
	}
	return c.text(c.of(result))
}

func (c cost) text(value float64) string {
	if value == 0 {
		return "-"
	}
	return c.format(value)
}
