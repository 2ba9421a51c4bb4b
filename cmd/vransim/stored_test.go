package main

import (
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"example.org/vransim.git/results"
)

// storedDir holds files of format 1, which every later version must read. A new format gets examples of
// its own beside them.
const storedDir = "testdata/stored"

var updateStored = flag.Bool("update-stored", false, "make the examples in "+storedDir+" anew; never after their format is released")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// output runs the program, which TestMain has put on the PATH, in a folder.
func output(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	process := exec.CommandContext(t.Context(), "vransim", args...)
	process.Dir, process.Stderr = dir, &stderr
	stdout, err := process.Output()
	if err != nil {
		t.Fatalf("vransim %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return string(stdout)
}

// writeExampleRuns writes the folders sampled, slot and sweep. They use built-in inputs alone, since a run
// records the absolute path of any other.
func writeExampleRuns(t *testing.T, dir string) {
	const noon = " --set run.start=12h --set run.duration=2h --set run.period=1h --set run.slots_per_period=2"
	const twoVariants = ` --set variant=[{name="aware"},{name="awake",control.policy="always_on"}]`
	for _, line := range []string{
		"run paper -o sampled" + noon + twoVariants,
		"run paper -o slot --set run.fidelity=slot --set run.start=12h --set run.duration=20ms --set run.period=10ms --set traffic.peak_mbps=100" + twoVariants,
		"sweep paper -o sweep --set output.slots=false --set sweep.seeds=2 --set sweep.layout.isd_m=[100,200]" + noon + twoVariants,
	} {
		output(t, dir, strings.Fields(line+" --set output.report=false --quiet")...)
	}
}

func TestStoredExamples(t *testing.T) {
	if *updateStored {
		storeExamples(t)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(storedDir)); err != nil {
		t.Fatal(err)
	}
	t.Run("no absolute path", func(t *testing.T) {
		absolute := regexp.MustCompile(`["'](/|[A-Z]:\\+)\w+[/\\]\w+`)
		for name, content := range sweepTree(t, storedDir) {
			if path := absolute.FindString(content); path != "" {
				t.Errorf("%s holds the path %s", name, path)
			}
		}
	})
	t.Run("scenario and calibration", func(t *testing.T) { checkStoredScenario(t, dir) })
	t.Run("sampled run", func(t *testing.T) { checkStoredRun(t, filepath.Join(dir, "sampled")) })
	t.Run("slot run", func(t *testing.T) { checkStoredRun(t, filepath.Join(dir, "slot")) })
	t.Run("sweep", func(t *testing.T) { checkStoredSweep(t, filepath.Join(dir, "sweep")) })
}

func storeExamples(t *testing.T) {
	remove := func(names ...string) {
		for _, name := range names {
			if err := os.RemoveAll(filepath.Join(storedDir, name)); err != nil {
				t.Fatal(err)
			}
		}
	}
	remove("sampled", "slot", "sweep", "calibration.toml")
	writeExampleRuns(t, storedDir)
	remove("sweep/report.html", "sweep/figures")
	output(t, storedDir, strings.Fields(
		"calibrate -o calibration.toml --mcs 4 --rank 1 --prbs 24 --arrays 1x1x2 --draws 20 --margin-draws 50 --curve-errors 10")...)
}

func checkStoredScenario(t *testing.T, dir string) {
	output(t, dir, "check", "scenario.toml")
	output(t, dir, "run", "scenario.toml", "-o", "new")
	run := filepath.Join(dir, "new")

	written := readTOML(filepath.Join(dir, "scenario.toml"))
	delete(written, "extends")
	for table, key := range map[string]string{"layout": "sites", "traffic": "profile", "link": "calibration"} {
		delete(written[table].(map[string]any), key) // paths are resolved; what the files hold is checked below
	}
	wantWithin(t, "scenario.toml", written, readTOML(filepath.Join(run, "scenario.toml")))

	output(t, run, "export", ".")
	wantWithin(t, "sites", []any{"0.0", "100.0", "50.0"}, readColumns(filepath.Join(run, "sites.csv"))["x_m"])
	const demandBits = 0.5 * 10e6 * 2 * 3600 // the curve's load, of the peak, for two hours
	if got := must(results.ReadSummary(run)).Variants[0].DemandBits; math.Abs(got/demandBits-1) > 1e-6 {
		t.Errorf("the demand is %g bits, want %g", got, demandBits)
	}

	point := readTOML(filepath.Join(dir, "calibration.toml"))["point"].([]map[string]any)[0]
	aimDB := number(point["threshold_db"]) + number(point["margin_db"])
	slots := readColumns(filepath.Join(run, "slots.csv"))
	if len(slots["mcs"]) == 0 {
		t.Error("no slot was scheduled")
	}
	for i, mcs := range slots["mcs"] {
		if snrDB := number(slots["effective_snr_db"][i]); number(mcs) != number(point["mcs"]) || math.Abs(snrDB-aimDB) > 0.01 {
			t.Errorf("a slot has MCS %v at %g dB, but the calibration has only MCS %v at %g dB", mcs, snrDB, point["mcs"], aimDB)
		}
	}
}

func checkStoredRun(t *testing.T, dir string) {
	summary := must(results.ReadSummary(dir))
	var stored, loaded any
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join(dir, "summary.json"))), &stored))
	must(0, json.Unmarshal(must(json.Marshal(summary)), &loaded))
	wantWithin(t, "summary.json", stored, loaded)

	again := t.TempDir()
	output(t, dir, "run", "scenario.toml", "-o", again)
	wantWithin(t, "scenario.toml", readTOML(filepath.Join(dir, "scenario.toml")), readTOML(filepath.Join(again, "scenario.toml")))

	traces := len(must(fs.Glob(os.DirFS(dir), "*.arrow")))
	for _, format := range []string{"csv", "parquet"} {
		output(t, dir, "export", ".", "--format", format)
		if got := len(must(fs.Glob(os.DirFS(dir), "*."+format))); got != traces {
			t.Errorf("%d traces gave %d %s files", traces, got, format)
		}
	}
	output(t, dir, "report", ".")
	page := string(must(os.ReadFile(filepath.Join(dir, "report.html"))))

	for _, variant := range summary.Variants {
		if !strings.Contains(page, variant.Name) || !strings.Contains(page, "<svg") {
			t.Errorf("the report does not draw the variant %s", variant.Name)
		}
		for _, total := range []struct {
			file, column string
			want         float64
		}{{"power.csv", "energy_j", variant.EnergyJ}, {"throughput.csv", "delivered_bits", variant.DeliveredBits}} {
			columns, sum := readColumns(filepath.Join(dir, total.file)), 0.0
			for i, name := range columns["variant"] {
				if name == variant.Name {
					sum += number(columns[total.column][i])
				}
			}
			if !(math.Abs(sum/total.want-1) < 1e-9) {
				t.Errorf("%s of %s adds up to %g, but the summary has %g", total.column, variant.Name, sum, total.want)
			}
		}
	}
}

