package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover"
	"github.com/sumcert/sumcert/format"
)

// maxEmbedded is the largest formula file that a proof can hold.
const maxEmbedded = 1 << 30

// An input is all that the prover is given from files.
type input struct {
	formula   *format.Formula
	size      int64          // of its file, if that is a regular one
	budget    *budget.Budget // that reading it was charged to
	embed     []byte
	order     []problem.Lit
	orderFile string // empty if none is used
	warnings  []string
}

func readInput(o *options) (*input, error) {
	in := new(input)
	if err := in.readFormula(o); err != nil {
		return nil, err
	}
	for _, warning := range in.formula.Warnings {
		in.warnings = append(in.warnings, warning.String())
	}
	if o.order == "" {
		return in, nil
	}
	if err := in.readOrder(o.order); err != nil {
		if o.hasOrder || o.strict {
			return nil, err
		}
		// Nobody asked for this file, and it may belong to a formula of the same stem.
		in.warnings = append(in.warnings, fmt.Sprintf("%v; going on without this order", err))
	}
	return in, nil
}

func (in *input) readFormula(o *options) error {
	file, err := cmdline.Open(o.formula)
	if err != nil {
		return err
	}
	defer file.Close()
	name, source := cmdline.Display(o.formula), io.Reader(file)
	if o.embed {
		in.embed, err = io.ReadAll(io.LimitReader(file, maxEmbedded+1))
		if err != nil {
			return err
		}
		if len(in.embed) > maxEmbedded {
			return fmt.Errorf("%s: only %s can be embedded; compress the file first", name, cmdline.FormatSize(maxEmbedded))
		}
		source = bytes.NewReader(in.embed)
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		in.size = info.Size()
	}
	limits := budget.Limits{Memory: math.MaxInt64, Time: math.MaxInt64}
	if o.memory > 0 { // watching would notice a large allocation only afterwards
		limits.Memory = runtimeLimit(o.memory)
	}
	in.budget = budget.New(context.Background(), limits)
	in.formula, err = format.Read(source, format.Options{Question: o.question, Strict: o.strict, Name: name, Budget: in.budget})
	if errors.Is(err, budget.ErrMemory) {
		return prover.ErrMemory
	}
	return err
}

func (in *input) readOrder(name string) error {
	file, err := cmdline.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	order, err := in.formula.ReadOrder(file, cmdline.Display(name))
	if err == nil {
		in.order, in.orderFile = order, name
	}
	return err
}

// orderBeside returns the order file of a formula, or "" if it has none. For
// a.cnf.xz that is the first of a.cnf.xz.order, a.cnf.order and a.order.
func orderBeside(formula string) string {
	if formula == cmdline.Stream {
		return ""
	}
	stem := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }
	stems := []string{formula, stem(formula)}
	if slices.Contains([]string{".gz", ".zst", ".xz", ".bz2"}, filepath.Ext(formula)) {
		stems = append(stems, stem(stem(formula)))
	}
	for _, name := range stems {
		name += ".order"
		if name != formula && cmdline.IsFile(name) {
			return name
		}
	}
	return ""
}
