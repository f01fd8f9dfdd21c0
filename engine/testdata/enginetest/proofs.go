package enginetest

import (
	"bytes"
	"math/big"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/proof"
	"github.com/sumcert/sumcert/transcript"
)

// Header returns the header that claims an answer to p by a plan, in the
// lowest format version that has its steps.
func Header(p *problem.Problem, steps []plan.Step, answer *big.Rat) *proof.Header {
	version := 1
	for _, step := range steps {
		version = max(version, step.Kind.Version())
	}
	return &proof.Header{
		Version: version, Digest: p.Digest(), Question: p.Question(), Plan: plan.Encode(steps),
		Numerator: new(big.Int).Set(answer.Num()), Denominator: new(big.Int).Set(answer.Denom()),
	}
}

// An Outcome is how a run of the verifier ended.
type Outcome struct {
	Answer  problem.Answer
	Err     error
	Content []byte // of a proof file: the header, the messages up to any error, and a seal
}

// Run lets a prover try to convince the verifier of a header.
func Run(p *problem.Problem, h *proof.Header, prover protocol.Prover) Outcome {
	coins := &recorder{Transcript: transcript.New(protocol.Domain), prover: prover, content: h.Bytes()}
	verdict, err := protocol.Verify(nil, Model(p), h, coins, coins)
	seal := coins.Transcript.Squeeze()
	return Outcome{verdict.Answer, err, append(coins.content, seal[:]...)}
}

// A recorder keeps a prover's messages, and shows a Liar the challenges.
type recorder struct {
	*transcript.Transcript
	prover  protocol.Prover
	content []byte
}

func (r *recorder) Reply(q *protocol.Query, message []byte) error {
	err := r.prover.Reply(q, message)
	r.content = append(r.content, message...)
	return err
}

func (r *recorder) Squeeze() [32]byte {
	random := r.Transcript.Squeeze()
	if liar, ok := r.prover.(*Liar); ok {
		liar.observe(random)
	}
	return random
}

// A Packer converts between a proof file and its content, whatever that is.
type Packer struct {
	encoder *zstd.Encoder
	decoder *zstd.Decoder
}

// NewPacker returns a packer that is safe for concurrent use.
func NewPacker() *Packer {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithZeroFrames(true))
	if err != nil {
		panic(err)
	}
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
	if err != nil {
		panic(err)
	}
	return &Packer{encoder, decoder}
}

// Pack returns a file with a right checksum.
func (p *Packer) Pack(content []byte) *bytes.Reader {
	return bytes.NewReader(p.encoder.EncodeAll(content, nil))
}

// Unpack returns the content of a file.
func (p *Packer) Unpack(file []byte) ([]byte, error) { return p.decoder.DecodeAll(file, nil) }
