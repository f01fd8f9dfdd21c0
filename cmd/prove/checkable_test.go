package main

import (
	"io"
	"strings"
	"testing"

	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/prover"
)

func TestWarningOfTheDefaultBudget(t *testing.T) {
	for _, c := range []struct {
		stats prover.Stats
		embed bool
		want  string
	}{
		{prover.Stats{CheckWork: 1 << 31, CheckMemory: 600 << 20}, true, ""},
		{prover.Stats{CheckWork: 1 << 32}, true, "--timeout"},
		{prover.Stats{CheckMemory: 1 << 30}, true, "--memory"},
		{prover.Stats{CheckWork: 1 << 32, CheckMemory: 1 << 30}, false, ""}, // the formula's file makes room
	} {
		j := &job{options: &options{embed: c.embed}, console: console.New("prove", io.Discard, io.Discard), report: newReport("")}
		j.warnOfBudget(&input{size: 1 << 20, budget: budget.New(t.Context(), budget.Limits{})}, c.stats)
		if got := strings.Join(j.report.Warnings, ""); (got == "") != (c.want == "") || !strings.HasSuffix(got, c.want) {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
