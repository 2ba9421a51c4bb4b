package results

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"example.org/vransim.git/results/internal/arrowfile"
	"example.org/vransim.git/results/internal/convert"
)

// readEveryCell does to a file what export does, short of the disk.
func readEveryCell(path string) error {
	in, err := arrowfile.Open(path)
	if err != nil {
		return err
	}
	defer in.Close()
	sink, err := convert.NewCSV(io.Discard, in.Schema())
	if err != nil {
		return err
	}
	return in.Each(func(batch *arrowfile.Batch) error { return sink.Write(batch.Record) })
}

// A wrong byte may go unnoticed, as in a description, but must never crash the program.
func TestAnyDamagedByteIsReadOrIsBadInput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.arrow")
	null := []bool{false, true, false}
	if err := WriteTable(path, Table{Metadata: map[string]string{"key": "value"}, Columns: []Column{
		{Name: "x", Unit: "m", Values: []float64{1, 2, 3}, Null: null},
		{Name: "name", Values: []string{"a", "b", "c"}, Null: null},
		{Name: "on", Values: []bool{true, false, true}},
	}}); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	smallTown().write(t, dir, false, false)
	for _, path := range []string{path, filepath.Join(dir, sitesFile)} {
		whole, file := must(os.ReadFile(path)), must(os.OpenFile(path, os.O_WRONLY, 0))
		refused := 0
		for at, sound := range whole {
			for _, wrong := range []byte{0x7f, 0xff} {
				must(file.WriteAt([]byte{wrong}, int64(at)))
				err := readEveryCell(path)
				var marked interface{ BadInput() bool }
				if errors.As(err, &marked) {
					refused++
				} else if err != nil {
					t.Fatalf("%s with %#x at byte %d: %v, want bad input", filepath.Base(path), wrong, at, err)
				}
			}
			must(file.WriteAt([]byte{sound}, int64(at)))
		}
		if err := errors.Join(file.Close(), readEveryCell(path)); err != nil || refused < len(whole)/10 {
			t.Errorf("%s: %d damages of %d refused; restored, it gives %v", filepath.Base(path), refused, 2*len(whole), err)
		}
	}
}
