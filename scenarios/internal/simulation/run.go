package simulation

import (
	"context"

	"example.org/vransim.git/entities"
	"example.org/vransim.git/results"
)

// Output says where and how a run is written.
type Output struct {
	Dir      string
	Force    bool
	Version  string // of the program
	Progress func(done, total int64)
	// Digest, if not nil, stands in for FileDigest, so that many runs need not each read their inputs for it.
	Digest func(path string) ([]byte, error)
}

// Run simulates, writes the run's files and returns their summary.
func (s *Simulation) Run(ctx context.Context, output Output) (results.Summary, error) {
	runID, err := s.runID(output)
	if err != nil {
		return results.Summary{}, err
	}
	if free, known := freeBytes(output.Dir); known {
		if err := s.checkSpace(ctx, free); err != nil {
			return results.Summary{}, err
		}
	}
	header, rowOf := s.header()
	writer, err := results.Create(output.Dir, header, results.CreateOptions{Force: output.Force, Report: s.scenario.Base.Output.Report})
	if err != nil {
		return results.Summary{}, err
	}
	defer writer.Abort()
	r := &recorder{Totals: s.NewTotals(ctx), simulation: s, writer: writer, rowOf: rowOf, progress: output.Progress}
	if err := entities.Run(s.Config(r)); err != nil {
		return results.Summary{}, err
	}
	summary := s.summary(r.Totals)
	summary.RunID, summary.Version = runID, output.Version
	if err := writer.Finish(ctx, summary); err != nil {
		return results.Summary{}, err
	}
	return results.ReadSummary(output.Dir)
}
