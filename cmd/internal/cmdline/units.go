package cmdline

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// ParseTime reads a duration such as "1h30m", or a number of seconds.
func ParseTime(text string) (time.Duration, error) {
	for _, spelling := range []string{text, text + "s"} {
		if d, err := time.ParseDuration(spelling); err == nil && d >= 0 {
			return d, nil
		}
	}
	return 0, fmt.Errorf("%q is not a time such as 90s or 10m", text)
}

// ParseSize reads a number of bytes with an optional unit. KB to TB are powers
// of 1000; KiB to TiB, and K to T, are powers of 1024.
func ParseSize(text string) (int64, error) {
	unit := strings.TrimLeft(text, "0123456789.")
	size, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	unit = strings.ToUpper(strings.TrimSpace(unit))
	for i, prefix := range []string{"K", "M", "G", "T"} {
		switch unit {
		case prefix, prefix + "IB":
			size, unit = math.Ldexp(size, 10*(i+1)), ""
		case prefix + "B":
			size, unit = size*math.Pow10(3*(i+1)), ""
		}
	}
	if err != nil || (unit != "" && unit != "B") || size >= 1<<62 {
		return 0, fmt.Errorf("%q is not a size such as 512MiB or 8GiB", text)
	}
	return int64(math.Ceil(size)), nil
}

// FormatSize spells a number of bytes for a reader.
func FormatSize(bytes int64) string {
	if bytes < 1<<10 {
		return fmt.Sprintf("%d B", bytes)
	}
	size, units := float64(bytes)/1024, "KMGT"
	for size >= 1024 && len(units) > 1 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%s %ciB", strings.TrimSuffix(fmt.Sprintf("%.1f", size), ".0"), units[0])
}
