// Package vectortest reads known answers for tests.
package vectortest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

// Dir returns the folder that VRANSIM_VECTORS names, or else the package's testdata. Tests run in
// their package's folder, so a relative name is taken from the module's root.
func Dir() string {
	dir := os.Getenv("VRANSIM_VECTORS")
	if dir == "" {
		return "testdata"
	}
	if filepath.IsAbs(dir) {
		return dir
	}
	for root, _ := os.Getwd(); root != filepath.Dir(root); root = filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			return filepath.Join(root, dir)
		}
	}
	return dir
}

// Read returns the cases of a JSON file, which is a list or an object with a list "cases".
// It fails the test if there are none.
func Read[Case any](t *testing.T, dir, name string) []Case {
	t.Helper()
	path := filepath.Join(dir, name)
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var wrapper struct{ Cases json.RawMessage }
	if json.Unmarshal(data, &wrapper) == nil {
		data = wrapper.Cases
	}
	var cases []Case
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatalf("%s: want a list of cases, found %d (error: %v)", path, len(cases), err)
	}
	return cases
}
