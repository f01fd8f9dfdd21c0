// Package checker verifies proofs. It is trusted, and it links nothing that is
// not. Its functions are safe to call from several goroutines.
package checker

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
	"github.com/sumcert/sumcert/transcript"
)

// A Result is what a verified proof establishes.
type Result struct {
	Answer problem.Answer

	// SecurityBits bounds forgery: in the random-oracle model, each hash that a
	// forger tries succeeds with probability at most 2^-SecurityBits.
	SecurityBits int
}

// Check verifies the proof that r holds, to its end, against p. If the proof is
// not verified the error is an [*Error], unless r failed or ctx ended. The
// result is about p alone: an embedded formula is not compared with it.
//
// It spends no more than the default budget, in which the size of p stands for
// that of the formula's file.
func Check(ctx context.Context, p *problem.Problem, r io.Reader) (Result, error) {
	return CheckLimited(ctx, p, r, budget.Limits{})
}

// CheckLimited is [Check] with other limits on its memory and its time.
func CheckLimited(ctx context.Context, p *problem.Problem, r io.Reader, limits budget.Limits) (Result, error) {
	b := budgetFor(ctx, p, limits)
	file, err := proof.NewReaderWithin(b, r)
	if err != nil {
		return Result{}, classify(err)
	}
	defer file.Close()
	return CheckWithin(b, p, file)
}

// CheckOpened is [Check] for a proof that has been opened already, to learn its
// question or its embedded formula. None of its body may have been read. It
// does not close the file. Opening has had a budget of its own: [CheckWithin] needs only one.
func CheckOpened(ctx context.Context, p *problem.Problem, file *proof.Reader) (Result, error) {
	b := budgetFor(ctx, p, budget.Limits{})
	b.Allow(0, file.Size())
	return CheckWithin(b, p, file)
}

func budgetFor(ctx context.Context, p *problem.Problem, limits budget.Limits) *budget.Budget {
	b := budget.New(ctx, limits)
	b.Allow((*model.Sealed)(p).Open().Size, 0)
	return b
}

// CheckWithin is [CheckOpened] with a budget, to which opening the proof and
// reading the formula can have been charged as well. The caller has raised
// its defaults for the formula's file, if there is one.
func CheckWithin(b *budget.Budget, p *problem.Problem, file *proof.Reader) (Result, error) {
	verdict, err := verifyWhole(b, (*model.Sealed)(p).Open(), file)
	if err != nil {
		return Result{}, explain(classify(err), file)
	}
	return Result{verdict.Answer, verdict.SecurityBits}, nil
}

// explain reads the rest of a refused file. If that is damaged, the damage is the
// fault to report, since it can cause any other.
func explain(err error, file *proof.Reader) error {
	refusal, refused := errors.AsType[*Error](err)
	if !refused || refusal.Reason == Damaged || refusal.Reason == PastLimit {
		return err
	}
	if damage := file.Drain(); errors.Is(damage, proof.ErrDamaged) {
		return classify(damage)
	}
	return err
}

// verifyWhole checks a proof, in parts or not, and completes its answer with any marginals.
func verifyWhole(b *budget.Budget, p *model.Problem, file *proof.Reader) (verdict protocol.Verdict, err error) {
	if derive.InParts(file.Header()) {
		verdict, err = verifyParts(b, p, file)
	} else {
		verdict, err = verify(b, p, file)
	}
	if err == nil && verdict.Marginals != nil {
		verdict.Answer.Marginals, err = model.Counts[problem.Lit](b, verdict.Weights, verdict.Marginals)
	}
	return verdict, err
}

// verify checks an ordinary proof, which may be a part of another.
func verify(b *budget.Budget, p *model.Problem, file *proof.Reader) (protocol.Verdict, error) {
	coins := transcript.New(protocol.Domain)
	verdict, err := protocol.Verify(b, p, file.Header(), recorded{file}, coins)
	if err == nil {
		err = finish(file, coins.Squeeze())
	}
	return verdict, err
}

// recorded answers the verifier from a proof file.
type recorded struct{ file *proof.Reader }

func (r recorded) Reply(_ *protocol.Query, message []byte) error { return r.file.ReadFull(message) }

// finish reads the seal, which is the transcript's last challenge. It is not
// needed for soundness. It makes every byte of a proof count, even those, such
// as an embedded comment, on which no message happens to depend.
func finish(file *proof.Reader, want [32]byte) error {
	var seal [32]byte
	if err := file.ReadFull(seal[:]); err != nil {
		return err
	}
	if seal != want {
		return fmt.Errorf("%w: the seal does not match the content", proof.ErrDamaged)
	}
	return file.Finish()
}
