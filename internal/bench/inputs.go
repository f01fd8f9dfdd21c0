package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/internal/bench/cnf"
	"github.com/sumcert/sumcert/internal/bench/measure"
)

// gather lists the inputs, and writes the generated and the shuffled ones to dir.
func gather(o options, dir string) ([]measure.Input, error) {
	paths, err := formulaFiles(o.paths)
	if err != nil {
		return nil, err
	}
	out := folder{dir: dir, shuffle: o.shuffle, seed: o.seed, sources: paths, written: map[string]bool{}}
	var inputs []measure.Input
	for _, member := range o.members {
		formula, answer := member.Generate()
		ending := ".cnf"
		if len(formula.Prefix) > 0 {
			ending = ".qdimacs"
		}
		input, err := out.add(member.Name()+ending, formula)
		if err != nil {
			return nil, err
		}
		input.Answer = answer
		inputs = append(inputs, input)
	}
	for _, path := range paths {
		input, err := measure.Open(path)
		if err == nil && o.shuffle {
			input, err = out.addCopy(input)
		}
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, input)
	}
	return inputs, nil
}

// formulaFiles replaces each folder by the formulas directly in it.
func formulaFiles(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			files = append(files, path)
			continue
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			return nil, err
		}
		before := len(files)
		for _, entry := range entries {
			if !entry.IsDir() && isFormula(entry.Name()) {
				files = append(files, filepath.Join(path, entry.Name()))
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s has no formulas", path)
		}
	}
	return files, nil
}

func isFormula(name string) bool {
	companions := []string{".order", ".proof", ".tsv", ".md", ".svg", ".log"}
	return !strings.HasPrefix(name, ".") && !slices.Contains(companions, filepath.Ext(name))
}

// A folder receives formulas, and shuffles them on the way if asked to.
type folder struct {
	dir     string
	shuffle bool
	seed    uint64
	sources []string // the user's files, which must not be overwritten
	written map[string]bool
}

func (f folder) addCopy(input measure.Input) (measure.Input, error) {
	text, err := os.ReadFile(input.Path)
	if err != nil {
		return input, err
	}
	formula, err := cnf.Parse(string(text))
	if err != nil {
		return input, fmt.Errorf("cannot shuffle %s: %w", input.Path, err)
	}
	if input.Order != "" {
		text, err = os.ReadFile(input.Order)
		if err != nil {
			return input, err
		}
		if err := formula.ParseOrder(string(text)); err != nil {
			return input, fmt.Errorf("%s: %w", input.Order, err)
		}
	}
	return f.add(input.Name, formula)
}

func (f folder) add(name string, formula *cnf.Formula) (measure.Input, error) {
	path := filepath.Join(f.dir, name)
	order := measure.OrderPath(path)
	if f.written[order] {
		return measure.Input{}, fmt.Errorf("two formulas share the name of %s", name)
	}
	f.written[order] = true
	if slices.ContainsFunc(f.sources, func(source string) bool { return sameFile(source, path) }) {
		return measure.Input{}, fmt.Errorf("%s is an input: write to another folder", path)
	}
	if f.shuffle {
		formula.Shuffle(f.seed)
	}
	if err := create(path, formula.Write); err != nil {
		return measure.Input{}, err
	}
	if formula.Order != nil {
		if err := create(order, formula.WriteOrder); err != nil {
			return measure.Input{}, err
		}
	}
	return measure.Open(path)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func create(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}
