package main

import (
	"context"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/sumcert/sumcert/cmd/internal/cmdline"
	"github.com/sumcert/sumcert/cmd/internal/console"
)

// A summary is the outcome for a directory. Its JSON fields are kept for ever.
type summary struct {
	Verified   bool       `json:"verified"`
	Reason     string     `json:"reason,omitempty"` // of the first failure
	Error      string     `json:"error,omitempty"`
	Total      int        `json:"total"`
	Failed     int        `json:"failed"`
	ProofBytes int64      `json:"proof_bytes"`
	Proofs     []*verdict `json:"proofs"`
}

func checkDirectory(ctx context.Context, c *console.Console, o *options) int {
	s := summary{Proofs: []*verdict{}}
	// The separator makes the walk enter a root that is a symbolic link.
	_ = filepath.WalkDir(o.proof+string(filepath.Separator), func(name string, entry fs.DirEntry, err error) error {
		if v := visit(ctx, o, name, entry, err); v != nil {
			s.add(c, o, v)
		}
		return nil // so the walk cannot fail
	})

	status, word := cmdline.ExitFailed, "NOT VERIFIED"
	switch {
	case s.Total == 0:
		status, s.Reason = cmdline.ExitRefused, reasonError
		s.Error = fmt.Sprintf("no file below %s ends in %s", o.proof, cmdline.ProofEnding)
		c.Notef("%s", s.Error)
	case s.Failed > 0:
	case o.info:
		status, word, s.Reason = cmdline.ExitOK, "UNCHECKED", reasonUnchecked
	default:
		status, word, s.Verified = cmdline.ExitOK, "VERIFIED", true
	}
	switch {
	case o.json:
		c.JSON(s)
		return status
	case o.quiet:
	case o.info:
		c.Linef("c %d of %d proofs described, all unchecked", s.Total-s.Failed, s.Total)
	default:
		c.Linef("c %d of %d proofs verified", s.Total-s.Failed, s.Total)
	}
	c.Linef("s %s", word)
	return status
}

// visit returns nil for an entry that is no proof. A folder that cannot be read
// counts as a failure, since it may hold some.
func visit(ctx context.Context, o *options, name string, entry fs.DirEntry, err error) *verdict {
	switch {
	case err != nil:
	case entry.IsDir() || !strings.HasSuffix(name, cmdline.ProofEnding):
		return nil
	case cmdline.IsFile(name):
		return examine(ctx, o, name)
	default: // opening a pipe could wait for ever
		err = fmt.Errorf("%s is not a regular file", name)
	}
	v := newVerdict(name)
	v.fail(err)
	return v
}

func (s *summary) add(c *console.Console, o *options, v *verdict) {
	s.Total++
	s.ProofBytes += v.ProofBytes
	outcome := v.Question + " " + abbreviate(v.Answer)
	if v.status != cmdline.ExitOK {
		s.Failed++
		if s.Failed == 1 {
			s.Reason = v.Reason
		}
		outcome = v.Reason
	}
	v.printNotes(c, o)
	if o.json {
		v.formula = nil // or all the formulas would stay in memory
		s.Proofs = append(s.Proofs, v)
	} else if !o.quiet {
		c.Linef("c %-12s %s: %s", strings.ToLower(v.word()), v.Proof, outcome)
		_ = c.Flush() // the last Flush reports the error
	}
}
