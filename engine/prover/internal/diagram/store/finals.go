package store

import "github.com/sumcert/sumcert/engine/prover/internal/diagram/dd"

// Finals returns the diagrams of the factors that a plan has ended with. They have no variables.
func (s *Store) Finals() ([]dd.Operand, error) {
	var finals []dd.Operand
	l := s.newLoader()
	for _, r := range s.Final {
		l.enter(s.Gate(r))
		finals = append(finals, l.load(r, &buffer{}))
	}
	return finals, l.err
}
