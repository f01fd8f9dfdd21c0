// Package prover solves problems and writes their proofs. It is untrusted:
// [Prove] and [Interact] run the verifier on its messages as it makes them, so
// a fault in it gives an error and never a proof that is wrong.
//
// Its functions are safe to call from several goroutines. The same problem,
// order, format, parts and embedded formula give the same proof on any machine and with any
// number of threads, as long as the memory limit stops no method. Another
// release may find another proof, and another witness.
//
// A call that gives up returns a [*StoppedError]. An error of the writer, or in
// reading the temporary file, is passed on.
package prover

import (
	"context"
	"crypto/rand"
	"io"
	"time"

	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio"
	"github.com/sumcert/sumcert/engine/prover/internal/portfolio/race"
	"github.com/sumcert/sumcert/format/proof"
	"github.com/sumcert/sumcert/transcript"
)

// Options adjust a call. The zero value is a good default.
type Options struct {
	// Order is a variable order to try, from the top of the diagrams to the
	// bottom. It may leave variables out. An entry that is repeated or is not a
	// variable gives an error that wraps [problem.ErrInvalid].
	Order []problem.Lit

	// Marginals asks for [problem.Answer.Marginals], and for their proof. It needs
	// a count and format version 2.
	Marginals bool

	// Format is the newest format version that the proof may have, so that an
	// older checker can read it. 0 is no limit. Either way, the proof gets the
	// lowest version that has all that it uses.
	Format int

	// Threads limits the goroutines that work at once. 0 is GOMAXPROCS.
	Threads int

	// Memory limits, in bytes, what the call holds by its own estimate. 0 is no
	// limit. As it gets tight, finished diagrams move to a temporary file.
	//
	// To bound the whole process, also set the runtime's limit, by GOMEMLIMIT or
	// debug.SetMemoryLimit. A call stops with [ErrMemory] rather than pass that.
	Memory int64

	// TempDir is where that file goes. "" is the system's temporary folder. If
	// the file cannot be written, the diagrams stay in memory while they fit.
	TempDir string

	// Embed is a formula file to store in the proof, as it is. It is not
	// compared with the problem. Only Prove uses it.
	Embed []byte

	// Parts splits the problem into at most so many parts, which are answered
	// apart and make one proof. More than 1 needs format version 2. With 0, a count
	// is split if that turns out to be quicker, or if it does not fit in memory.
	Parts int

	// Work is a folder in which Prove and [ProvePart] keep each finished part.
	// Those that are there already are verified and used. "" keeps none.
	Work string

	// Warn, if not nil, is told of a part in Work that cannot be used, and of a
	// split for lack of memory. It is called from one goroutine at a time.
	Warn func(error)

	// Progress, if not nil, is called about ten times a second, from one
	// goroutine at a time and never after the call has returned.
	Progress func(Progress)

	rival        race.Rival       // the parts that compete with the whole, if any
	trial        *portfolio.Trial // for one of those parts
	maySplit     bool             // ErrMemory will lead to parts
	leastVersion int              // a part lies in a file of version 2, so nothing is lost by using all of that
}

// A Phase is a part of a call. Later releases may add more.
type Phase string

// The phases, in their order.
const (
	Solving Phase = "solving" // finding a plan and the answer
	Proving Phase = "proving" // convincing the verifier
)

// Progress says how far a call has come.
type Progress struct {
	Phase       Phase
	Done, Total int   // variables and circuit nodes while solving, gates while proving
	Nodes       int64 // in the largest diagram so far
	Memory      int64 // in bytes, as estimated for Options.Memory
	Part, Parts int   // which part the rest is about, from 1, and of how many; 0 for the whole
}

// A Result is an answer, and what it took.
type Result struct {
	Answer problem.Answer
	Stats  Stats

	decision decision // for FindStrategy
}

// Stats are for people to read. Their values may change with any release.
type Stats struct {
	Strategy         string // the method that won
	Steps, Gates     int    // of the plan
	Computed         int    // of those gates: the ones that the checker computes, in place of rounds
	PlanBytes        int64  // before compression
	LargestDiagram   int64  // in nodes
	Work             int64  // of the winning method, in about one unit for each pair of nodes
	Elements         int64  // field elements sent to the verifier
	MergeElements    int64  // those of them that merge the claims on a shared gate
	Spilled          int64  // bytes in the temporary file
	Solving, Proving time.Duration
	Cramped          bool // the memory limit stopped a method, so another limit may give another proof

	// CheckWork and CheckMemory are about what checking the proof charges to a
	// budget, apart from reading the formula.
	CheckWork, CheckMemory int64

	// Parts is how many the answer rests on, or 0 if the problem was not split.
	// The figures above are then sums or maxima over them, but for the Reused
	// ones, which were taken from Options.Work.
	Parts, Reused int
}

// Solve answers p without a proof, so nothing checks its answer.
func Solve(ctx context.Context, p *problem.Problem, options Options) (Result, error) {
	return divide(ctx, p, nil, options, func(ctx context.Context, p *problem.Problem, _ io.Writer, options Options) (Result, error) {
		return attempt(ctx, p, options, nil)
	})
}

// Prove answers p and writes the proof to w. It writes nothing until it has
// the answer. After an error, what it has written is not a proof.
func Prove(ctx context.Context, p *problem.Problem, w io.Writer, options Options) (Result, error) {
	return divide(ctx, p, w, options, proveWhole)
}

func proveWhole(ctx context.Context, p *problem.Problem, w io.Writer, options Options) (Result, error) {
	return attempt(ctx, p, options, func(c *call, header *proof.Header) error {
		file, err := proof.NewWriter(w, header)
		if err != nil {
			return err
		}
		coins := transcript.New(protocol.Domain)
		if err := c.convince(header, coins, file); err != nil {
			return err
		}
		return seal(file, coins)
	})
}

// seal ends a proof.
func seal(file *proof.Writer, coins *transcript.Transcript) error {
	last := coins.Squeeze()
	if _, err := file.Write(last[:]); err != nil {
		return err
	}
	return file.Close()
}

// Interact answers p and convinces a verifier in the same process: the paper's
// interactive protocol. The challenges are fresh from crypto/rand, so the
// answer does not rest on a hash function, and there is no proof to keep.
func Interact(ctx context.Context, p *problem.Problem, options Options) (Result, error) {
	return divide(ctx, p, nil, options, func(ctx context.Context, p *problem.Problem, _ io.Writer, options Options) (Result, error) {
		return attempt(ctx, p, options, func(c *call, header *proof.Header) error {
			return c.convince(header, freshCoins{}, io.Discard)
		})
	})
}

type freshCoins struct{}

func (freshCoins) Absorb([]byte) {}

func (freshCoins) Squeeze() (random [32]byte) {
	_, _ = rand.Read(random[:]) // documented never to fail
	return random
}
