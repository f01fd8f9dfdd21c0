package writer

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"flag"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
)

var add = flag.Bool("add", false, "write the vectors that the index lacks")

const folder = "../../../testdata/vectors"

// A recipe says how to make a vector. Its verdict is written by hand, so the
// index does not depend on either checker.
type recipe struct {
	name, formula string
	// answer is as in the index: "true" or "false" to decide, and with a count
	// before it to count.
	answer string
	// plan has steps "name literals : factors" between semicolons.
	plan   string
	covers string

	split []step // in place of the plan, for a proof in parts
	parts []piece

	marginals []marginal // before the plan, unless nil
	common    int64      // their common factor; 0 for 1

	witness  string
	release1 bool   // the proof is about that release's reading of the formula
	embed    bool   // the proof holds the formula
	given    string // the formula that the index names, if it is another

	// rule is the one that a bad vector breaks. It is waived while the proof is
	// written, and all other rules of the plan and the walk are tested.
	rule   Rule
	reason Reason
	// walked is the plan that gives the messages, if the vector's own has none.
	walked string
	lie    lie

	header  func(*fields)       // changes the header before it is absorbed
	content func([]byte) []byte // changes the sealed content
	frame   func([]byte) []byte // packs the content, in place of compress
}

func (r recipe) asRelease1() recipe {
	r.release1 = true
	return r
}

// fields holds the header's fields. The last four lack their lengths.
type fields struct {
	magic, version, digest, question, sign []byte
	numerator, denominator, formula, plan  []byte
}

func (f fields) bytes() []byte {
	e := encoder(slices.Concat(f.magic, f.version, f.digest, f.question, f.sign))
	for _, s := range [][]byte{f.numerator, f.denominator, f.formula, f.plan} {
		e.string(s)
	}
	return e
}

func recipes() []recipe {
	return slices.Concat(goodPlans(), goodRewritings(), goodFiles(), badFiles(), badShapes(), badSteps(), badRewritings(), badWalks(), partsRecipes(), marginalsRecipes(), computedRecipes(),
		goodArguments(), badArguments(), enumerationRecipes())
}

// TestEveryRecipeIsIndexed generates the vectors when run with -add. It leaves
// every indexed vector as it is, whatever its recipe would give now.
func TestEveryRecipeIsIndexed(t *testing.T) {
	path := filepath.Join(folder, "index.tsv")
	index, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for _, r := range recipes() {
		switch {
		case seen[r.path()]:
			t.Errorf("two recipes make %s", r.path())
		case strings.Contains(string(index), "\n"+r.path()+"\t"):
		case !*add:
			t.Errorf("the index lacks %s; run this test with -add", r.path())
		default:
			t.Run(r.name, func(t *testing.T) {
				write(t, filepath.Join(folder, r.path()), os.O_CREATE|os.O_EXCL, r.make(t))
				write(t, path, os.O_APPEND, []byte(r.row()))
			})
		}
		seen[r.path()] = true
	}
}

// The compressor may change, but what it is given must not.
func TestRecipesGiveTheFrozenVectors(t *testing.T) {
	content := func(file []byte) []byte {
		if content, err := zstd.DecodeTo(nil, file); err == nil {
			return content
		}
		return file
	}
	for _, r := range recipes() {
		t.Run(r.name, func(t *testing.T) {
			frozen, err := os.ReadFile(filepath.Join(folder, r.path()))
			if err != nil || !bytes.Equal(content(r.make(t)), content(frozen)) {
				t.Errorf("the recipe gives another proof (%v)", err)
			}
		})
	}
}

func write(t *testing.T, path string, mode int, data []byte) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|mode, 0o666)
	if err != nil {
		t.Fatal(err)
	}
	_, err = file.Write(data)
	if err := cmp.Or(err, file.Close()); err != nil {
		t.Fatal(err)
	}
}

func (r recipe) path() string {
	if r.rule == "" {
		return "good/" + r.name + ".proof"
	}
	return "bad/" + r.name + ".proof"
}

