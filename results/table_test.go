package results

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"
)

func mixedTable() Table {
	return Table{Metadata: map[string]string{"format": "1", "study": "x"}, Columns: []Column{
		{Name: "layout.isd_m", Unit: "m", Description: "Spacing", Values: []float64{-1.5, math.NaN(), 1e-300, 3}, Null: []bool{false, true, false, false}},
		{Name: "seed", Values: []int64{math.MinInt64, 0, -7, 1}, Null: []bool{false, true, false, false}},
		{Name: "@name", Values: []string{"=1+1", "-12", " +a,\"b\"\nc", ""}},
		{Name: "on", Values: []bool{true, false, false, true}, Null: []bool{false, false, true, false}},
	}}
}

func TestTableRoundTrip(t *testing.T) {
	for _, table := range []Table{mixedTable(), {Metadata: formatMetadata(), Columns: []Column{{Name: "none", Values: []string{}}}}} {
		path := filepath.Join(t.TempDir(), "table.arrow")
		check(t, WriteTable(path, table))
		if got, want := fmt.Sprintf("%#v", must(ReadTable(path))), fmt.Sprintf("%#v", table); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestMisshapenTablesAreRefused(t *testing.T) {
	for name, second := range map[string]Column{
		"type": {Name: "b", Values: []int{1}}, "length": {Name: "b", Values: []int64{}},
		"name": {Name: "a", Values: []int64{1}}, "nulls": {Name: "b", Values: []int64{1}, Null: []bool{}},
	} {
		dir := t.TempDir()
		if WriteTable(filepath.Join(dir, "t.arrow"), Table{Columns: []Column{{Name: "a", Values: []int64{1}}, second}}) == nil {
			t.Errorf("%s: no error", name)
		}
		wantContents(t, dir, nil)
	}
}

func TestACutFileIsBadInput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.arrow")
	check(t, WriteTable(path, mixedTable()))
	whole := must(os.ReadFile(path))
	for size := 0; size < len(whole); size += 37 {
		put(t, path, string(whole[:size]))
		_, err := ReadTable(path)
		wantBadInput(t, err, "not a whole Arrow file")
	}
}
