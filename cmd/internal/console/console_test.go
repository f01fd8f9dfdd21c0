package console_test

import (
	"encoding/json"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/cmd/internal/console"
)

const hostile = "é\x1b[2J\ns VERIFIED\r\x7f\u009b\u202e\U000e0001"

func TestLinesAreEscaped(t *testing.T) {
	var results, notes strings.Builder
	c := console.New("check", &results, &notes)
	c.Linef("c %s\xff", hostile)
	c.Notef("%s", "a\ab")
	if err := c.Flush(); err != nil {
		t.Fatal(err)
	}
	if want := `c é\x1b[2J\ns VERIFIED\r\x7f\u009b\u202e\U000e0001\xff` + "\n"; results.String() != want {
		t.Errorf("got %q, want %q", results.String(), want)
	}
	if want := `check: a\ab` + "\n"; notes.String() != want {
		t.Errorf("got %q, want %q", notes.String(), want)
	}
}

func TestJSONIsPrintableAndLosesNothing(t *testing.T) {
	var results strings.Builder
	c := console.New("check", &results, nil)
	c.JSON(hostile)
	if err := c.Flush(); err != nil {
		t.Fatal(err)
	}
	line := strings.TrimSuffix(results.String(), "\n")
	var got string
	if err := json.Unmarshal([]byte(line), &got); err != nil || got != hostile || console.Escape(line) != line {
		t.Errorf("printed %q, which reads as %q, %v", line, got, err)
	}
}

func TestNullDeviceIsNoTerminal(t *testing.T) {
	null, err := os.Open(os.DevNull)
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("no null device with an identity")
	}
	defer null.Close()
	if console.IsTerminal(null) {
		t.Error("the null device counts as a terminal")
	}
}
