package measure

import (
	"context"
	"errors"
	"io"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zstd"
)

// The exit statuses that SAT and QBF solvers agree on.
const (
	exitTrue  = 10
	exitFalse = 20
)

func isQBF(input Input) bool { return input.Kind == QBF }

// Blic runs the prover and the verifier of blic, in one process.
func Blic(program string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) {
		args := []string{"--no-progress", "--no-units"}
		if t.Order != "" {
			args = append(args, "--order", t.Order)
		}
		p, err := t.succeed(ctx, t.limit, program, append(args, t.Path)...)
		if err != nil {
			return Result{}, err
		}
		// The first line counts the good assignments to an outermost existential block.
		first, _, _ := strings.Cut(strings.TrimSpace(p.stdout), "\n")
		count, isCount := new(big.Rat).SetString(strings.TrimSpace(first))
		seconds, secondsErr := strconv.ParseFloat(p.field("Verifier:"), 64)
		sent, sentErr := strconv.ParseFloat(p.field("Bytes sent:"), 64)
		if !isCount || errors.Join(secondsErr, sentErr) != nil {
			return Result{}, p.failure()
		}
		result := p.result(strconv.FormatBool(count.Sign() != 0))
		result.CheckSeconds, result.ProofBytes = seconds, sent
		return result, nil
	}
	note := "blic is interactive. Its time and memory cover prover and verifier; its proof is the bytes " +
		"sent both ways, and its check is the verifier's time, both as it reports them."
	return Tool{Name: "blic", Note: note, takes: isQBF, run: run}
}

// DepQBF runs DepQBF with its default options.
func DepQBF(program string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) { return t.decide(ctx, program, t.Path) }
	return Tool{Name: "DepQBF", Note: "DepQBF writes no proof and takes no order.", takes: isQBF, run: run}
}

// Library runs a program that solves a QBF with a diagram library, as "driver FORMULA [ORDER]".
func Library(name, driver string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) {
		if t.Order == "" {
			return t.decide(ctx, driver, t.Path)
		}
		return t.decide(ctx, driver, t.Path, t.Order)
	}
	return Tool{Name: name, Note: name + " writes no proof.", takes: isQBF, run: run}
}

func (t trial) decide(ctx context.Context, program string, args ...string) (Result, error) {
	p, err := t.execute(ctx, t.limit, program, args...)
	if err != nil {
		return Result{}, err
	}
	if p.exit != exitTrue && p.exit != exitFalse {
		return Result{}, p.failure()
	}
	return p.result(strconv.FormatBool(p.exit == exitTrue)), nil
}

// D4 runs d4 as a counter. It does not read the competition's weights.
func D4(program string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) {
		p, err := t.succeed(ctx, t.limit, program, t.Path, "-mc")
		if err != nil {
			return Result{}, err
		}
		count, err := p.number("s ")
		return p.result(count), err
	}
	takes := func(input Input) bool { return input.Kind == Count }
	return Tool{Name: "d4", Note: "d4 writes no proof.", takes: takes, run: run}
}

// CPOG compiles with d4, proves the result with cpog-gen, and takes the count from cpog-check.
func CPOG(d4, generator, checker string) Tool {
	run := func(ctx context.Context, t trial) (Result, error) {
		const graph, proof = "graph.nnf", "proof.cpog"
		compiled, err := t.succeed(ctx, t.limit, d4, t.Path, "-dDNNF", "-out="+graph)
		if err != nil {
			return Result{}, err
		}
		proved, err := t.succeed(ctx, t.limit-compiled.elapsed, generator, t.Path, graph, proof)
		if err != nil {
			return Result{}, err
		}
		checked, err := t.succeed(ctx, t.limit, checker, t.Path, proof)
		if err != nil {
			return Result{}, err
		}
		if checked.field("CHECK: FULL-PROOF SUCCESS") == "" {
			return Result{}, checked.failure()
		}
		label := "CHECK: Regular model count"
		if t.Kind == WeightedCount {
			label = "CHECK: Weighted model count"
		}
		count, err := checked.number(label)
		if err != nil {
			return Result{}, err
		}
		size, err := compressedSize(filepath.Join(t.dir, proof))
		return Result{
			Answer:     count,
			Seconds:    (compiled.elapsed + proved.elapsed).Seconds(),
			PeakBytes:  max(compiled.peakBytes, proved.peakBytes),
			ProofBytes: size, CheckSeconds: checked.elapsed.Seconds(), CheckPeak: checked.peakBytes,
		}, err
	}
	takes := func(input Input) bool { return input.Kind == Count || input.Kind == WeightedCount }
	note := "CPOG's time is d4 plus cpog-gen. Its proof is measured after zstd at the default level, which is not timed."
	return Tool{Name: "CPOG", Note: note, takes: takes, run: run}
}

// number reads an exact number, and spells it as prove does.
func (p process) number(label string) (string, error) {
	value, ok := new(big.Rat).SetString(p.field(label))
	if !ok {
		return "", p.failure()
	}
	return value.RatString(), nil
}

func compressedSize(path string) (float64, error) {
	file, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	var size byteCounter
	encoder, err := zstd.NewWriter(&size, zstd.WithEncoderConcurrency(1))
	if err != nil {
		return 0, err
	}
	_, err = io.Copy(encoder, file)
	err = errors.Join(err, encoder.Close())
	return float64(size), err
}

type byteCounter int64

func (c *byteCounter) Write(data []byte) (int, error) {
	*c += byteCounter(len(data))
	return len(data), nil
}
