package report

import (
	"fmt"
	"html"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/internal/bench/measure"
)

// The plot's measures, in pixels.
const (
	axisWidth   = 560
	unsolvedGap = 24 // between the axis and the column of unsolved runs
	markStep    = 15 // between the tools in that column
	rowHeight   = 24
	plotTop     = 76
	letterWidth = 7.5 // an upper estimate, as SVG cannot measure text
)

// SVG plots the time of each tool on each file, a file a line, on a logarithmic axis.
func (r Report) SVG() string {
	r = r.withoutVariants()
	p := newPlot(r)
	width, height := p.unsolvedX(len(r.Tools))+40, p.bottom+40
	fmt.Fprintf(&p.text, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" `+
		`font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222">`+"\n", width, height)
	p.text.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	p.label(16, 24, `font-size="15" font-weight="bold"`, "Wall time to solve, with the proof where the tool makes one")
	x := 22.0
	for i, tool := range r.Tools {
		p.mark(i, x, 48)
		p.label(x+11, 52, "", tool.Name)
		x += 36 + letterWidth*float64(len(tool.Name))
	}
	for line := 0; line < len(r.Rows); line += 2 {
		fmt.Fprintf(&p.text, `<rect x="8" y="%d" width="%.0f" height="%d" fill="#f4f5f7"/>`+"\n",
			plotTop+line*rowHeight, width-16, rowHeight)
	}
	p.axis()
	p.label(p.unsolvedX(0)-6, p.bottom+18, "", "unsolved")
	for line, row := range r.Rows {
		p.row(row, plotTop+(float64(line)+0.5)*rowHeight)
	}
	return p.text.String() + "</svg>\n"
}

func (r Report) withoutVariants() Report {
	plain := Report{Rows: make([]measure.Row, len(r.Rows))}
	for i, tool := range r.Tools {
		if tool.IsVariant {
			continue
		}
		plain.Tools = append(plain.Tools, tool)
		for line, row := range r.Rows {
			plain.Rows[line] = measure.Row{Input: row.Input, Results: append(plain.Rows[line].Results, row.Results[i])}
		}
	}
	return plain
}

type plot struct {
	text         strings.Builder
	left, bottom float64
	low, high    int // the powers of ten at the ends of the axis
}

func newPlot(r Report) *plot {
	p := &plot{bottom: float64(plotTop + len(r.Rows)*rowHeight), high: 1}
	var logs []float64
	for _, row := range r.Rows {
		p.left = max(p.left, 28+letterWidth*float64(len(stem(row))))
		for _, result := range row.Results {
			if result.Seconds > 0 {
				logs = append(logs, math.Log10(result.Seconds))
			}
		}
	}
	if len(logs) > 0 {
		p.low, p.high = int(math.Floor(slices.Min(logs))), int(math.Floor(slices.Max(logs)))+1
	}
	return p
}

func stem(row measure.Row) string {
	return strings.TrimSuffix(row.Input.Name, filepath.Ext(row.Input.Name))
}

func (p *plot) x(seconds float64) float64 {
	return p.left + axisWidth*(math.Log10(seconds)-float64(p.low))/float64(p.high-p.low)
}

func (p *plot) unsolvedX(tool int) float64 {
	return p.left + axisWidth + unsolvedGap + float64(10+tool*markStep)
}

func (p *plot) axis() {
	rule := func(seconds float64, color string) {
		fmt.Fprintf(&p.text, `<path d="M%.1f %dV%.0f" stroke="%s"/>`+"\n", p.x(seconds), plotTop, p.bottom, color)
	}
	for power := p.low; power <= p.high; power++ {
		tick := math.Pow10(power)
		rule(tick, "#b4b9c0")
		for step := 2.0; step < 10 && power < p.high; step++ {
			rule(step*tick, "#e4e6ea")
		}
		name := fmt.Sprintf("%g s", tick)
		if power < 0 {
			name = fmt.Sprintf("%g ms", math.Pow10(power+3))
		}
		p.label(p.x(tick), p.bottom+18, `text-anchor="middle"`, name)
	}
}

func (p *plot) row(row measure.Row, y float64) {
	p.label(p.left-12, y+4, `text-anchor="end"`, stem(row))
	// Backwards, so that the first tool is drawn on top.
	for tool, result := range slices.Backward(row.Results) {
		switch {
		case result.Seconds > 0:
			p.mark(tool, p.x(result.Seconds), y)
		case result.Status == measure.Stopped, result.Status == measure.Failed:
			p.mark(tool, p.unsolvedX(tool), y)
		}
	}
}

func (p *plot) label(x, y float64, attributes, text string) {
	fmt.Fprintf(&p.text, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(text))
}

// mark tells the tools apart by shape as well as by color, for print and for color-blind readers.
func (p *plot) mark(tool int, x, y float64) {
	const circle = "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0"
	styles := []struct{ shape, fill, stroke string }{
		{circle, "#0072b2", "#0072b2"},
		{circle, "#fff", "#0072b2"},
		{"m-4.5-4.5h9v9h-9z", "#d55e00", "#d55e00"},
		{"m0-5.5l5.5 10h-11z", "#009e73", "#009e73"},
		{"m0-6l6 6-6 6-6-6z", "#cc79a7", "#cc79a7"},
		{"m0 5.5l5.5-10h-11z", "#e69f00", "#e69f00"},
		{"m-4.5-4.5l9 9m0-9l-9 9", "none", "#222"},
		{"m-6 0h12m-6-6v12", "none", "#56b4e9"},
	}
	style := styles[tool%len(styles)]
	fmt.Fprintf(&p.text, `<path d="M%.1f %.1f%s" fill="%s" stroke="%s" stroke-width="1.5"/>`+"\n",
		x, y, style.shape, style.fill, style.stroke)
}
