package transcript_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/zeebo/blake3"

	"github.com/sumcert/sumcert/transcript"
)

// The vectors are from test_vectors.json of the BLAKE3 reference implementation,
// whose inputs repeat the bytes 0 to 250.
func TestFirstStateIsThePublishedHash(t *testing.T) {
	for length, published := range map[int]string{
		0:    "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262",
		1:    "2d3adedff11b61f14c886e35afa036736dcd87a74d27b5c1510225d0f592e213",
		1025: "d00278ae47eb27b34faecf67b4fe263f82d5412916c1ffd97c8cb7fb814b8444",
	} {
		domain := make([]byte, length)
		for i := range domain {
			domain[i] = byte(i % 251)
		}
		state, err := hex.DecodeString(published)
		if err != nil {
			t.Fatal(err)
		}
		if transcript.New(string(domain)).Squeeze() != blake3.Sum256(state) {
			t.Errorf("a domain of %d bytes gives another challenge", length)
		}
	}
}

func TestEachChallengeHashesTheLastAndTheMessagesSince(t *testing.T) {
	coins, state := transcript.New("domain"), blake3.Sum256([]byte("domain"))
	long := strings.Repeat("long", 20_000)
	for i, messages := range [][]string{{"a"}, {}, {"b", "", "cd"}, {string(make([]byte, 5000))}, {}, {"e"}, {"f", long, "g", long}, {long}, {"h"}} {
		input := append([]byte{}, state[:]...)
		for _, message := range messages {
			buffer := []byte(message)
			coins.Absorb(buffer)
			clear(buffer) // the caller may reuse it
			input = append(input, message...)
		}
		state = blake3.Sum256(input)
		if coins.Squeeze() != state {
			t.Fatalf("challenge %d is off the chain", i)
		}
	}
}
