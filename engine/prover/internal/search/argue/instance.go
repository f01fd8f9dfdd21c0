package argue

import (
	"encoding/binary"
	"slices"

	"github.com/sumcert/sumcert/engine/prover/internal/system/memory"
)

// An instance is a move that has been put into a lemma.
type instance struct {
	move     []Lit // pairs of a variable and the literal for it
	name     int32 // of the fact that it gives
	from, to Lit   // the lemma before and after, if both are one positive literal
}

// A substitution puts literals for the variables of one turn. The other
// player's later variables give way to copies.
type substitution struct {
	*Game
	turn   int32
	copies map[Lit]Lit // by variable
}

// An image is what the substitution with a certain stamp has made of a vertex.
type image struct {
	stamp int32
	lit   Lit
	isMet bool
}

// substitution starts one, and ends the last.
func (t *turn) substitution(move []Lit) substitution {
	t.stamp++
	t.images = append(memory.Double(t.images, len(t.vertices)-len(t.images)), make([]image, len(t.vertices)-len(t.images))...)
	s := substitution{Game: t.Game, turn: int32(t.number)}
	for pair := range slices.Chunk(move, 2) {
		s.put(pair[0], pair[1])
	}
	t.work += len(move) / 4
	return s
}

func (s *substitution) put(x, l Lit) { s.images[x] = image{stamp: s.stamp, lit: l} }

// of returns the image of a literal that is older than the substitution.
func (s *substitution) of(l Lit) Lit {
	x := l.Var()
	v := s.vertices[x]
	if v.turn < s.turn || x == s.top {
		return l
	}
	if s.images[x].stamp != s.stamp {
		if v.size < 0 {
			s.put(x, s.ofVariable(x))
		} else {
			s.put(x, s.ofConjunction(x))
		}
	}
	s.images[x].isMet = true
	return s.images[x].lit.WithSignOf(l)
}

func (s *substitution) ofVariable(x Lit) Lit {
	turn := s.vertices[x].turn
	if (turn-s.turn)%2 == 0 {
		return x
	}
	if s.copies[x] == 0 {
		s.copies[x] = s.add(vertex{first: int32(len(s.graph.copies)), size: isCopy, turn: turn})
		s.graph.copies = append(s.graph.copies, copied{original: x, instance: int32(len(s.instances))})
	}
	if s.isTrimming { // so that the writer does not need the untrimmed instance for it
		s.graph.copies[s.vertices[s.copies[x]].first].instance = int32(len(s.instances))
	}
	return s.copies[x]
}

func (s *substitution) ofConjunction(x Lit) Lit {
	height, isChanged := len(s.stack), false
	defer func() { s.stack = s.stack[:height] }()
	for _, l := range s.operands(x) {
		s.work++
		m := s.of(l)
		if m == -s.top {
			return m
		}
		isChanged = isChanged || m != l
		if m != s.top {
			s.stack = append(s.stack, m)
		}
	}
	if !isChanged {
		return x
	}
	return s.and(s.stack[height:]...)
}

// instance puts a move of this turn into a lemma of the other player.
func (t *turn) instance(move, lemma []Lit, name int32) ([]Lit, int32) {
	s := t.substitution(move)
	isOpen := slices.ContainsFunc(lemma, func(l Lit) bool { return t.turnOf(l) > t.number })
	if isOpen {
		s.copies = t.copiesFor(move)
	}
	result := make([]Lit, len(lemma))
	for i, l := range lemma {
		result[i] = s.of(l)
	}
	if !isOpen { // otherwise the whole move names the copies
		move = s.metOf(move)
	}
	made := instance{move: move, name: int32(len(t.facts))}
	if len(lemma) == 1 && lemma[0] > 0 && result[0] > 0 {
		made.from, made.to = lemma[0], result[0]
	}
	t.instances = append(t.instances, made)
	t.held += 4 * int64(len(move))
	t.spend(len(lemma))
	return normal(result, t.top), t.note(fact{kind: instantiated, premise: name, other: Lit(len(t.instances) - 1)})
}

// metOf returns the part of a move that has been needed, which is never empty.
func (s *substitution) metOf(move []Lit) (met []Lit) {
	for pair := range slices.Chunk(move, 2) {
		if s.images[pair[0]].isMet {
			met = append(met, pair...)
		}
	}
	if met == nil {
		return move
	}
	return met
}

// copiesFor returns the copies that have been made for a move, by variable.
func (g *Game) copiesFor(move []Lit) map[Lit]Lit {
	var key []byte
	for _, l := range move {
		key = binary.AppendVarint(key, int64(l))
	}
	if g.copiesByMove[string(key)] == nil {
		g.copiesByMove[string(key)] = map[Lit]Lit{}
	}
	return g.copiesByMove[string(key)]
}
