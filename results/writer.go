package results

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"example.org/vransim.git/results/internal/arrowfile"
	"example.org/vransim.git/results/internal/disk"
	"example.org/vransim.git/results/internal/fault"
)

// Writer streams one run to its folder, from one goroutine. Until Finish succeeds the files lie in
// a hidden folder inside it, and an earlier run there is untouched.
type Writer struct {
	dir    string
	header Header
	report bool
	stage  *disk.Stage
	parts  []EnergyParts // by variant
	err    error
	closed bool
	// replacing is whether the folder held a finished run at Create.
	replacing bool

	traces     []trace
	power      *arrowfile.Writer[PowerRow]
	throughput *arrowfile.Writer[ThroughputRow]
	vdu        *arrowfile.Writer[VDURow]
	slots      *arrowfile.Writer[SlotRow] // nil unless Header.Slots
}

type trace interface {
	Err() error
	Commit() error
	Discard()
}

// CreateOptions say how a run is written.
type CreateOptions struct {
	Force  bool // replace a finished run in the folder; without it, one is bad input
	Report bool // have Finish draw report.html and its figures
}

// Create starts a run in dir, which it makes if need be. The header's slices must not change
// afterwards. Call Finish or Abort at the end.
func Create(dir string, header Header, options CreateOptions) (*Writer, error) {
	if err := cmp.Or(header.check(), checkIsFolder(dir), checkReplaceable(dir, header.Scenario, options.Force)); err != nil {
		return nil, err
	}
	stage, err := disk.NewStage(dir, summaryFile)
	if err != nil {
		return nil, err
	}
	w := &Writer{dir: dir, header: header, report: options.Report, stage: stage, parts: make([]EnergyParts, len(header.Variants))}
	w.replacing = disk.Exists(filepath.Join(dir, summaryFile))
	w.power = openTrace(w, powerFile, powerColumns)
	w.throughput = openTrace(w, throughputFile, throughputColumns)
	w.vdu = openTrace(w, vduFile, vduColumns)
	if header.Slots {
		w.slots = openTrace(w, slotsFile, slotColumns)
	}
	sites := openTrace(w, sitesFile, siteColumns)
	if w.err != nil {
		w.Abort()
		return nil, w.err
	}
	for _, site := range header.Sites {
		sites.Append(site)
	}
	return w, nil
}

func openTrace[R any](w *Writer, name string, columns func(*Header) []arrowfile.Column[R]) *arrowfile.Writer[R] {
	file, err := arrowfile.Create(filepath.Join(w.stage.Dir, name), columns(&w.header), formatMetadata())
	if err != nil {
		w.err = cmp.Or(w.err, err)
		return nil
	}
	w.traces = append(w.traces, file)
	return file
}

func formatMetadata() map[string]string { return map[string]string{"format": strconv.Itoa(Format)} }

func (h *Header) check() error {
	for _, site := range h.Sites {
		if site.Entity < 0 || site.Entity >= len(h.Entities) || h.Entities[site.Entity].Kind != KindRU {
			return fmt.Errorf("results: a site's entity %d is not an RU of the header", site.Entity)
		}
	}
	return cmp.Or(
		checkDistinct("variants", h.Variants),
		checkDistinct("of the sites, vDUs, switches and links", h.entityNames()),
		checkDistinct("people", h.UEs))
}

func checkDistinct(what string, names []string) error {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		name = arrowfile.ValidText(name)
		if seen[name] {
			return fault.BadInputf("two %s are named %q, so the traces could not tell them apart; rename one", what, name)
		}
		seen[name] = true
	}
	return nil
}

// checkIsFolder finds a file on the way to dir, which is a mistake in the name and not a failing disk.
func checkIsFolder(dir string) error {
	for path := dir; path != filepath.Dir(path); path = filepath.Dir(path) {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return fault.BadInputf("%s is a file; name a folder to write in", path)
		}
	}
	return nil
}

func checkReplaceable(dir string, scenario []byte, force bool) error {
	switch {
	case force:
		return nil
	case disk.Exists(filepath.Join(dir, summaryFile)):
		return fault.BadInputf("%s already holds a finished run; choose another folder, or add --force to replace it", dir)
	case disk.Exists(filepath.Join(dir, powerFile)):
		return nil // what is there is left from an unfinished run
	}
	for _, name := range []string{scenarioFile, reportFile} {
		path := filepath.Join(dir, name)
		if old, err := os.ReadFile(path); err == nil && !bytes.Equal(old, scenario) {
			return fault.BadInputf("%s is not from a run, and this one would replace it; choose another folder, or add --force", path)
		}
	}
	return nil
}

// Power adds a row to power.arrow.
func (w *Writer) Power(row PowerRow) {
	if uint(row.Variant) >= uint(len(w.parts)) || uint(row.Entity) >= uint(len(w.header.Entities)) {
		w.err = cmp.Or(w.err, fmt.Errorf("results: a power row's variant %d or entity %d is not in the header", row.Variant, row.Entity))
		return
	}
	w.parts[row.Variant].add(w.header.Entities[row.Entity].Kind, &row)
	w.power.Append(row)
}

// Throughput adds a row to throughput.arrow.
func (w *Writer) Throughput(row ThroughputRow) { w.throughput.Append(row) }

// VDU adds a row to vdu_throughput.arrow.
func (w *Writer) VDU(row VDURow) { w.vdu.Append(row) }

// Slot adds a row to slots.arrow, or does nothing if the header did not ask for that file.
func (w *Writer) Slot(row SlotRow) {
	if w.slots != nil {
		w.slots.Append(row)
	}
}

// Err returns the first failure so far, such as a full disk. Later rows are lost and Finish will
// fail, so a long run should ask now and then.
func (w *Writer) Err() error {
	for _, trace := range w.traces {
		w.err = cmp.Or(w.err, trace.Err())
	}
	return w.err
}

// Abort removes what this run has written. It does nothing after Finish, so it can be deferred.
func (w *Writer) Abort() {
	if w.closed {
		return
	}
	w.closed = true
	for _, trace := range w.traces {
		trace.Discard()
	}
	w.stage.Discard()
}
