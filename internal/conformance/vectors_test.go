package conformance

import (
	"bytes"
	"encoding/hex"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/internal/conformance/reference"
)

const folder = "../../testdata/vectors"

// A vector is a row of the index, with its files.
type vector struct {
	name, formulaName string
	formula, proof    []byte
	want              verdict
	rule              reference.Rule
}

func load(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func vectors(t *testing.T) (all []vector) {
	t.Helper()
	for _, row := range slices.Collect(strings.Lines(string(load(t, "index.tsv"))))[1:] {
		cells := strings.Split(row, "\t")
		if len(cells) != 7 {
			t.Fatalf("the index has the row %q", row)
		}
		v := vector{
			name: cells[0], formulaName: cells[1], proof: load(t, cells[0]),
			want: verdict{cells[2] == "verified", cells[3], cells[4]},
		}
		if v.formulaName != "-" {
			v.formula = load(t, v.formulaName)
		}
		if !v.want.verified {
			v.rule = reference.Rule(cells[5])
		}
		all = append(all, v)
	}
	return all
}

func TestVectors(t *testing.T) {
	for _, v := range vectors(t) {
		t.Run(v.name, func(t *testing.T) {
			if got := realVerdict(t, v.formula, v.proof); got != v.want {
				t.Errorf("the real checker says %v, want %v", got, v.want)
			}
			if got, rule := secondVerdict(t, v.formula, v.proof); got != v.want || rule != v.rule {
				t.Errorf("the second checker says %v at %q, want %v at %q", got, rule, v.want, v.rule)
			}
		})
	}
}

func TestTheSpecificationsExampleIsAVector(t *testing.T) {
	_, example, _ := strings.Cut(string(load(t, "../../docs/format.md")), "The content of the proof has")
	var want []byte
	for line := range strings.Lines(strings.Split(example, "```")[1]) {
		for word := range strings.FieldsSeq(line) {
			b, err := hex.DecodeString(word)
			if err != nil {
				break // the rest of the line is a remark
			}
			want = append(want, b...)
		}
	}
	got, err := zstd.DecodeTo(nil, load(t, "good/wmc.proof"))
	if err != nil || !bytes.Equal(got, want) {
		t.Errorf("the vector holds %x (%v), want %x", got, err, want)
	}
}

func TestEveryFileIsIndexed(t *testing.T) {
	indexed := map[string]bool{}
	for _, v := range vectors(t) {
		indexed[filepath.Join(folder, v.name)] = true
		indexed[filepath.Join(folder, v.formulaName)] = true
	}
	files, err := filepath.Glob(filepath.Join(folder, "*", "*"))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if !indexed[file] {
			t.Errorf("the index lacks %s", file)
		}
	}
}

// The rules are read from the second checker's source, so that a new one
// cannot be left off a list.
func TestEveryRuleHasABadVector(t *testing.T) {
	broken := map[reference.Rule]bool{}
	for _, v := range vectors(t) {
		broken[v.rule] = true
	}
	delete(broken, "")

	sources, err := filepath.Glob("reference/*.go")
	if err != nil {
		t.Fatal(err)
	}
	rules := 0
	for _, path := range sources {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if rule, ok := requiredRule(node); ok {
				rules++
				if !broken[rule] {
					t.Errorf("no vector breaks %s", rule)
				}
			}
		}
	}
	if rules != len(broken) {
		t.Errorf("the source has %d rules, and the vectors break %d", rules, len(broken))
	}
}

func requiredRule(node ast.Node) (reference.Rule, bool) {
	if call, ok := node.(*ast.CallExpr); ok {
		if method, ok := call.Fun.(*ast.SelectorExpr); ok && method.Sel.Name == "require" {
			return reference.Rule(strings.Trim(call.Args[1].(*ast.BasicLit).Value, `"`)), true
		}
	}
	return "", false
}

func TestGoodVectorsCoverEveryKind(t *testing.T) {
	used := map[string]bool{}
	for _, v := range vectors(t) {
		if !v.want.verified {
			continue
		}
		got, err := reference.Check(v.formula, v.proof)
		if err != nil || got.Statement == nil {
			t.Fatalf("%s is not verified", v.name)
		}
		for _, kind := range got.Uses {
			used[kind] = true
		}
	}
	for class, kinds := range map[string]string{
		"step": "order build gather join exists forall sum drop forget fix pure assume " +
			"define substitute discard hoist value refute witness lemma adopt erase insert strike resolve compute " +
			"unfold oppose conjoin instance conclude",
		"gate":    "Clauses Parity Product Xor Forall Restrict Sum WeightedSum",
		"message": "value merge slope curvature operand cofactor0 cofactor1 z-slope d-slope",
	} {
		for kind := range strings.FieldsSeq(kinds) {
			if !used[class+" "+kind] {
				t.Errorf("no good vector has the %s %s", class, kind)
			}
		}
	}
}
