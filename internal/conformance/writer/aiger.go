package writer

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"
)

// readAIGER reads AIGER and QAIGER, ASCII or binary.
func readAIGER(b *builder, text string, counting, release1 bool) {
	line := func() []string {
		var first string
		first, text, _ = strings.Cut(text, "\n")
		return strings.Fields(first)
	}
	numbers := func(n int) []int {
		values := integers(line()...)
		expect(len(values) == n, "another number of literals")
		return values
	}
	delta := func() int {
		v, size := binary.Uvarint([]byte(text))
		expect(size > 0, "a binary gate")
		text = text[size:]
		return int(v)
	}

	header := line()
	ascii := header[0] == "aag"
	var counts [9]int
	copy(counts[:], integers(header[1:]...))
	inputs, outputs, ands, bad, constraints := counts[1], counts[3], counts[4], counts[5], counts[6]

	made := map[int]int{0: b.or()} // by the file's even literal
	b.n = inputs
	for x := 1; x <= inputs; x++ {
		if ascii {
			made[numbers(1)[0]] = x
		} else {
			made[2*x] = x
		}
	}
	var signals []int
	for range outputs + bad + constraints {
		signals = append(signals, numbers(1)[0])
	}
	gates := map[int][]int{}
	for i := range ands {
		if ascii {
			gate := numbers(3)
			gates[gate[0]] = gate[1:]
		} else {
			lhs := 2 * (inputs + 1 + i)
			rhs0 := lhs - delta()
			gates[lhs] = []int{rhs0, rhs0 - delta()}
		}
	}

	var convert func(l int) int
	convert = func(l int) int {
		if l%2 == 1 {
			return -convert(l - 1)
		}
		if made[l] == 0 {
			expect(gates[l] != nil, "a defined literal")
			made[l] = b.and(convert(gates[l][0]), convert(gates[l][1]))
		}
		return made[l]
	}
	for i, l := range signals {
		signals[i] = convert(l)
	}
	properties := signals[:outputs+bad]
	if bad > 0 && !release1 {
		properties = properties[outputs:]
	}
	b.assert(b.or(properties...))
	for _, constraint := range signals[outputs+bad:] {
		b.assert(constraint)
	}

	levels := map[int]set{}
	for symbol := line(); len(symbol) > 0 && symbol[0] != "c"; symbol = line() {
		if symbol[0][0] == 'i' && len(symbol) > 2 && strings.Trim(symbol[1], "0123456789") == "" {
			v := integers(symbol[0][1:], symbol[1])
			levels[v[1]] = levels[v[1]].union(set{v[0] + 1})
		}
	}
	for _, level := range slices.Sorted(maps.Keys(levels)) {
		b.blocks = append(b.blocks, block{level%2 == 1, levels[level]})
	}
	if counting {
		b.leaveOutOuterBlock()
	}
}
