package writer

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// malformed unwinds to readFormula when a reader meets what it does not know.
type malformed string

func expect(holds bool, what string) {
	if !holds {
		panic(malformed(what))
	}
}

// readFormula knows gzip alone of the compressions, and QCIR by its header only.
// Of release 1's differences it knows multipliers and AIGER outputs.
func readFormula(file []byte, counting, release1 bool) (p *problem, err error) {
	defer func() {
		failure := recover()
		if what, ok := failure.(malformed); ok {
			err = fmt.Errorf("reading the formula: expected %s", string(what))
		} else if failure != nil {
			panic(failure)
		}
	}()
	if z, err := gzip.NewReader(bytes.NewReader(file)); err == nil {
		file, err = io.ReadAll(z)
		expect(err == nil, "a whole gzip stream")
	}
	b := &builder{weights: map[int]weights{}}
	switch text := string(file); {
	case strings.HasPrefix(text, "aag "), strings.HasPrefix(text, "aig "):
		readAIGER(b, text, counting, release1)
	case strings.HasPrefix(text, "#QCIR"):
		readQCIR(b, text, counting)
	default:
		readDIMACS(b, text, counting, release1)
	}
	return b.normalForm(counting), nil
}

func integers(words ...string) []int {
	var values []int
	for _, word := range words {
		v, err := strconv.Atoi(word)
		expect(err == nil, "a number for "+word)
		values = append(values, v)
	}
	return values
}

// readDIMACS wants each list on a line of its own, and of the counting lines
// knows "c p show", "c ind", "c p weight" and "c MUST MULTIPLY BY".
func readDIMACS(b *builder, text string, counting, release1 bool) {
	list := func(words []string) []int {
		lits := integers(words...)
		expect(slices.Index(lits, 0) == len(lits)-1 && len(lits) > 0, "a list that ends in 0")
		for _, l := range lits {
			b.n = max(b.n, abs(l))
		}
		return lits[:len(lits)-1]
	}
	weight := map[int]*big.Rat{}
	hasHeader, multiplier := false, big.NewRat(1, 1)
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		starts := func(first ...string) bool {
			return len(words) >= len(first) && slices.Equal(words[:len(first)], first)
		}
		switch {
		case starts("c", "p", "show"):
			b.show(list(words[3:]))
		case starts("c", "ind"):
			b.show(list(words[2:]))
		case starts("c", "p", "weight"):
			expect(len(words) >= 5, "a literal and a weight")
			w, ok := new(big.Rat).SetString(words[4])
			expect(ok, "a weight")
			weight[integers(words[3])[0]] = w
		case starts("c", "MUST", "MULTIPLY", "BY") && !release1:
			_, ok := multiplier.SetString(words[min(4, len(words)-1)])
			expect(ok, "a multiplier")
		case len(words) == 0 || words[0][0] == 'c':
		case starts("p", "cnf"):
			expect(len(words) == 4, "two numbers in the header")
			b.n, hasHeader = integers(words[2])[0], true
		case starts("e"), starts("a"):
			b.blocks = append(b.blocks, block{starts("a"), setOf(list(words[1:])...)})
		case words[0][0] == 'x':
			b.parity(list(strings.Fields(strings.TrimSpace(line)[1:])))
		default:
			b.clause(list(words))
		}
	}
	expect(hasHeader, "a header")
	if !counting {
		return
	}
	b.leaveOutOuterBlock()
	of := func(l int) *big.Rat {
		if weight[l] == nil {
			return new(big.Rat).Sub(big.NewRat(1, 1), weight[-l])
		}
		return weight[l]
	}
	for l := range weight {
		b.weights[abs(l)] = weights{of(-abs(l)), of(abs(l))}
	}
	if multiplier.Cmp(big.NewRat(1, 1)) != 0 {
		half := new(big.Rat).Quo(multiplier, big.NewRat(2, 1))
		b.n++
		b.weights[b.n], b.shown = weights{half, half}, b.shown.union(set{b.n})
	}
}

// A statement of QCIR is "name = keyword(arguments)" or "keyword(arguments)".
// The body of a binding gate is its last argument.
type statement struct {
	keyword   string
	arguments []string
}

var (
	qcirComment   = regexp.MustCompile(`#.*`)
	qcirStatement = regexp.MustCompile(`(?:([^\s=()]+)\s*=\s*)?(\w+)\s*\(([^)]*)\)`)
	qcirArgument  = regexp.MustCompile(`[^\s,;]+`)
)

func readQCIR(b *builder, text string, counting bool) {
	var free, prefix, outputs []statement
	gates := map[string]statement{}
	for _, m := range qcirStatement.FindAllStringSubmatch(qcirComment.ReplaceAllString(text, ""), -1) {
		switch s := (statement{strings.ToLower(m[2]), qcirArgument.FindAllString(m[3], -1)}); {
		case m[1] != "":
			gates[m[1]] = s
		case s.keyword == "free":
			free = append(free, s)
		case s.keyword == "output":
			outputs = append(outputs, s)
		default:
			prefix = append(prefix, s)
		}
	}
	expect(len(outputs) == 1 && len(outputs[0].arguments) == 1, "one output")

	met := map[string]int{}
	freeIn := map[int]set{}
	var meet func(literal string) int
	meetAll := func(s statement) (lits []int) {
		for _, argument := range s.arguments {
			lits = append(lits, meet(argument))
		}
		return lits
	}
	meet = func(literal string) int {
		if name, negative := strings.CutPrefix(literal, "-"); negative {
			return -meet(name)
		}
		if met[literal] != 0 {
			return met[literal]
		}
		if gate, isGate := gates[literal]; isGate {
			arguments := meetAll(gate)
			a, bound := qcirGate(b, gate.keyword, arguments)
			var vars set
			for _, o := range arguments {
				vars = vars.union(freeIn[abs(o)])
			}
			met[literal], freeIn[abs(a)] = a, vars.without(bound)
		} else {
			b.n++
			met[literal], freeIn[b.n] = b.n, set{b.n}
		}
		return met[literal]
	}

	var shown set
	for _, s := range free {
		shown = shown.union(meetAll(s))
	}
	for _, s := range prefix {
		b.blocks = append(b.blocks, block{s.keyword == "forall", setOf(meetAll(s)...)})
	}
	declared := b.n
	output := meetAll(outputs[0])[0]
	b.assert(output)
	if counting {
		b.show(shown.union(freeIn[abs(output)].where(func(x int) bool { return x > declared })))
		if len(free) == 0 {
			b.show(b.leaveOutOuterBlock())
		}
	}
}

// qcirGate returns the gate and the variables that it binds.
func qcirGate(b *builder, keyword string, a []int) (int, set) {
	last := len(a) - 1
	switch {
	case keyword == "and":
		return b.and(a...), nil
	case keyword == "or":
		return b.or(a...), nil
	case keyword == "xor" && len(a) == 2:
		return b.xor(a[0], a[1]), nil
	case keyword == "ite" && len(a) == 3:
		return b.ite(a[0], a[1], a[2]), nil
	case keyword == "exists" && len(a) > 0:
		return b.existsIn(a[:last], a[last]), setOf(a[:last]...)
	case keyword == "forall" && len(a) > 0:
		return b.forallIn(a[:last], a[last]), setOf(a[:last]...)
	case keyword == "restrict" && len(a) > 0:
		return b.restrict(a[:last], a[last]), setOf(a[:last]...).variables()
	}
	panic(malformed("a known gate for " + keyword))
}