func (r recipe) row() string {
	formula := "formulas/" + cmp.Or(r.given, r.formula)
	if r.embed {
		formula = "-"
	}
	verdict := []string{"verified", r.answer, cmp.Or(r.witness, "-"), "-"}
	if r.rule != "" {
		verdict = []string{"refused", string(r.reason), "-", string(r.rule)}
	}
	return strings.Join(slices.Concat([]string{r.path(), formula}, verdict, []string{r.covers}), "\t") + "\n"
}

func (r recipe) make(t *testing.T) []byte {
	defer func() {
		if failure := recover(); failure != nil {
			t.Fatalf("the recipe breaks more than its rule: %v", failure)
		}
	}()
	formula, err := os.ReadFile(filepath.Join(folder, "formulas", r.formula))
	if err != nil {
		t.Fatal(err)
	}
	p, err := readFormula(formula, strings.Contains(r.answer, " "), r.release1)
	if err != nil {
		t.Fatal(err)
	}
	if r.frame != nil {
		return r.frame(r.sealed(p, formula))
	}
	return compress(r.sealed(p, formula))
}

// sealed returns the content of the proof.
func (r recipe) sealed(p *problem, formula []byte) []byte {
	count, _, counting := strings.Cut(r.answer, " ")
	answer := new(big.Rat)
	if counting {
		answer.SetString(count)
	} else if r.answer == "true" {
		answer.SetInt64(1)
	}

	f := fields{
		magic: []byte("sumcert\n"), version: []byte{1}, digest: p.digest(), question: []byte{1}, sign: []byte{0},
		numerator: answer.Num().Bytes(), denominator: answer.Denom().Bytes(), plan: encodePlan(parsePlan(r.plan)),
	}
	if slices.ContainsFunc(parsePlan(r.plan), func(s step) bool { return s.kind > stepAdopt }) {
		f.version[0] = 2
	}
	if r.split != nil {
		f.version[0], f.plan = 2, encodePlan(r.split)
	}
	if r.marginals != nil {
		f.version[0], f.plan = 2, append(r.encodeMarginals(), f.plan...)
	}
	if counting {
		f.question[0] = 2
	}
	if answer.Sign() < 0 {
		f.sign[0] = 1
	}
	if r.embed {
		f.formula = formula
	}
	if r.header != nil {
		r.header(&f)
	}

	U, _ := p.scale()
	total := new(big.Rat).Quo(answer, U).Num()
	tr := newTranscript()
	tr.absorb(f.bytes())
	speaker := &prover{problem: p, lie: r.lie, sent: map[messageKind]int{}}
	if r.marginals != nil {
		r.walkMarginals(p, total, tr, speaker)
	} else if r.split == nil {
		w := newWalk(replay(p, parsePlan(cmp.Or(r.walked, r.plan)), total, r.rule), tr, speaker, r.rule)
		speaker.field = w.field
		w.run(total)
	}

	content := slices.Concat(f.bytes(), speaker.messages, r.body(p), tr.squeeze())
	if r.content != nil {
		content = r.content(content)
	}
	return content
}

func parsePlan(text string) (steps []step) {
	for part := range strings.FieldsFuncSeq(text, func(c rune) bool { return c == ';' }) {
		head, factors, _ := strings.Cut(part, ":")
		words := strings.Fields(head)
		s := step{stepOrder, integers(words[1:]...), integers(strings.Fields(factors)...)}
		for shapes[s.kind].name != words[0] {
			expect(int(s.kind) < len(shapes), "a step for "+words[0])
			s.kind++
		}
		steps = append(steps, s)
	}
	return steps
}

func formatPlan(steps []step) string {
	var text string
	for _, s := range steps {
		text += fmt.Sprint(shapes[s.kind].name, s.literals, ":", s.factors, ";")
	}
	return strings.NewReplacer("[", " ", "]", " ").Replace(text)
}

func encodePlan(steps []step) []byte {
	var e encoder
	list := func(entries []int, chain *int) {
		e.uvarint(len(entries))
		for _, v := range entries {
			e, *chain = binary.AppendVarint(e, int64(v)-int64(*chain)), v
		}
	}
	var literals, factors int
	for _, s := range steps {
		e = append(e, byte(s.kind))
		list(s.literals, &literals)
		list(s.factors, &factors)
	}
	return e
}
