package aiger

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/parsed"
	"github.com/sumcert/sumcert/format/internal/text"
)

const maxLevel = 1 << 30

// cutLevel splits a symbol of the form "LEVEL name".
func (s symbol) cutLevel() (level int, name []byte, ok bool) {
	word, rest := text.Word(s.name)
	level, ok = text.Natural(word)
	return level, trim(rest), ok && len(rest) > 0
}

// prefix returns the quantifiers of a QAIGER file, and none for plain AIGER.
func (in *file) prefix() (parsed.Prefix, error) {
	type input struct{ position, level int }
	var leveled []input
	for _, position := range slices.Sorted(maps.Keys(in.symbols)) {
		s := in.symbols[position]
		if level, _, ok := s.cutLevel(); ok {
			if level > maxLevel {
				return nil, text.Limit(s.line, maxLevel, "in a quantifier level")
			}
			leveled = append(leveled, input{position, level})
		}
	}
	if len(leveled) > 0 && len(leveled) < in.inputCount {
		missing := 0
		for missing < len(leveled) && leveled[missing].position == missing {
			missing++
		}
		return nil, text.Errorf(in.symbols[leveled[0].position].line,
			`input i%d is named "LEVEL name" as in QAIGER, but i%d is not; give a level to every input or to none`, leveled[0].position, missing)
	}
	slices.SortStableFunc(leveled, func(a, b input) int { return cmp.Compare(a.level, b.level) })
	var prefix parsed.Prefix
	for _, x := range leveled {
		prefix.Add(x.level%2 != 0, problem.Lit(x.position+1))
	}
	return prefix, nil
}

// names returns the symbols that can stand for their inputs in a list of
// literals. If two inputs would then be confused, all go by their numbers.
func (in *file) names(quantified bool) map[problem.Lit]string {
	names := map[problem.Lit]string{}
	for position, s := range in.symbols {
		name := s.name
		if quantified {
			_, name, _ = s.cutLevel()
		}
		if isPlainWord(name) {
			names[problem.Lit(position+1)] = string(name)
		}
	}
	taken := map[string]bool{}
	for _, name := range names {
		n, numeric := text.Natural([]byte(name))
		if taken[name] || numeric && 1 <= n && n <= in.inputCount && names[problem.Lit(n)] == "" {
			return nil
		}
		taken[name] = true
	}
	return names
}

// wholeSymbols returns each input's symbol as the file has it.
func (in *file) wholeSymbols() map[problem.Lit]string {
	symbols := map[problem.Lit]string{}
	for position, s := range in.symbols {
		symbols[problem.Lit(position+1)] = string(s.name)
	}
	return symbols
}

// isPlainWord reports whether a name is safe to print, and can be told from a
// negation and from a comment in an order file.
func isPlainWord(name []byte) bool {
	unfit := func(r rune) bool { return r == ' ' || r == '#' || !unicode.IsPrint(r) }
	return len(name) > 0 && name[0] != '-' && utf8.Valid(name) && !bytes.ContainsFunc(name, unfit)
}
