package proof

import "github.com/sumcert/sumcert/engine/problem"

// A limit names a size that a file may not exceed.
type limit uint8

const (
	windowLimit limit = iota
	numeratorLimit
	denominatorLimit
	formulaLimit
	planLimit
	partLimit
)

// maxWindow is the largest window that zstd itself reads without being asked to.
const maxWindow = 1 << 27

// check returns a [*problem.LimitError] if size is past the limit.
func (l limit) check(size uint64) error {
	e := [...]problem.LimitError{
		windowLimit:      {Max: maxWindow, What: "bytes in the zstd window"},
		numeratorLimit:   {Max: 1 << 24, What: "bytes in the answer's numerator"},
		denominatorLimit: {Max: 1 << 24, What: "bytes in the answer's denominator"},
		formulaLimit:     {Max: 1 << 30, What: "bytes in the embedded formula"},
		planLimit:        {Max: 1 << 30, What: "bytes in the plan"},
		partLimit:        {Max: 1<<31 - 1, What: "bytes in a part"},
	}[l]
	if size > uint64(e.Max) {
		return &e
	}
	return nil
}
