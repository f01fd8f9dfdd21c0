package cnf

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxVars keeps a wrong header from deciding the size of a permutation.
const maxVars = 1 << 27

// Parse reads plain DIMACS or QDIMACS, with the counting competition's comment lines. It refuses
// what it does not know, since a line that kept its old variable names would change the answer.
func Parse(text string) (*Formula, error) {
	var p parser
	number := 0
	for line := range strings.Lines(text) {
		number++
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		if words[0] == "%" {
			break
		}
		if err := p.line(words); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
	}
	if !p.headed {
		return nil, errors.New(`no "p cnf" line`)
	}
	if len(p.open) > 0 {
		return nil, errors.New("the last clause has no 0")
	}
	return &p.formula, nil
}

// ParseOrder reads an order file for the formula.
func (f *Formula) ParseOrder(text string) error {
	order, err := numbers(strings.Fields(text))
	if err != nil {
		return err
	}
	if slices.ContainsFunc(order, func(v int) bool { return v < 1 || v > f.Vars }) {
		return fmt.Errorf("a variable is outside 1 to %d", f.Vars)
	}
	f.Order = order
	return nil
}

type parser struct {
	formula Formula
	headed  bool
	open    []int // the literals of a clause whose 0 is yet to come
}

func (p *parser) line(words []string) error {
	f := &p.formula
	switch first := words[0]; {
	case first[0] == 'c':
		return p.comment(words)
	case first == "p":
		if len(words) != 4 || words[1] != "cnf" {
			return errors.New(`the header is not "p cnf VARIABLES CLAUSES"`)
		}
		p.headed = true
		_, err := p.list(words[2:3])
		return err
	case first == string(Exists) || first == string(Forall):
		vars, err := p.list(words[1:])
		f.Prefix = append(f.Prefix, Block{Quantifier(first), vars})
		return err
	case first[0] == 'x':
		literals, err := p.list(strings.Fields(strings.Join(words, " ")[1:]))
		f.Xors = append(f.Xors, literals)
		return err
	}
	literals, err := p.literals(words)
	for _, literal := range literals {
		if literal == 0 {
			f.Clauses, p.open = append(f.Clauses, p.open), nil
		} else {
			p.open = append(p.open, literal)
		}
	}
	return err
}

func (p *parser) comment(words []string) error {
	f := &p.formula
	starts := func(start ...string) bool {
		return len(words) >= len(start) && slices.Equal(words[:len(start)], start)
	}
	show := func(words []string) error {
		vars, err := p.list(words)
		f.Shows = append(f.Shows, vars)
		return err
	}
	switch {
	case starts("c", "t") && len(words) == 3:
		f.Track = words[2]
	case starts("c", "p", "show"):
		return show(words[3:])
	case starts("c", "ind"):
		return show(words[2:])
	case starts("c", "p", "weight"):
		if len(words) < 5 {
			return errors.New("a weight needs a literal and a value")
		}
		literal, err := p.literals(words[3:4])
		if err != nil {
			return err
		}
		f.Weights = append(f.Weights, Weight{literal[0], words[4]})
	}
	return nil
}

// list reads literals that may end in 0.
func (p *parser) list(words []string) ([]int, error) {
	literals, err := p.literals(words)
	if n := len(literals); n > 0 && literals[n-1] == 0 {
		literals = literals[:n-1]
	}
	if slices.Contains(literals, 0) {
		return nil, errors.New("text follows the 0")
	}
	return literals, err
}

// literals also raises the variable count to cover them, as headers are often out of date.
func (p *parser) literals(words []string) ([]int, error) {
	literals, err := numbers(words)
	for _, literal := range literals {
		p.formula.Vars = max(p.formula.Vars, literal, -literal)
	}
	return literals, err
}

func numbers(words []string) ([]int, error) {
	values := make([]int, len(words))
	for i, word := range words {
		value, err := strconv.Atoi(word)
		if err != nil || value > maxVars || value < -maxVars {
			return nil, fmt.Errorf("%.20q is not a literal", word)
		}
		values[i] = value
	}
	return values, nil
}
