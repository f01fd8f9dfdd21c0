package measure

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"
)

const (
	exitStopped = 3 // prove's exit status at a limit
	// grace lets prove stop by itself, and so remove its temporary files.
	grace = 5 * time.Second
)

// Sumcert runs prove with some flags, and check on its proof.
func Sumcert(prove, check string, flags ...string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) {
		proof := filepath.Join(t.dir, "proof")
		result, err := t.prove(ctx, prove, append([]string{"-o", proof}, flags...)...)
		if err != nil {
			return Result{}, err
		}
		result.ProofBytes, result.ProofHash, err = sizeAndHash(proof)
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
		result.CheckSeconds, result.CheckPeak = p.elapsed.Seconds(), p.peakBytes
		return result, nil
	}
	return Tool{Name: "sumcert", Ours: true, takes: anyInput, run: run}
}

func sizeAndHash(path string) (size float64, hash string, err error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, "", err
	}
	defer file.Close()
	hasher := sha256.New()
	n, err := io.Copy(hasher, file)
	return float64(n), hex.EncodeToString(hasher.Sum(nil)), err
}

// OneThread is Sumcert on one core.
func OneThread(prove, check string) Tool {
	tool := Sumcert(prove, check, "--threads", "1")
	tool.Name, tool.Note, tool.IsVariant = "one thread", "`prove --threads 1` must write the same proof.", true
	return tool
}

// Baseline is Sumcert for another build, which counts as a peer.
func Baseline(prove, check string) Tool {
	tool := Sumcert(prove, check)
	tool.Name, tool.Note, tool.Ours = "baseline", "The baseline is another build of prove and check.", false
	return tool
}

// WithoutAVX512 runs a build of ours as on a processor that has no AVX-512.
func WithoutAVX512(tool Tool) Tool {
	run := tool.run
	tool.run = func(ctx context.Context, t trial) (Result, error) {
		t.env = []string{"GODEBUG=cpu.avx512f=off"}
		return run(ctx, t)
	}
	tool.Name, tool.Note, tool.IsVariant = tool.Name+" without AVX-512", "`GODEBUG=cpu.avx512f=off` turns AVX-512 off.", true
	return tool
}

// NoProof runs prove --no-proof.
func NoProof(prove string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) { return t.prove(ctx, prove, "--no-proof") }
	return Tool{Name: "no proof", Ours: true, Note: "`prove --no-proof` only solves.", takes: anyInput, run: run}
}

func anyInput(Input) bool { return true }

func (t trial) prove(ctx context.Context, program string, args ...string) (Result, error) {
	args = append(args, "--json", "--timeout", t.limit.String())
	if t.Order != "" {
		args = append(args, "--order", t.Order)
	}
	p, err := t.succeed(ctx, t.limit+grace, program, append(args, t.Path)...)
	if p.exit == exitStopped || (err == nil && p.elapsed > t.limit) {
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
