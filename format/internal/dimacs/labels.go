package dimacs

import (
	"bytes"
	"slices"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

// This file reads the comments "c VARIABLE NAME". No problem depends on them.

var (
	// separators may stand between a variable and its name.
	separators = []string{":", "=", "->"}
	// proseWords follow a number in a sentence, as in "c 925 nodes created" or "c 3 is a gate".
	proseWords = []string{"variables", "vars", "clauses", "literals", "nodes", "gates", "is", "are", "and"}
)

// noteLabel keeps the name in a comment, if it has one. Of two for a variable,
// the one nearer to the header stays, and one above it before one below.
func (r *reader) noteLabel(number, rest []byte) error {
	// Kconfig extractors mark their helper variables with a "$".
	n, ok := text.Natural(bytes.TrimSuffix(number, []byte("$")))
	name := nameIn(rest)
	if !ok || n > parsed.MaxVariables || len(name) == 0 || len(name) > parsed.MaxName {
		return nil
	}
	x := problem.Lit(n)
	if r.header.line != 0 && r.Labels[x] != "" {
		return nil
	}
	if r.Labels == nil {
		r.Labels = map[problem.Lit]string{}
	}
	r.Labels[x] = string(name)
	return text.At(r.line, r.Budget.Spend(0, 96+int64(len(name))))
}

// nameIn returns the name in what follows a comment's number, or nil.
func nameIn(words []byte) []byte {
	words = bytes.TrimSpace(words)
	first, rest := text.Word(words)
	switch {
	case slices.Contains(separators, string(first)):
		name := bytes.TrimSpace(rest)
		if consistsOf(name, "- \t") {
			return nil // a map of literals, as aigtocnf writes
		}
		return name
	case consistsOf(words, "- \t") && endsInZero(words):
		return nil // a clause that has been commented out
	case slices.Contains(proseWords, string(bytes.TrimRight(first, ",.;:"))):
		return nil
	}
	return words
}
