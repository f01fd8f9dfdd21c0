// Package transcript derives challenges from all that has been said before
// them (the Fiat-Shamir transformation), with BLAKE3. It is trusted, and it
// knows nothing of formulas.
//
// The state is 32 bytes, at first the hash of a domain string. Squeeze replaces
// it by the hash of the state and the bytes absorbed since, and returns it.
package transcript

import "github.com/zeebo/blake3"

// A Transcript is a chain of hashes. Make one with [New]. It is not safe for
// concurrent use, and must not be copied.
type Transcript struct {
	input []byte         // the state, then what has been absorbed since
	long  *blake3.Hasher // if a message was too long to copy: it has hashed all that comes before input
}

// New starts a transcript. Different domains give unrelated challenges.
func New(domain string) *Transcript {
	state := blake3.Sum256([]byte(domain))
	return &Transcript{input: state[:]}
}

// Absorb makes every later challenge depend on message. Messages between two
// challenges are simply concatenated, so the protocol must fix where each ends.
func (t *Transcript) Absorb(message []byte) {
	const mostCopied = 1 << 16
	if len(message) <= mostCopied {
		t.input = append(t.input, message...)
		return
	}
	if t.long == nil {
		t.long = blake3.New()
	}
	_, _ = t.long.Write(t.input) // hashing cannot fail
	_, _ = t.long.Write(message)
	t.input = t.input[:0]
}

// Squeeze returns the next challenge.
func (t *Transcript) Squeeze() (state [32]byte) {
	if t.long == nil {
		state = blake3.Sum256(t.input)
	} else {
		_, _ = t.long.Write(t.input)
		state = [32]byte(t.long.Sum(nil))
		t.long = nil
	}
	t.input = append(t.input[:0], state[:]...)
	return state
}
