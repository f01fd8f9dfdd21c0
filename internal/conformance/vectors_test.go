package conformance

import (
	"bytes"
	"encoding/hex"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/sumcert/sumcert/engine/checker"
	"github.com/sumcert/sumcert/format/proof"
)

const folder = "../../testdata/vectors"

// A vector is a row of the index, with its files.
type vector struct {
	name, formulaName string
	formula, proof    []byte
	want              verdict
	rule              string // that a bad proof breaks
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
			v.rule = cells[5]
		}
		all = append(all, v)
	}
	return all
}

func TestVectors(t *testing.T) {
	for _, v := range vectors(t) {
		t.Run(v.name, func(t *testing.T) {
			if got := checkVerdict(t, v.formula, v.proof); got != v.want {
				t.Errorf("check says %v, want %v", got, v.want)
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

// The rules are read from the writer's source, so that a new one cannot be left off a list.
func TestEveryRuleHasABadVector(t *testing.T) {
	broken := map[string]bool{}
	for _, v := range vectors(t) {
		broken[v.rule] = true
	}
	sources, err := filepath.Glob("writer/*.go")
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
	if rules == 0 {
		t.Error("the writer has no rule")
	}
}

func requiredRule(node ast.Node) (string, bool) {
	if call, ok := node.(*ast.CallExpr); ok {
		if method, ok := call.Fun.(*ast.SelectorExpr); ok && method.Sel.Name == "require" {
			return strings.Trim(call.Args[1].(*ast.BasicLit).Value, `"`), true
		}
	}
	return "", false
}

func TestGoodVectorsHaveEveryKindOfStep(t *testing.T) {
	used := map[string]int{}
	for _, v := range vectors(t) {
		if !v.want.verified {
			continue
		}
		r, err := proof.NewReader(bytes.NewReader(v.proof))
		if err != nil {
			t.Fatal(err)
		}
		maps.Copy(used, checker.StepBytes(nil, r.Header()))
		r.Close()
	}
	for kind := range strings.FieldsSeq(stepKinds) {
		if used[kind] == 0 {
			t.Errorf("no good vector has the step %s", kind)
		}
	}
}
