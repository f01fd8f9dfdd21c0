package strategy

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"

	"github.com/sumcert/sumcert/engine/internal/model"
)

// WriteAIGER writes the circuit in ASCII or in binary, with a symbol for each variable.
func (c *Circuit) WriteAIGER(w io.Writer, ascii bool, name func(model.Lit) string) error {
	out, magic, inputs := bufio.NewWriter(w), "aig", len(c.Inputs)
	if ascii {
		magic = "aag"
	}
	// The writer keeps its first error for Flush.
	line := func(text string) { _, _ = out.WriteString(text + "\n") }
	line(fmt.Sprint(magic, " ", inputs+len(c.gates), inputs, 0, len(c.Outputs), len(c.gates)))
	for i := 1; ascii && i <= inputs; i++ {
		line(fmt.Sprint(2 * i))
	}
	for _, s := range c.signals {
		line(fmt.Sprint(s))
	}
	for i, n := range c.gates {
		if gate := signal(2 * (1 + inputs + i)); ascii {
			line(fmt.Sprint(gate, n.a, n.b))
		} else {
			_, _ = out.Write(binary.AppendUvarint(binary.AppendUvarint(out.AvailableBuffer(), uint64(gate-n.a)), uint64(n.a-n.b)))
		}
	}
	for i, x := range c.Inputs {
		line(fmt.Sprintf("i%d %s", i, name(x)))
	}
	for i, x := range c.Outputs {
		line(fmt.Sprintf("o%d %s", i, name(x)))
	}
	return out.Flush()
}
