package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

// calibrateOptions are the flags of calibrate.
type calibrateOptions struct {
	request                  scenarios.CalibrationRequest
	output, verify, snrRange string
	quiet                    bool
}

func newCalibrateCommand() *cobra.Command {
	o := calibrateOptions{request: scenarios.CalibrationRequest{LinkLevel: scenarios.DefaultLinkLevel()}}
	command := &cobra.Command{
		Use:   "calibrate (-o FILE | --verify CALIBRATION)",
		Short: "Fit EESM on the NR link-level chain",
		Long: `Measure AWGN curves and thresholds, fit the β of EESM, and write a file that a scenario's
link.calibration can name. It takes about 12 CPU seconds for each MCS. Finished points
are kept in FILE.partial, and the same command resumes from them.

The method "threshold" searches the effective SNR that each channel draw needs under optimal
power, fits β by least squares, and stores the margin that the target BLER still needs.
The method "paper" is Algorithm 1 of Park, Chae and Heath.

--verify takes the MCS, ranks, arrays, carrier and channel that the calibration was fitted on,
in place of the defaults below. Give a flag to try it on others.`,
		Example: `  vransim calibrate -o mine.toml --mcs 4,10,19,27
  vransim calibrate -o narrow.toml --prbs 51 --channel tdl-a --delay-spread-ns 30
  vransim calibrate -o printed.toml --method paper --mcs 4
  vransim calibrate --verify default --mcs 27`,
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error { return o.run(command) },
	}
	flags, r := command.Flags(), &o.request
	flags.StringVarP(&o.output, "output", "o", "", "the `file` to write")
	flags.StringVar(&o.verify, "verify", "", "fit nothing, but try this `calibration` on new draws: default, paper or a file")
	flags.BoolVar(&r.Force, "force", false, "replace the file, or unfinished work of other settings")
	flags.StringVar(&r.Method, "method", "threshold", "threshold or paper")
	flags.IntSliceVar(&r.MCS, "mcs", nil, "indices in the MCS table (default all)")
	flags.IntSliceVar(&r.Ranks, "rank", nil, "ranks (default 1,2; for the paper's method 1)")
	flags.StringSliceVar(&r.Arrays, "arrays", nil, "RUs x antennas of each x antennas of the UE (default 1x1x1,1x1x2,1x2x2,3x2x2; for the paper's method 1x1x1)")
	flags.Float64Var(&r.TargetBLER, "target-bler", 0.01, "of a transport block")
	flags.IntVar(&r.CurveErrors, "curve-errors", 0, "code-block errors at each point of an AWGN curve (default 60)")
	flags.IntVar(&r.Draws, "draws", 0, "channel draws that fit β, for each array; for the paper's method, at each SNR (default 100)")
	flags.IntVar(&r.MarginDraws, "margin-draws", 0, "channel draws that set the margin, for each array (default 8 / target BLER)")
	flags.IntVar(&r.DrawBlocks, "draw-blocks", 0, "for the paper's method, the most blocks sent through one draw (default 1000)")
	flags.StringVar(&o.snrRange, "snr-db", "", "for the paper's method, the SNR grid as `FROM:TO:STEP` (default: five about each waterfall)")
	addLinkLevelFlags(command, &r.LinkLevel, &o.quiet)
	return command
}

func (o *calibrateOptions) run(command *cobra.Command) (err error) {
	if o.output == "" && o.verify == "" {
		return usageErrorf("name the file to write with -o FILE, or a calibration to try with --verify")
	}
	for _, name := range []string{"output", "force", "method", "mcs-table", "target-bler", "curve-errors", "margin-draws", "draw-blocks", "snr-db"} {
		if command.Flags().Changed("verify") && command.Flags().Changed(name) {
			return usageErrorf("--%s is for a fit, and --verify makes none; leave one of them out", name)
		}
	}
	if err := refuseZero(command, "target-bler", "curve-errors", "draws", "margin-draws", "draw-blocks"); err != nil {
		return err
	}
	if o.request.SNRdB, err = parseSNRRange(o.snrRange); err != nil {
		return err
	}
	bar, out := newProgress("calibrate", o.quiet), command.OutOrStdout()
	o.request.Channel, o.request.Progress = strings.ToLower(o.request.Channel), bar.update
	if o.verify != "" {
		return o.runVerify(command, bar)
	}
	points, err := scenarios.Calibrate(command.Context(), o.output, o.request)
	if bar.close(); err != nil {
		return err
	}
	fmt.Fprintln(out, "MCS  rank      beta  threshold dB  margin dB")
	for _, p := range points {
		fmt.Fprintf(out, "%3d  %4d  %8.3f  %12.2f  %9.2f\n", p.MCS, p.Rank, p.Beta, p.ThresholdDB, p.MarginDB)
	}
	fmt.Fprintf(out, "\nWrote %s. Use it with: vransim run --set link.calibration=%s\n", o.output, o.output)
	return nil
}

func (o *calibrateOptions) runVerify(command *cobra.Command, bar *progress) error {
	fitted, err := scenarios.FittedLinkLevel(o.verify)
	if err != nil {
		return err
	}
	r := o.request
	unlessGiven(command, "numerology", &r.Numerology, fitted.Numerology)
	unlessGiven(command, "prbs", &r.PRBs, fitted.PRBs)
	unlessGiven(command, "iterations", &r.Iterations, fitted.Iterations)
	unlessGiven(command, "channel", &r.Channel, fitted.Channel)
	unlessGiven(command, "delay-spread-ns", &r.DelaySpreadNS, fitted.DelaySpreadNS)
	accuracies, err := scenarios.VerifyCalibration(command.Context(), o.verify, r)
	if bar.close(); err != nil {
		return err
	}
	out := command.OutOrStdout()
	fmt.Fprintf(out, `Effective SNR that a draw needs, less the predicted one, in dB, on %d PRBs of %s at %g ns

                           optimal power   uniform power
MCS  rank  array   draws     mean    RMS     mean    RMS
`, r.PRBs, strings.ToUpper(r.Channel), r.DelaySpreadNS)
	for _, a := range accuracies {
		fmt.Fprintf(out, "%3d  %4d  %-6s  %5d  %+7.2f %6.2f  %+7.2f %6.2f\n",
			a.MCS, a.Rank, a.Array, a.Draws, a.OptimalMeanDB, a.OptimalRMSDB, a.UniformMeanDB, a.UniformRMSDB)
	}
	return nil
}

// unlessGiven sets a flag's variable if the command line does not.
func unlessGiven[T any](command *cobra.Command, flag string, variable *T, value T) {
	if !command.Flags().Changed(flag) {
		*variable = value
	}
}
