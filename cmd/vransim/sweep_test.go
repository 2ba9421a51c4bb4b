package main

import (
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// sweepProcess is the program, which TestMain has put on the PATH, at a sweep of twelve short runs.
func sweepProcess(t *testing.T, dir string, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "vransim", append([]string{
		"sweep", "-o", dir, "--set", "run.period=6h", "--set", "run.slots_per_period=2", "--set", "channel.resolution=prb",
		"--set", "variant=[]", "--set", "sweep.seeds=4", "--set", "sweep.layout.isd_m=[60, 100, 140]",
	}, args...)...)
}

func finishSweep(t *testing.T, dir string, args ...string) {
	if output, err := sweepProcess(t, dir, args...).CombinedOutput(); err != nil {
		t.Errorf("%v: %s", err, output)
	}
}

// sweepTree returns all that is in a folder, hidden or empty.
func sweepTree(t *testing.T, dir string) map[string]string {
	found, tree := map[string]string{}, os.DirFS(dir)
	if err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		var content []byte
		if err == nil && !entry.IsDir() {
			content, err = fs.ReadFile(tree, name)
		}
		found[name] = string(content)
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return found
}

func TestDisturbedSweepsGiveTheSameBytes(t *testing.T) {
	undisturbed, began := t.TempDir(), time.Now()
	finishSweep(t, undisturbed)
	took, want := time.Since(began), sweepTree(t, undisturbed)
	compare := func(t *testing.T, dir string) {
		if got := sweepTree(t, dir); !maps.Equal(got, want) {
			maps.DeleteFunc(got, func(name, content string) bool { same, ok := want[name]; return ok && same == content })
			t.Errorf("files are missing, or these differ: %v", slices.Sorted(maps.Keys(got)))
		}
	}

	t.Run("killed", func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 3 {
			dir, killed := filepath.Join(t.TempDir(), "sweep"), 0
			// The moments grow later, until one process gets to its end.
			for latest := took / 8; ; latest += latest / 3 {
				process := sweepProcess(t, dir)
				if err := process.Start(); err != nil {
					t.Fatal(err)
				}
				timer := time.AfterFunc(time.Duration(random.Int64N(int64(latest))), func() { _ = process.Process.Kill() })
				err := process.Wait()
				if inTime := timer.Stop(); err == nil {
					break
				} else if inTime {
					t.Fatalf("resuming after %d kills: %v", killed, err)
				}
				killed++
			}
			t.Logf("killed %d times", killed)
			compare(t, dir)
		}
	})

	t.Run("each shard twice at once", func(t *testing.T) {
		dir, done := t.TempDir(), make(chan bool)
		shards := []string{"0/2", "0/2", "1/2", "1/2"}
		for _, shard := range shards {
			go func() { finishSweep(t, dir, "--shard", shard); done <- true }()
		}
		for range shards {
			<-done
		}
		compare(t, dir)
	})
}

func TestADamagedRunIsNotDone(t *testing.T) {
	dir := t.TempDir()
	finishSweep(t, dir)
	want := sweepTree(t, dir)
	summaries := must(fs.Glob(os.DirFS(dir), "runs/*/seed=2/summary.json"))
	for i, damage := range []string{"", `{"format": 1, "run_`, "{}"} {
		must(0, os.WriteFile(filepath.Join(dir, summaries[i]), []byte(damage), 0o666))
	}
	const advice = "seed 2: its summary.json is damaged; resume the sweep"
	if status := output(t, dir, "sweep", "status", "."); !regexp.MustCompile(`done +9\n`).MatchString(status) || strings.Count(status, advice) != 3 {
		t.Errorf("status:\n%s", status)
	}
	merged, err := exec.CommandContext(t.Context(), "vransim", "sweep", "merge", dir).CombinedOutput()
	if err != nil || !strings.Contains(string(merged), "Merged 9 of 12") || strings.Count(string(merged), advice) != 3 {
		t.Errorf("merge: %v\n%s", err, merged)
	}
	if finishSweep(t, dir); !maps.Equal(sweepTree(t, dir), want) {
		t.Error("resuming did not make the damaged runs again")
	}

	const newer = `{"format": 2}`
	must(0, os.WriteFile(filepath.Join(dir, summaries[0]), []byte(newer), 0o666))
	refusal, err := sweepProcess(t, dir).CombinedOutput()
	if err == nil || !strings.Contains(string(refusal), "use a newer vransim") || sweepTree(t, dir)[summaries[0]] != newer {
		t.Errorf("a summary of a newer format was taken for damage: %v\n%s", err, refusal)
	}
}

func TestUnversionedBuildsAreToldApart(t *testing.T) {
	dir, program := t.TempDir(), must(exec.LookPath("vransim"))
	finishSweep(t, dir, "--shard", "0/12")
	resumeWith := func(extraBytes string) (string, error) {
		other := sweepProcess(t, dir, "--shard", "0/12")
		other.Path = filepath.Join(t.TempDir(), filepath.Base(program))
		must(0, os.WriteFile(other.Path, append(must(os.ReadFile(program)), extraBytes...), 0o777))
		printed, err := other.CombinedOutput()
		return string(printed), err
	}
	if printed, err := resumeWith(""); err != nil || !strings.Contains(printed, "1 from before") {
		t.Errorf("the same build at another path: %v\n%s", err, printed)
	}
	if printed, err := resumeWith("other"); err == nil || !regexp.MustCompile(`was version \S+ \(build \w+\) and is now`).MatchString(printed) {
		t.Errorf("another build: %v\n%s", err, printed)
	}
}
