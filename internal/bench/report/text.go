package report

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// writeTable pads the cells, so that the table also reads well on a terminal. The first line is
// the head; the first column is set to the left and the others to the right.
func writeTable(text *strings.Builder, table [][]string) {
	widths := make([]int, len(table[0]))
	for _, cells := range table {
		for i := range cells {
			cells[i] = strings.ReplaceAll(cells[i], "|", `\|`)
			widths[i] = max(widths[i], utf8.RuneCountInString(cells[i]))
		}
	}
	for line, cells := range table {
		fmt.Fprintf(text, "| %-*s |", widths[0], cells[0])
		for i := 1; i < len(cells); i++ {
			fmt.Fprintf(text, " %*s |", widths[i], cells[i])
		}
		if line == 0 {
			text.WriteString("\n|" + strings.Repeat("-", widths[0]+2) + "|")
			for _, width := range widths[1:] {
				text.WriteString(strings.Repeat("-", width+1) + ":|")
			}
		}
		text.WriteString("\n")
	}
	text.WriteString("\n")
}

// digits keeps three significant digits, and every digit before the point.
func digits(value float64) string {
	switch {
	case value >= 99.95:
		return fmt.Sprintf("%.0f", value)
	case value >= 9.995:
		return fmt.Sprintf("%.1f", value)
	case value >= 0.9995:
		return fmt.Sprintf("%.2f", value)
	}
	return fmt.Sprintf("%#.3g", value)
}

func seconds(value float64) string {
	if value < 1 {
		return digits(value*1000) + " ms"
	}
	return digits(value) + " s"
}

func size(value float64) string {
	switch {
	case value >= 1<<30:
		return digits(value/(1<<30)) + " GiB"
	case value >= 1<<20:
		return digits(value/(1<<20)) + " MiB"
	case value >= 1<<10:
		return digits(value/(1<<10)) + " KiB"
	}
	return fmt.Sprintf("%.0f B", value)
}

func ratio(over, under float64) string {
	if over == 0 || under == 0 {
		return "-"
	}
	return digits(over / under)
}

func abbreviate(answer string) string {
	switch {
	case answer == "":
		return "-"
	case len(answer) > 24:
		return fmt.Sprintf("%s... (%d characters)", answer[:8], len(answer))
	}
	return answer
}
