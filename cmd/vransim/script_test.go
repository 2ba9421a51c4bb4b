package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// repositoryRoot is relative to this package's folder, where its tests run.
const repositoryRoot = "../.."

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"vransim": main})
}

// TestScripts runs each testdata/script/NAME.txtar as the subtest NAME. Beyond what testscript
// offers, a script has:
//
//	$REPO                       the root of the repository
//	$SHARED                     the folder of other people's data beside it
//	[shared]                    whether that folder exists; under CI=true it must
//	exitcode N PROGRAM ARGS...  exec, which succeeds only if the exit code is N
func TestScripts(t *testing.T) {
	scripts, err := filepath.Glob(filepath.Join("testdata", "script", "*.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	if len(scripts) == 0 {
		t.Skip("no scripts in testdata/script")
	}
	repo, err := filepath.Abs(repositoryRoot)
	if err != nil {
		t.Fatal(err)
	}
	shared := filepath.Join(filepath.Dir(repo), "shared")
	testscript.Run(t, testscript.Params{
		Files: scripts,
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPO", repo)
			env.Setenv("SHARED", shared)
			return nil
		},
		Condition: func(name string) (bool, error) {
			if name != "shared" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			_, err := os.Stat(shared)
			if err != nil && os.Getenv("CI") == "true" {
				return false, fmt.Errorf("CI needs the shared data: %w", err)
			}
			return err == nil, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exitcode": assertExitCode},
	})
}

func assertExitCode(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exitcode N PROGRAM [ARGS...]")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)

	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit code %d, want %d", got, want)
	}
}
