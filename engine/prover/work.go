package prover

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sumcert/sumcert/engine/budget"
	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/engine/internal/derive"
	"github.com/sumcert/sumcert/engine/problem"
	"github.com/sumcert/sumcert/engine/prover/internal/system/scratch"
	"github.com/sumcert/sumcert/format/proof"
)

// This file keeps parts in the folder Options.Work. Each is a proof file of its
// own, for the problem under its cube.

const partEnding = ".part"

var errNoPart = errors.New("the folder does not have the part")

// openFolder fails now, and not after the first part, if there can be no folder.
func (d *division) openFolder() error {
	if d.Work == "" {
		return nil
	}
	if err := os.MkdirAll(d.Work, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder for the parts: %w", err)
	}
	return nil
}

// fileName has the start of the digest, so that parts of several problems and splits can lie side by side.
func (d *division) fileName(p *part, q *problem.Problem) string {
	digest := q.Digest()
	if d.Parts == 0 {
		return fmt.Sprintf("%x%s", digest[:8], partEnding)
	}
	return fmt.Sprintf("%0*d-of-%d-%x%s", len(strconv.Itoa(d.Parts)), p.Number, d.Parts, digest[:8], partEnding)
}

// fetch copies a part from the folder to file, and verifies the copy.
func (d *division) fetch(ctx context.Context, p *part, q *problem.Problem, o Options, file *scratch.Spool) (Result, error) {
	if d.Work == "" || p.refused || p.isTrial {
		return Result{}, errNoPart
	}
	name := filepath.Join(d.Work, d.fileName(p, q))
	err := copyFile(file, name)
	var answer problem.Answer
	if err == nil {
		answer, err = verifyPart(ctx, q, o, file.Reader())
	}
	switch {
	case err == nil:
		return Result{Answer: answer, Stats: Stats{Reused: 1}}, nil
	case ctx.Err() != nil:
		return Result{}, context.Cause(ctx)
	case errors.Is(err, ErrMemory), p.crowded && errors.Is(err, budget.ErrMemory):
		return Result{}, ErrMemory
	case !errors.Is(err, fs.ErrNotExist):
		p.refused = true
		d.warn(fmt.Errorf("%s cannot be used, and is made again: %w", name, err))
	}
	return Result{}, errNoPart
}

func copyFile(w io.Writer, name string) error {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return errors.New("it is not a regular file") // opening a pipe could wait for ever
	}
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}

// verifyPart also tests that the part has the form that the options ask for.
func verifyPart(ctx context.Context, q *problem.Problem, o Options, r *io.SectionReader) (problem.Answer, error) {
	b := budget.New(ctx, budget.Limits{Memory: cmp.Or(o.Memory, unlimited.Memory), Time: unlimited.Time})
	file, err := proof.NewReaderWithin(b, r)
	if err != nil {
		return problem.Answer{}, err
	}
	defer file.Close()
	result, err := checker.CheckWithin(b, q, file)
	otherMarginals := o.Marginals != (result.Answer.Marginals != nil)
	if h := file.Header(); err == nil && (otherMarginals || derive.InParts(h) || o.Format == 1 && h.Version > 1 || !bytes.Equal(h.Formula, o.Embed)) {
		err = errors.New("it was made with other options")
	}
	return result.Answer, err
}

// store puts a finished part in the folder, where it appears whole or not at all.
// Several jobs may store the same part at once.
func (d *division) store(p *part, q *problem.Problem, content io.Reader) error {
	if d.Work == "" || p.isTrial {
		return nil
	}
	unfinished := filepath.Join(d.Work, "."+strings.ToLower(rand.Text())+".tmp")
	file, err := os.OpenFile(unfinished, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		_, err = io.Copy(file, content)
		err = cmp.Or(err, file.Close())
		if err == nil {
			err = os.Rename(unfinished, filepath.Join(d.Work, d.fileName(p, q)))
		}
	}
	if err != nil {
		os.Remove(unfinished)
		return fmt.Errorf("cannot keep a part in %s: %w", d.Work, err)
	}
	return nil
}

// stored returns the names of all parts in the folder.
func (d *division) stored() (names []string) {
	if d.Work == "" {
		return nil
	}
	entries, _ := os.ReadDir(d.Work) // only advice rests on it
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), partEnding) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// strangers returns the names in the folder that belong to none of these parts.
func (d *division) strangers(parts []*part) []string {
	names := d.stored()
	if len(names) == 0 {
		return nil
	}
	ours := map[string]bool{}
	for _, p := range parts {
		ours[d.fileName(p, d.problemOf(p))] = true
	}
	return slices.DeleteFunc(names, func(name string) bool { return ours[name] })
}

// warnOfStrangers tells of jobs that have worked on something else than this call does.
func (d *division) warnOfStrangers(parts []*part) {
	if names := d.strangers(parts); len(names) > 0 {
		more := ""
		if len(names) > 1 {
			more = fmt.Sprintf(", like %d more there", len(names)-1)
		}
		d.warn(fmt.Errorf("%s is of another formula or split%s, and is not used", filepath.Join(d.Work, names[0]), more))
	}
}
