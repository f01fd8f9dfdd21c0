package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sumcert/sumcert/cmd/internal/console"
	"github.com/sumcert/sumcert/engine/checker"
)

// contents are the JSON fields by which --info says where a proof's bytes are, before compression.
type contents struct {
	StepBytes     map[string]int `json:"step_bytes,omitempty"`
	BodyBytes     int64          `json:"body_bytes,omitempty"`
	ComputedGates *int           `json:"computed_gates,omitempty"`
	OtherGates    *int           `json:"other_gates,omitempty"`
}

// measure fills in the contents, once the proof has been read to its end. Counting
// the gates needs the formula, so that is read only if some gates are computed.
func (e *examination) measure() {
	h, c := e.reader.Header(), &e.verdict.contents
	c.StepBytes, c.BodyBytes = checker.StepBytes(e.budget, h), e.reader.ContentSize()
	for _, piece := range h.Pieces() {
		c.BodyBytes -= int64(len(piece))
	}
	if c.StepBytes["compute"] == 0 {
		if c.StepBytes["other"] == 0 {
			c.ComputedGates = new(0)
		}
		return
	}
	f, err := e.findFormula()
	if err != nil || f.Problem.Digest() != h.Digest {
		return
	}
	computed, others, err := checker.ComputedGates(e.budget, f.Problem, h)
	if err == nil {
		c.ComputedGates, c.OtherGates = &computed, &others
	}
}

func (s *contents) printContents(c *console.Console, planBytes int) {
	kinds := slices.SortedFunc(maps.Keys(s.StepBytes), func(a, b string) int {
		return cmp.Or(s.StepBytes[b]-s.StepBytes[a], cmp.Compare(a, b))
	})
	for i, kind := range kinds {
		kinds[i] = fmt.Sprint(kind, " ", s.StepBytes[kind])
	}
	c.Linef("c plan      %d bytes", planBytes)
	c.Linef("c steps     bytes by kind: %s", strings.Join(kinds, ", "))
	c.Linef("c body      %d bytes of messages or parts, and the seal", s.BodyBytes)
	switch {
	case s.OtherGates != nil:
		c.Linef("c gates     %d computed, %d walked", *s.ComputedGates, *s.OtherGates)
	case s.ComputedGates != nil:
		c.Linef("c gates     none computed")
	case s.StepBytes["compute"] > 0:
		c.Linef("c gates     some computed; with its formula, check counts them")
	}
}
