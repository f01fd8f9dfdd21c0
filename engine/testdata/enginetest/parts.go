package enginetest

import (
	"encoding/binary"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/internal/model"
	"github.com/sumcert/sumcert/engine/internal/plan"
	"github.com/sumcert/sumcert/engine/internal/protocol"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/transcript"
)

// A Split is a proof in parts before it is put together.
type Split struct {
	Problem *problem.Problem
	Tree    []model.Lit
	Answer  *big.Rat
	Parts   [][]byte
}

// Under returns the problem of a leaf.
func Under(p *problem.Problem, cube []model.Lit) *problem.Problem {
	return (*problem.Problem)(derive.Under(Model(p), cube).Wrap())
}

// RandomSplit attempts each leaf of a random tree, by the recipe that it is
// given for it. It takes the whole's answer from the parts, as the checker is to.
func RandomSplit(r *rand.Rand, p *problem.Problem, recipe func() Recipe) Split {
	m := Model(p)
	rank, err := plan.SplitRank(nil, m)
	if err != nil {
		panic(err)
	}
	var vars []model.Lit
	for x := model.Lit(1); int(x) <= m.Variables; x++ {
		if m.Ranks[x] == rank {
			vars = append(vars, x)
		}
	}
	var cubes [][]model.Lit
	s := Split{Problem: p, Tree: randomTree(r, vars, nil, &cubes), Answer: new(big.Rat)}
	for _, cube := range cubes {
		part := recipe().Attempt(r, Under(p, cube))
		s.Parts = append(s.Parts, part.Content)
		switch {
		case m.Counting:
			s.Answer.Add(s.Answer, part.Answer)
		case rank.Existential() == (part.Answer.Sign() != 0): // a win, which has to be the first leaf
			return Split{p, append(slices.Clip(cube), make([]model.Lit, len(cube)+1)...), part.Answer, [][]byte{part.Content}}
		default:
			s.Answer = part.Answer
		}
	}
	return s
}

// randomTree branches on some of vars, and appends its leaves to cubes.
func randomTree(r *rand.Rand, vars, cube []model.Lit, cubes *[][]model.Lit) []model.Lit {
	if len(vars) == 0 || r.IntN(4) < len(cube) {
		*cubes = append(*cubes, cube)
		return []model.Lit{0}
	}
	i := r.IntN(len(vars))
	l, rest := vars[i]*model.Lit(1-2*r.IntN(2)), slices.Delete(slices.Clone(vars), i, i+1)
	first := randomTree(r, rest, append(slices.Clip(cube), l), cubes)
	return slices.Concat([]model.Lit{l}, first, randomTree(r, rest, append(slices.Clip(cube), -l), cubes))
}

// Content returns that of the proof's file.
func (s Split) Content() []byte {
	content := Header(s.Problem, []plan.Step{{Kind: plan.Split, Lits: s.Tree}}, s.Answer).Bytes()
	coins := transcript.New(protocol.Domain)
	coins.Absorb(content)
	for _, part := range s.Parts {
		content = append(binary.AppendUvarint(content, uint64(len(part))), part...)
	}
	seal := coins.Squeeze()
	return append(content, seal[:]...)
}

// WithParts returns s with other parts.
func (s Split) WithParts(parts ...[][]byte) Split {
	s.Parts = slices.Concat(parts...)
	return s
}

// WithAnotherAnswer returns s with an answer that its parts do not give.
func (s Split) WithAnotherAnswer() Split {
	if m := Model(s.Problem); m.Counting {
		s.Answer = new(big.Rat).Add(s.Answer, m.Scale().Count(big.NewInt(1)))
	} else {
		s.Answer = new(big.Rat).Sub(big.NewRat(1, 1), s.Answer)
	}
	return s
}

// Spoil makes one small change to the tree, the answer or the list of parts.
func (s Split) Spoil(r *rand.Rand) Split {
	switch last := len(s.Parts) - 1; r.IntN(6) {
	case 0:
		return s.WithAnotherAnswer()
	case 1:
		return s.WithParts(s.Parts[:last])
	case 2:
		return s.WithParts(s.Parts, s.Parts[last:])
	case 3:
		return s.WithParts(s.Parts[last:], s.Parts[:last])
	}
	s.Tree = spoilList(r, s.Tree)
	return s
}
