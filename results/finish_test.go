package results

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestARunOutlivesItsReport(t *testing.T) {
	w, plain, reported := smallTown(), t.TempDir(), t.TempDir()
	w.write(t, plain, false, false)
	w.write(t, reported, false, true)
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	for name, spoil := range map[string]func(*Writer) context.Context{
		"interrupted": func(*Writer) context.Context { return interrupted },
		"unwritable": func(out *Writer) context.Context {
			check(t, os.Mkdir(filepath.Join(out.stage.Dir, reportFile), 0o777))
			return t.Context()
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			// The first run is kept in the folder, and those that would replace it beside its files.
			for _, keptIn := range []string{dir, filepath.Join(dir, asideFolder), filepath.Join(dir, asideFolder+"-2")} {
				out := must(Create(dir, w.header(), CreateOptions{Force: true, Report: true}))
				summary := w.record(out)
				if err := out.Finish(spoil(out), summary); !errors.Is(err, ErrNoReport) || !strings.Contains(err.Error(), "whole in "+keptIn+";") {
					t.Errorf("got %v; want no report, and the run in %s", err, keptIn)
				}
				wantContents(t, keptIn, contents(t, plain))
				must(DrawReport(t.Context(), keptIn))
				wantContents(t, keptIn, contents(t, reported))
			}
		})
	}
}
