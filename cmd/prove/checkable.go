package main

import (
	"context"
	"errors"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/prover"
)

// warnOfBudget says so if a proof that has just been written is past check's default budget.
func (j *job) warnOfBudget(in *input, stats prover.Stats) {
	b := budget.New(context.Background(), budget.Limits{})
	if !j.embed {
		b.Allow(in.size, 0)
	}
	b.Allow(0, j.report.ProofBytes)
	work, memory := in.budget.Spent()
	err := b.Spend(work+stats.CheckWork, memory+stats.CheckMemory)
	if err == nil {
		return
	}
	flag := "--timeout"
	if errors.Is(err, budget.ErrMemory) {
		flag = "--memory"
	}
	warning := "checking this proof takes much for the size of its files, so check may ask for " + flag
	j.report.Warnings = append(j.report.Warnings, warning)
	j.console.Notef("warning: %s", warning)
}
