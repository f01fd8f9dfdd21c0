package results

import (
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/format"
)

// An Outcome has the JSON fields about the answer that both commands print. They are kept for ever.
type Outcome struct {
	Question    string   `json:"question"`
	Answer      string   `json:"answer"`
	Type        string   `json:"type,omitempty"`
	Satisfiable *bool    `json:"satisfiable,omitempty"`
	Witness     []string `json:"witness,omitzero"`
	Digest      string   `json:"digest,omitempty"`

	MarginalOrder []string          `json:"marginal_order,omitzero"` // a JSON object has no order
	Marginals     map[string]string `json:"marginals,omitzero"`
	Labels        map[string]string `json:"labels,omitempty"`
}

// Unknown is the Outcome that has established nothing.
func Unknown() Outcome { return Outcome{Question: "unknown", Answer: "unknown"} }

// Files has the JSON fields about files that both commands print.
type Files struct {
	Formula    string `json:"formula,omitempty"`
	Proof      string `json:"proof,omitempty"`
	ProofBytes int64  `json:"proof_bytes"`
}

// Remarks has the JSON fields in which both commands say what is amiss.
type Remarks struct {
	Error    string   `json:"error,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
}

// SetAnswer fills in an answer about f.
func (o *Outcome) SetAnswer(f *format.Formula, a problem.Answer) {
	o.Answer, o.Type, o.Witness = a.String(), CountType(f), witness(f, a)
	o.setMarginals(f, a)
	if a.True || a.False {
		o.Satisfiable = &a.True
	}
}
