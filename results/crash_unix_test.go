//go:build unix

package results

import (
	"bufio"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const childDirVariable = "RESULTS_TEST_CHILD_DIR"

// child runs the calling test again in a process of its own.
func child(t *testing.T, dir string) *exec.Cmd {
	command := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	command.Env = append(os.Environ(), childDirVariable+"="+dir)
	return command
}

func TestAKillNeverLeavesAMixThatLooksFinished(t *testing.T) {
	towns := []town{{rus: 2, ues: 1, periods: 3, variants: []string{"a"}, slots: true}, {rus: 3, ues: 2, periods: 2, variants: []string{"b"}}}
	if dir := os.Getenv(childDirVariable); dir != "" {
		fmt.Println("started")
		for i := range 10_000 {
			towns[i%2].write(t, dir, true, false)
		}
		return
	}
	var whole []map[string]string
	for _, w := range towns {
		dir := t.TempDir()
		w.write(t, dir, false, false)
		whole = append(whole, contents(t, dir))
	}
	dir := t.TempDir()
	towns[0].write(t, dir, false, false)
	for i := range 30 {
		command := child(t, dir)
		output := must(command.StdoutPipe())
		check(t, command.Start())
		must(bufio.NewReader(output).ReadString('\n'))
		time.Sleep(time.Duration(i) * 700 * time.Microsecond)
		check(t, command.Process.Kill())
		_ = command.Wait() // it reports the kill

		visible := contents(t, dir)
		maps.DeleteFunc(visible, func(name, _ string) bool { return strings.HasPrefix(name, ".") })
		if _, finished := visible[summaryFile]; finished && !maps.Equal(visible, whole[0]) && !maps.Equal(visible, whole[1]) {
			t.Fatalf("kill %d left a summary beside another run's files", i)
		}
		for name, text := range visible {
			if text != whole[0][name] && text != whole[1][name] {
				t.Fatalf("kill %d left a torn %s", i, name)
			}
		}
	}
	towns[1].write(t, dir, true, false)
	wantContents(t, dir, whole[1])
}

// A limit on the size of files fails a write as a full disk does.
func TestAFullDiskHarmsNoEarlierRun(t *testing.T) {
	if dir := os.Getenv(childDirVariable); dir != "" {
		check(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 100_000, Max: 100_000}))
		for where, w := range map[string]town{throughputFile: {rus: 2, ues: 500, periods: 96, variants: []string{"base"}}, reportFile: smallTown()} {
			out := must(Create(dir, w.header(), CreateOptions{Force: true, Report: true}))
			summary := w.record(out)
			if early := out.Err() != nil; early != (where == throughputFile) {
				t.Errorf("%s: before Finish, Err is %v", where, out.Err())
			}
			if err := out.Finish(t.Context(), summary); !errors.Is(err, syscall.EFBIG) || !strings.Contains(err.Error(), dir+"/"+where) {
				t.Errorf("got %v; want a failed write of %s", err, where)
			}
		}
		return
	}
	dir := t.TempDir()
	town{rus: 1, ues: 1, periods: 2, variants: []string{"old"}}.write(t, dir, false, true)
	before := contents(t, dir)
	if output, err := child(t, dir).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	aside, unreported := filepath.Join(dir, asideFolder), t.TempDir()
	smallTown().write(t, unreported, false, false)
	wantContents(t, aside, contents(t, unreported))
	check(t, os.RemoveAll(aside))
	wantContents(t, dir, before)
}
