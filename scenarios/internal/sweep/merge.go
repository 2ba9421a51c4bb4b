package sweep

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"example.org/vransim.git/results"
	"example.org/vransim.git/results/figure"
	"example.org/vransim.git/scenarios/internal/sweep/folder"
	"example.org/vransim.git/scenarios/internal/sweep/report"
)

// Merge writes runs.arrow and the report from the finished runs in dir. It returns how many those are, and of how many.
func Merge(ctx context.Context, dir string) (merged, runs int, err error) {
	f := folder.Folder(dir)
	m, err := f.ReadManifest()
	if err != nil {
		return 0, 0, err
	}
	rows := newRows(m)
	if err := readRuns(ctx, f, m, rows); err != nil {
		return 0, 0, err
	}
	merged, runs = rows.runs, len(m.PointIDs)*len(m.Seeds)
	if merged == 0 {
		return 0, runs, fmt.Errorf("%s has no finished run to merge; `vransim sweep status` says why", dir)
	}
	table := rows.table()
	page := report.Draw(report.Sweep{
		Name: m.Scenario, Grid: &m.Grid, Table: table, Points: rows.points, Figures: rows.figureNames(), Finished: merged, Warnings: rows.warnings,
	})
	scratch, err := f.NewScratch()
	if err != nil {
		return 0, runs, err
	}
	defer scratch.Close()
	if err := scratch.Use(func(staging string) error { return publishMerged(f, staging, table, page) }); err != nil {
		return 0, runs, err
	}
	if merged == runs {
		f.Tidy()
	}
	return merged, runs, nil
}

// readRuns reads the summaries a batch at a time, so that it holds few of them.
func readRuns(ctx context.Context, f folder.Folder, m *folder.Manifest, rows *rows) error {
	const batch = 512
	runAt := func(i int) folder.Run {
		return folder.Run{Point: m.PointIDs[i/len(m.Seeds)], Seed: m.Seeds[i%len(m.Seeds)]}
	}
	summaries, errs := make([]results.Summary, batch), make([]error, batch)
	for first, runs := 0, len(m.PointIDs)*len(m.Seeds); first < runs; first += batch {
		count := min(batch, runs-first)
		inParallel(ctx, 0, count, func(i int) { summaries[i], errs[i] = results.ReadSummary(f.Path(runAt(first + i).Dir())) })
		if ctx.Err() != nil {
			return ctx.Err()
		}
		for i, err := range errs[:count] {
			switch run := runAt(first + i); {
			case err == nil:
				rows.add((first+i)/len(m.Seeds), run, &summaries[i])
			case !errors.Is(err, fs.ErrNotExist):
				return fmt.Errorf("%w\nTo make this run again, remove %s and resume the sweep", err, f.Path(run.Dir()))
			}
		}
	}
	return nil
}

func publishMerged(f folder.Folder, staging string, table results.Table, page *figure.Page) error {
	if err := errors.Join(results.WriteTable(filepath.Join(staging, folder.TableFile), table), page.Save(filepath.Join(staging, folder.ReportFile))); err != nil {
		return err
	}
	figures, _ := fs.Glob(os.DirFS(staging), figure.Folder+"/*.svg") // the pattern is valid
	for _, name := range append(figures, folder.ReportFile, folder.TableFile) {
		if err := folder.Move(filepath.Join(staging, name), f.Path(name)); err != nil {
			return err
		}
	}
	present, _ := fs.Glob(os.DirFS(string(f)), figure.Folder+"/"+report.FigurePrefix+"*.svg")
	for _, name := range present {
		if !slices.Contains(figures, name) {
			_ = os.Remove(f.Path(name)) // of a key that is no longer swept
		}
	}
	return nil
}
