package measure

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

const (
	exitStopped = 3 // prove's exit status at a limit
	// grace lets prove stop by itself, and so remove its temporary files.
	grace = 5 * time.Second
)

// Sumcert runs prove, and check on its proof.
func Sumcert(prove, check string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) {
		proof := filepath.Join(t.dir, "proof")
		result, err := t.prove(ctx, prove, "-o", proof)
		if err != nil {
			return Result{}, err
		}
		info, err := os.Stat(proof)
		if err != nil {
			return Result{}, err
		}
		p, err := t.succeed(ctx, t.limit, check, "--json", t.Path, proof)
		if err != nil {
			return Result{}, err
		}
		checked, err := p.verdict()
		if err != nil {
			return Result{}, err
		}
		if !checked.Verified || checked.Answer != result.Answer {
			return Result{}, fmt.Errorf("check does not confirm %.60s: %.200q", result.Answer, p.stdout)
		}
		result.ProofBytes = float64(info.Size())
		result.CheckSeconds, result.CheckPeak = p.elapsed.Seconds(), p.peakBytes
		return result, nil
	}
	return Tool{Name: "sumcert", Ours: true, takes: everything, run: run}
}

// NoProof runs prove --no-proof.
func NoProof(prove string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) { return t.prove(ctx, prove, "--no-proof") }
	return Tool{Name: "no proof", Ours: true, Note: "`prove --no-proof` only solves.", takes: everything, run: run}
}

func everything(Input) bool { return true }

func (t trial) prove(ctx context.Context, program string, args ...string) (Result, error) {
	args = append(args, "--json", "--timeout", t.limit.String())
	if t.Order != "" {
		args = append(args, "--order", t.Order)
	}
	p, err := t.succeed(ctx, t.limit+grace, program, append(args, t.Path)...)
	if p.exit == exitStopped || p.elapsed > t.limit && err == nil {
		return Result{}, errLimit
	}
	if err != nil {
		return Result{}, err
	}
	proved, err := p.verdict()
	return p.result(proved.Answer), err
}

type verdict struct {
	Answer   string `json:"answer"`
	Verified bool   `json:"verified"`
}

func (p process) verdict() (verdict, error) {
	var v verdict
	if json.Unmarshal([]byte(p.stdout), &v) != nil || v.Answer == "" {
		return verdict{}, p.failure()
	}
	return v, nil
}
