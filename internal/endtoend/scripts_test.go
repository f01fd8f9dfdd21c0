package endtoend_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func (bin commands) testScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			folder, err := filepath.Abs(root)
			if err != nil {
				return err
			}
			env.Setenv("ROOT", folder)
			env.Setenv("PATH", string(bin)+string(filepath.ListSeparator)+env.Getenv("PATH"))
			return os.WriteFile(filepath.Join(env.WorkDir, "hard.cnf"), []byte(hardFormula()), 0o666)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "poke": poke},
	})
}

// hardFormula is a random 3-CNF whose models no known method counts.
func hardFormula() string {
	const variables, clauses = 600, 1500
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	fmt.Fprintln(&text, "p cnf", variables, clauses)
	for range clauses {
		for range 3 {
			fmt.Fprint(&text, (1+random.IntN(variables))*(1-2*random.IntN(2)), " ")
		}
		fmt.Fprintln(&text, 0)
	}
	return text.String()
}

// exits STATUS COMMAND ARGS... runs a command that must end with that status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d", status)
	}
}

// poke PROOF COPY OFFSET BYTE changes one byte of a proof's content, and keeps
// the checksum right.
func poke(ts *testscript.TestScript, _ bool, args []string) {
	var offset, value int
	_, err := fmt.Sscan(args[2]+" "+args[3], &offset, &value)
	ts.Check(err)
	content, pack, err := unpack(ts.MkAbs(args[0]))
	ts.Check(err)
	content[offset] = byte(value)
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), pack(content), 0o666))
}
