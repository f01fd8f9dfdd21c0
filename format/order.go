package format

import (
	"bytes"
	"cmp"
	"io"

	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format/internal/text"
	"github.com/sumcert/sumcert/format/internal/unpack"
)

// ReadOrder reads a variable order for f: variables as [Formula.Name] spells
// them, from the top of a diagram to its bottom, between any white space. It
// need not list them all. The name is for messages. Every error is an [*Error].
func (f *Formula) ReadOrder(r io.Reader, name string) ([]problem.Lit, error) {
	order, err := f.readOrder(r)
	if err != nil {
		return nil, locate(cmp.Or(name, "order"), err)
	}
	return order, nil
}

func (f *Formula) readOrder(r io.Reader) ([]problem.Lit, error) {
	data, err := unpack.Read(nil, r)
	if err != nil {
		return nil, err
	}
	data, err = text.Decode(data)
	if err != nil {
		return nil, err
	}
	named := make(map[string]problem.Lit, len(f.names))
	for x, name := range f.names {
		named[name] = x
	}
	var order []problem.Lit
	listed := map[problem.Lit]bool{}
	number := 0
	for line := range bytes.Lines(data) {
		number++
		line, _, _ = bytes.Cut(line, []byte("#"))
		for word, rest := text.Word(line); len(word) > 0; word, rest = text.Word(rest) {
			x, ok := named[string(word)]
			if !ok {
				x, ok = f.unnamed(word)
			}
			switch {
			case !ok:
				return nil, text.Errorf(number, "%s is not a variable of the formula", text.Quote(word))
			case listed[x]:
				return nil, text.Errorf(number, "variable %s is listed twice", f.Name(x))
			}
			listed[x] = true
			order = append(order, x)
		}
	}
	return order, nil
}

// unnamed returns the variable with this number, if it goes by its number.
func (f *Formula) unnamed(word []byte) (problem.Lit, bool) {
	n, ok := text.Natural(word)
	if !ok || n < 1 || n > f.Problem.Variables() {
		return 0, false
	}
	_, named := f.names[problem.Lit(n)]
	return problem.Lit(n), !named
}
