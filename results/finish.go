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

	"example.org/vransim.git/results/figure"
	"example.org/vransim.git/results/internal/disk"
	"example.org/vransim.git/results/internal/fault"
)

// ErrNoReport is wrapped by the error of a run that was written whole but for its report.
var ErrNoReport = errors.New("the report could not be drawn")

// asideFolder takes a run without its report, where it would have replaced a finished one.
const asideFolder = "without-report"

// Finish completes the traces, draws the report if asked, and moves everything into the folder,
// summary.json last. The summary's variants are the header's, in order; ReadSummary returns it with
// its derived figures.
//
// If the report fails, or ctx ends while it is drawn, the rest is kept and the error wraps
// ErrNoReport. Any other failure aborts. No failure harms an earlier run.
func (w *Writer) Finish(ctx context.Context, summary Summary) error {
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
	var reportErr error
	if err = w.completeTraces(); err == nil && w.report {
		reportErr = stageReport(ctx, w.stage.Dir, summary)
	}
	if err == nil && !w.rivalFinished() {
		dir, kept := w.dir, "The traces and the summary are whole"
		if reportErr != nil && w.replacing {
			dir, err = w.stage.PublishAside(encoded, asideFolder)
			kept = "The earlier run is untouched, and this one's traces and summary are whole"
		} else {
			err = w.stage.Publish(encoded, append(reportFiles(w.dir), slotsFile))
		}
		switch {
		case err == nil && reportErr != nil:
			return fmt.Errorf("%w: %w\n%s in %s; `vransim report` on that folder tries again", ErrNoReport, reportErr, kept, dir)
		case err == nil:
			return nil
		}
	}
	if w.rivalFinished() {
		return w.yieldToRival(encoded)
	}
	return cmp.Or(err, fmt.Errorf("another process changed %s while this run wrote there; run it again", w.dir))
}

func (w *Writer) completeTraces() error {
	if err := w.Err(); err != nil {
		return err
	}
	for _, trace := range w.traces {
		if err := trace.Commit(); err != nil {
			return err
		}
	}
	return disk.WriteFile(filepath.Join(w.stage.Dir, scenarioFile), w.header.Scenario)
}

// stageReport draws the whole report or leaves none of it. Not even a panic may cost the run.
func stageReport(ctx context.Context, stagingDir string, summary Summary) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("a fault in vransim, please report it: %v", problem)
		}
		if err != nil {
			_, _ = os.RemoveAll(filepath.Join(stagingDir, figure.Folder)), os.Remove(filepath.Join(stagingDir, reportFile))
		}
	}()
	return drawReport(ctx, stagingDir, summary)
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
