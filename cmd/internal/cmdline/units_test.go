package cmdline

import (
	"testing"
	"time"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "100": 100, "100B": 100, "8GiB": 8 << 30, "8g": 8 << 30, "1.5 MiB": 3 << 19, "2GB": 2e9, "1T": 1 << 40,
	} {
		if got, err := ParseSize(text); err != nil || got != want {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "GiB", "-1", "8 gigs", "1e3", "1.2.3", "NaN", "99999999TiB"} {
		if got, err := ParseSize(text); err == nil {
			t.Errorf("%q: got %d", text, got)
		}
	}
}

func TestFormatSize(t *testing.T) {
	for bytes, want := range map[int64]string{1023: "1023 B", 1 << 10: "1 KiB", 3 << 19: "1.5 MiB", 1 << 50: "1024 TiB"} {
		if got := FormatSize(bytes); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestParseTime(t *testing.T) {
	for text, want := range map[string]time.Duration{"0": 0, "10m": 10 * time.Minute, "10.0s": 10 * time.Second, "1.5": 1500 * time.Millisecond} {
		if got, err := ParseTime(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1s", "soon"} {
		if got, err := ParseTime(text); err == nil {
			t.Errorf("%q: got %v", text, got)
		}
	}
}