func checkStoredSweep(t *testing.T, dir string) {
	if status := output(t, dir, "sweep", "status", "."); !regexp.MustCompile(`done +4\n(.*\n)*to do +0`).MatchString(status) {
		t.Errorf("want all 4 runs done, got:\n%s", status)
	}
	output(t, dir, "export", ".", "-o", "../stored tables")
	must(0, os.Remove(filepath.Join(dir, "runs.arrow")))
	output(t, dir, "sweep", "merge", ".")
	output(t, dir, "export", "runs.arrow")

	stored, merged := readColumns(filepath.Join(dir, "../stored tables/runs.csv")), readColumns(filepath.Join(dir, "runs.csv"))
	if rows := len(stored["energy_j"]); rows != 8 {
		t.Errorf("the table has %d rows, want 2 points × 2 seeds × 2 variants", rows)
	}
	for name, cells := range stored {
		wantWithin(t, "runs.arrow: "+name, cells, merged[name])
	}
	if page := string(must(os.ReadFile(filepath.Join(dir, "report.html")))); !strings.Contains(page, "layout.isd_m") {
		t.Error("the report does not name the swept key")
	}
	output(t, dir, "report", stored["folder"][0].(string))
}

// wantWithin checks that got has all that want has. Its tables may have more keys.
func wantWithin(t *testing.T, place string, want, got any) {
	t.Helper()
	switch want := want.(type) {
	case map[string]any:
		table, _ := got.(map[string]any)
		for key, value := range want {
			wantWithin(t, place+": "+key, value, table[key])
		}
	case []map[string]any:
		wantEachWithin(t, place, want, got)
	case []any:
		wantEachWithin(t, place, want, got)
	default:
		if want != got {
			t.Errorf("%s is %#v, want %#v", place, got, want)
		}
	}
}

func wantEachWithin[T any](t *testing.T, place string, want []T, got any) {
	t.Helper()
	list, ok := got.([]T)
	if !ok || len(list) != len(want) {
		t.Errorf("%s is %v, want %v", place, got, want)
		return
	}
	for i := range want {
		wantWithin(t, fmt.Sprintf("%s[%d]", place, i), want[i], list[i])
	}
}

func readTOML(path string) (tree map[string]any) {
	must(toml.DecodeFile(path, &tree))
	return tree
}

// readColumns returns the cells of a CSV file, as strings, by their column's name.
func readColumns(path string) map[string][]any {
	rows := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(path))))).ReadAll())
	columns := map[string][]any{}
	for _, row := range rows[1:] {
		for i, cell := range row {
			columns[rows[0][i]] = append(columns[rows[0][i]], cell)
		}
	}
	return columns
}

func number(value any) float64 { return must(strconv.ParseFloat(fmt.Sprint(value), 64)) }
