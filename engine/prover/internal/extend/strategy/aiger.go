package strategy

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// A File is a circuit as it is laid out in AIGER. Its signals are numbered as the
// binary format demands: the inputs from 1, and then each gate after its operands.
type File struct {
	inputs, outputs []string // their symbols
	gates           []node
	signals         []signal // by output

	// indices gives each node, the constant too, its number in ASCII. If it is nil, each keeps its own.
	indices []signal
}

// File lays the circuit out plainly, with a symbol for each variable.
func (c *Circuit) File(name func(model.Lit) string) *File {
	f := &File{gates: c.gates, signals: c.signals}
	for _, x := range c.Inputs {
		f.inputs = append(f.inputs, name(x))
	}
	for _, x := range c.Outputs {
		f.outputs = append(f.outputs, name(x))
	}
	return f
}

// gate returns the signal of a gate.
func (f *File) gate(i int) signal { return signal(2 * (1 + len(f.inputs) + i)) }

// WriteAIGER writes the file in ASCII or in binary.
func (f *File) WriteAIGER(w io.Writer, ascii bool) error {
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	if ascii {
		f.writeASCII(out)
	} else {
		f.writeBinary(out)
	}
	for i, symbol := range f.inputs {
		fmt.Fprintf(out, "i%d %s\n", i, symbol)
	}
	for i, symbol := range f.outputs {
		fmt.Fprintf(out, "o%d %s\n", i, symbol)
	}
	return out.Flush()
}

func (f *File) writeASCII(out *bufio.Writer) {
	literal := func(s signal) signal { return s }
	largest := signal(len(f.inputs) + len(f.gates))
	if f.indices != nil {
		literal = func(s signal) signal { return 2*f.indices[s/2] + s%2 }
		largest = slices.Max(f.indices)
	}
	fmt.Fprintln(out, "aag", largest, len(f.inputs), 0, len(f.outputs), len(f.gates))
	for i := range f.inputs {
		fmt.Fprintln(out, literal(signal(2*(1+i))))
	}
	for _, s := range f.signals {
		fmt.Fprintln(out, literal(s))
	}
	for i, n := range f.gates {
		fmt.Fprintln(out, literal(f.gate(i)), literal(n.a), literal(n.b))
	}
}

func (f *File) writeBinary(out *bufio.Writer) {
	fmt.Fprintln(out, "aig", len(f.inputs)+len(f.gates), len(f.inputs), 0, len(f.outputs), len(f.gates))
	for _, s := range f.signals {
		fmt.Fprintln(out, s)
	}
	for i, n := range f.gates {
		differences := binary.AppendUvarint(out.AvailableBuffer(), uint64(f.gate(i)-n.a))
		differences = binary.AppendUvarint(differences, uint64(n.a-n.b))
		_, _ = out.Write(differences)
	}
}
