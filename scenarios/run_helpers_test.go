package scenarios_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"example.org/vransim.git/results"
	"example.org/vransim.git/scenarios"
)

// finished is a run and its folder.
type finished struct {
	results.Summary
	dir string
}

// runScenario runs a built-in or a file without its report.
func runScenario(t testing.TB, name string, workers int, set ...string) finished {
	t.Helper()
	scenario, err := scenarios.Load(name, scenarios.LoadOptions{Set: append([]string{"output.report=false"}, set...)})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	summary, err := scenario.Run(t.Context(), dir, scenarios.RunOptions{Workers: workers})
	if err != nil {
		t.Fatalf("%v\nwith %q", err, set)
	}
	return finished{summary, dir}
}

// trace is a trace's columns by name.
type trace struct{ results.Table }

func (f finished) trace(t testing.TB, name string) trace {
	t.Helper()
	table, err := results.ReadTable(filepath.Join(f.dir, name+".arrow"))
	if err != nil {
		t.Fatal(err)
	}
	return trace{table}
}

func (t trace) numbers(name string) []float64 { return t.Column(name).Values.([]float64) }
func (t trace) texts(name string) []string    { return t.Column(name).Values.([]string) }

// sum adds up a column over the rows of a variant.
func (t trace) sum(variant, column string) (sum float64) {
	for i, name := range t.texts("variant") {
		if name == variant {
			sum += t.numbers(column)[i]
		}
	}
	return sum
}

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

func writeInput(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}
