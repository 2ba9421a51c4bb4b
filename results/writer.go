package results

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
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

// Create starts a run in dir, which it makes if need be. Without force, a finished run there is bad
// input. The header's slices must not change afterwards. Call Finish or Abort at the end.
func Create(dir string, header Header, force bool) (*Writer, error) {
	if err := cmp.Or(header.check(), checkIsFolder(dir), checkReplaceable(dir, header.Scenario, force)); err != nil {
		return nil, err
	}
	stage, err := disk.NewStage(dir, summaryFile)
	if err != nil {
		return nil, err
	}
	w := &Writer{dir: dir, header: header, stage: stage, parts: make([]EnergyParts, len(header.Variants))}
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

// Finish completes the traces, draws the report if asked, and moves everything into the folder,
// summary.json last. The summary's variants are the header's, in order; ReadSummary returns it with
// its derived figures. If Finish fails, it aborts.
func (w *Writer) Finish(summary Summary, report bool) error {
	if w.closed {
		return errors.New("results: the run is already finished or aborted")
	}
	defer w.Abort()
	if !slices.Equal(summary.variantNames(), w.header.Variants) {
		return fmt.Errorf("results: the summary has the variants %q, and the header %q", summary.variantNames(), w.header.Variants)
	}
	summary = summary.derived(w.parts)
	encoded, err := summary.encode()
	if err != nil {
		return err
	}
	err = w.completeStage(summary, report)
	if err == nil && !w.rivalFinished() {
		if err = w.stage.Publish(encoded, append(reportFiles(w.dir), slotsFile)); err == nil {
			return nil
		}
	}
	if w.rivalFinished() {
		return w.yieldToRival(encoded)
	}
	return cmp.Or(err, fmt.Errorf("another process changed %s while this run wrote there; run it again", w.dir))
}

func (w *Writer) completeStage(summary Summary, report bool) error {
	if err := w.Err(); err != nil {
		return err
	}
	for _, trace := range w.traces {
		if err := trace.Commit(); err != nil {
			return err
		}
	}
	if err := disk.WriteFile(filepath.Join(w.stage.Dir, scenarioFile), w.header.Scenario); err != nil || !report {
		return err
	}
	return drawReport(context.Background(), w.stage.Dir, summary)
}

// rivalFinished reports whether another process has finished a run in the folder since Create.
func (w *Writer) rivalFinished() bool {
	return w.stage.Overtaken() || !w.replacing && disk.Exists(filepath.Join(w.dir, summaryFile))
}

// yieldToRival succeeds if the rival's run is this very one, as when a batch job is started twice.
func (w *Writer) yieldToRival(summary []byte) error {
	if theirs, err := os.ReadFile(filepath.Join(w.dir, summaryFile)); err == nil && bytes.Equal(theirs, summary) {
		return nil
	}
	return fault.BadInputf("another run finished in %s while this one ran, and was kept; give each run its own folder", w.dir)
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
