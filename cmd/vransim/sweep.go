package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"example.org/vransim.git/results"
	"example.org/vransim.git/scenarios"
)

type sweepFlags struct {
	scenario      scenarioFlags
	slurm         slurmFlags
	options       scenarios.SweepOptions
	dir, shard    string
	quiet, dryRun bool
}

func newSweepCommand() *cobra.Command {
	var f sweepFlags
	command := &cobra.Command{
		Use:   "sweep [SCENARIO] -o DIR",
		Short: "Run a scenario over the values and seeds of its [sweep] table",
		Long: `Run a scenario over the values and seeds of its [sweep] table, and merge the runs into
DIR/runs.arrow and DIR/report.html. The same command again does only what is missing.

  [sweep]
  seeds = 10
  "layout.isd_m" = [50, 100, 200]
  "traffic.peak_mbps" = [100, 1000]
  # zip = ["a.key", "another.key"]   makes keys go in step instead of multiplying out`,
		Example: `  vransim sweep study.toml -o study
  vransim sweep -o seeds --set sweep.seeds=10
  vransim sweep study.toml -o study --shard 3/16
  vransim sweep study.toml -o study --slurm --partition short --time 1:00:00 --mem 4G --wait`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return fmt.Errorf("found %q; want one scenario, or status DIR or merge DIR; a sweep's folder follows -o", args)
			}
			return nil
		},
		RunE: f.run,
	}
	f.scenario.register(command)
	flags := command.Flags()
	flags.StringVarP(&f.dir, "output", "o", "", "keep the sweep in `DIR`")
	addWorkersFlag(command, &f.options.Workers)
	addQuietFlag(command, &f.quiet)
	flags.BoolVar(&f.options.Force, "force", false, "remove the runs that came from other inputs, and make them anew")
	flags.BoolVar(&f.dryRun, "dry-run", false, "only list the points and what they cost")
	flags.StringVar(&f.shard, "shard", "", "do only part `I/N` of the runs, with I from 0")
	f.slurm.register(command)
	return command
}

func (f *sweepFlags) run(command *cobra.Command, args []string) error {
	scenario, err := f.scenario.load(command, args)
	if err = errors.Join(f.check(command), err); err != nil {
		return err
	}
	ctx, out := command.Context(), command.OutOrStdout()
	stages := &stagedProgress{quiet: f.quiet}
	defer stages.clear()
	f.options.Validating, f.options.Warn = stages.add("reading inputs"), stages.warnOn(command.ErrOrStderr())
	sweep, err := scenario.Sweep(ctx, stages.add("checking keys"))
	switch {
	case err != nil:
		return err
	case f.dryRun:
		points, err := sweep.Check(ctx, f.dir, f.options)
		if err != nil {
			return err
		}
		return printPoints(out, points)
	case f.slurm.submit:
		return f.submit(command, sweep)
	}
	f.options.Progress = stages.add("sweeping")
	outcome, err := sweep.Run(ctx, f.dir, f.options)
	stages.clear()
	if outcome.Runs > 0 || err == nil {
		if f.options.Shards > 1 {
			fmt.Fprintf(out, "Shard %d/%d: ", f.options.Shard, f.options.Shards)
		}
		printSweepOutcome(out, outcome)
	}
	if outcome.Merged > 0 {
		printMergedFiles(out, f.dir)
	}
	return err
}

func (f *sweepFlags) check(command *cobra.Command) error {
	mistakes := []error{checkWorkers(f.options.Workers), f.slurm.check(command)}
	if f.dir == "" && !f.dryRun {
		mistakes = append(mistakes, usageErrorf("name the sweep's folder with -o DIR; the same folder lets it resume"))
	}
	if command.Flags().Changed("shard") {
		index, count, _ := strings.Cut(f.shard, "/")
		shard, errShard := strconv.Atoi(index)
		shards, errShards := strconv.Atoi(count)
		if errShard != nil || errShards != nil || shard < 0 || shard >= shards {
			mistakes = append(mistakes, usageErrorf("--shard %s: want I/N with I from 0 to N−1, such as 0/4 for the first of four", f.shard))
		}
		f.options.Shard, f.options.Shards = shard, shards
	}
	return errors.Join(mistakes...)
}

func printSweepOutcome(out io.Writer, o scenarios.SweepOutcome) {
	fmt.Fprintf(out, "%d of %d runs are done: %d new, %d from before.\n", o.Ran+o.Reused, o.Runs, o.Ran, o.Reused)
}

func printMergedFiles(out io.Writer, dir string) {
	fmt.Fprintf(out, "Table:  %s\nReport: %s\n", filepath.Join(dir, "runs.arrow"), filepath.Join(dir, "report.html"))
}

func printPoints(out io.Writer, points []scenarios.PointOutlook) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "runs to do\tcore time\ttraces\tpoint")
	for _, point := range points {
		if point.Missing == 0 {
			fmt.Fprintf(table, "0\t\t\t%s\n", point.Label)
		} else {
			fmt.Fprintf(table, "%d\t%s\t%s\t%s\n", point.Missing, roughly(point.CoreTime), results.FormatBytes(point.TraceBytes), point.Label)
		}
	}
	fmt.Fprintf(table, "\n%s\n", sweepTotal(points))
	return table.Flush()
}

func sweepTotal(points []scenarios.PointOutlook) string {
	var total scenarios.PointOutlook
	for _, point := range points {
		total.Missing += point.Missing
		total.CoreTime += point.CoreTime
		total.TraceBytes += point.TraceBytes
	}
	if total.Missing == 0 {
		return fmt.Sprintf("Points: %d. Runs to do: 0.", len(points))
	}
	return fmt.Sprintf("Points: %d. Runs to do: %d, in about %s on one core of this machine, with up to about %s of traces.",
		len(points), total.Missing, roughly(total.CoreTime), results.FormatBytes(total.TraceBytes))
}

func roughly(d time.Duration) time.Duration {
	if d >= 10*time.Second {
		return d.Round(time.Second)
	}
	return max(d.Round(100*time.Millisecond), 100*time.Millisecond)
}
