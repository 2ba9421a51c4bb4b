package results

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// lacking ends a test that needs another program.
func lacking(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI must provide %s", what)
	}
	t.Skipf("needs %s", what)
}

func TestPythonOpensTheFiles(t *testing.T) {
	const probe = "import importlib.util as u; assert all(map(u.find_spec, ['pandas', 'polars', 'pyarrow']))"
	if exec.Command("python3", "-c", probe).Run() != nil {
		lacking(t, "python3 on PATH with pandas, polars and pyarrow")
	}
	root := t.TempDir()
	for name, w := range map[string]town{
		"batches": {rus: 9, ues: 200, periods: 96, variants: []string{"=1+1", "naïve, \"on\""}, slots: true},
		"no-ues":  {rus: 1, periods: 2, variants: []string{"base"}, slots: true},
	} {
		w.write(t, filepath.Join(root, name), false, false)
	}
	check(t, WriteTable(filepath.Join(root, "mixed.arrow"), mixedTable()))
	for _, format := range []string{"csv", "parquet"} {
		must(Export(t.Context(), root, ExportOptions{Format: format}))
	}
	if out, err := exec.Command("python3", filepath.Join("testdata", "open_traces.py"), root).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}
