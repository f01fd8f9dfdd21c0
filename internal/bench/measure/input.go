package measure

import (
	"os"
	"path/filepath"
	"strings"
)

// A Kind decides which peers can take an input.
type Kind int

// The kinds. Other covers circuits, compressed files and the extensions that no peer reads.
const (
	Other Kind = iota
	QBF
	Count
	WeightedCount
)

// An Input is a formula on disk. Its paths are absolute, since tools run in a scratch folder.
type Input struct {
	Name   string
	Path   string
	Order  string // the order file, if there is one
	Kind   Kind
	Answer string // if it is known beforehand
}

// OrderPath names the order file that belongs to a formula.
func OrderPath(formula string) string {
	return strings.TrimSuffix(formula, filepath.Ext(formula)) + ".order"
}

// Open finds a formula's kind and its order file.
func Open(path string) (Input, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return Input{}, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return Input{}, err
	}
	input := Input{Name: filepath.Base(path), Path: path, Kind: kindOf(string(text))}
	ending := strings.ToLower(filepath.Ext(path))
	if input.Kind == Count && (ending == ".qdimacs" || ending == ".qcnf") {
		input.Kind = Other // prove may decide it, so a peer's count would not compare
	}
	if _, err := os.Stat(OrderPath(path)); err == nil {
		input.Order = OrderPath(path)
	}
	return input, nil
}

func kindOf(text string) Kind {
	var hasHeader, weighted, projected bool
	for line := range strings.Lines(text) {
		if strings.IndexByte("-0123456789", line[0]) >= 0 {
			continue
		}
		line = strings.Join(strings.Fields(line), " ") + " "
		starts := func(start string) bool { return strings.HasPrefix(line, start) }
		switch {
		case starts("p cnf "):
			hasHeader = true
		case hasHeader && (starts("e ") || starts("a ")):
			return QBF
		case starts("c p weight "):
			weighted = true
		case starts("c p show "), starts("c ind "):
			projected = true
		case starts("x"), starts("w "):
			return Other
		}
	}
	switch {
	case !hasHeader || projected:
		return Other
	case weighted:
		return WeightedCount
	}
	return Count
}
