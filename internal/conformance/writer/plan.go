package writer

import "math"

type stepKind byte

const (
	stepOrder stepKind = iota + 1
	stepBuild
	stepGather
	stepJoin
	stepExists
	stepForall
	stepSum
	stepDrop
	stepForget
	stepFix
	stepPure
	stepAssume
	stepDefine
	stepSubstitute
	stepDiscard
	stepHoist
	stepValue
	stepRefute
	stepWitness
	stepLemma
	stepAdopt
	stepErase
	stepInsert
	stepStrike
	stepResolve
	stepCompute
	stepUnfold
	stepOppose
	stepConjoin
	stepInstance
	stepConclude
	stepEnumerate
)

type step struct {
	kind              stepKind
	literals, factors []int
}

// A span is the least and the greatest length of a list.
type span struct{ least, most int }

func (s span) admits(list []int) bool { return s.least <= len(list) && len(list) <= s.most }

const many = math.MaxInt

// shapes is the table of the section "Steps".
var shapes = map[stepKind]struct {
	name              string
	literals, factors span
	signed            bool
}{
	stepOrder:      {"order", span{1, many}, span{0, 0}, false},
	stepBuild:      {"build", span{1, 1}, span{0, many}, false},
	stepGather:     {"gather", span{0, 0}, span{2, many}, false},
	stepJoin:       {"join", span{0, 0}, span{1, 2}, false},
	stepExists:     {"exists", span{1, 1}, span{1, 1}, false},
	stepForall:     {"forall", span{1, 1}, span{1, 1}, false},
	stepSum:        {"sum", span{1, 1}, span{1, 1}, false},
	stepDrop:       {"drop", span{0, 0}, span{1, 1}, false},
	stepForget:     {"forget", span{1, many}, span{1, 1}, false},
	stepFix:        {"fix", span{1, 1}, span{1, 1}, true},
	stepPure:       {"pure", span{1, 1}, span{0, 0}, true},
	stepAssume:     {"assume", span{1, many}, span{0, 0}, true},
	stepDefine:     {"define", span{1, 1}, span{1, 1}, false},
	stepSubstitute: {"substitute", span{0, 0}, span{2, 2}, false},
	stepDiscard:    {"discard", span{0, 0}, span{1, 1}, false},
	stepHoist:      {"hoist", span{0, 0}, span{1, 1}, false},
	stepValue:      {"value", span{0, 0}, span{0, 0}, false},
	stepRefute:     {"refute", span{0, 0}, span{1, 1}, false},
	stepWitness:    {"witness", span{0, 0}, span{0, 1}, false},
	stepLemma:      {"lemma", span{0, many}, span{1, many}, true},
	stepAdopt:      {"adopt", span{0, 0}, span{1, 1}, false},
	stepErase:      {"erase", span{0, 1}, span{1, many}, true},
	stepInsert:     {"insert", span{1, many}, span{0, many}, true},
	stepStrike:     {"strike", span{1, many}, span{2, many}, true},
	stepResolve:    {"resolve", span{1, 1}, span{0, many}, false},
	stepCompute:    {"compute", span{0, 0}, span{0, many}, false},
	stepUnfold:     {"unfold", span{0, 0}, span{0, many}, false},
	stepOppose:     {"oppose", span{0, 0}, span{0, many}, false},
	stepConjoin:    {"conjoin", span{2, many}, span{0, 0}, true},
	stepInstance:   {"instance", span{2, many}, span{1, 1}, true},
	stepConclude:   {"conclude", span{0, 0}, span{1, 1}, false},
	stepEnumerate:  {"enumerate", span{0, many}, span{1, many}, true},
}

func (k stepKind) isEnding() bool {
	return k == stepValue || k == stepRefute || k == stepWitness || k == stepEnumerate
}

// requireShape tests what the table of steps and the paragraph above it say.
func (st *state) requireShape(s step) {
	shape, p := shapes[s.kind], st.problem
	st.require(shape.literals.admits(s.literals), "step.literals")
	st.require(shape.factors.admits(s.factors), "step.factors")
	last := p.n
	if st.argument != nil && continuesArgument(s.kind) {
		last = len(st.argument.vertices) - 1
	}
	for _, l := range s.literals {
		if s.kind == stepBuild {
			st.require(p.n < l && l <= p.n+len(p.nodes), "step.node")
		} else {
			st.require(1 <= abs(l) && abs(l) <= last, "step.variable")
			st.require(l > 0 || shape.signed, "step.positive")
		}
	}
}
