package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"example.org/vransim.git/results/figure"
	"example.org/vransim.git/scenarios"
)

// The plot beside the table runs from a BLER of 10^−plotDecades to 1.
const plotDecades, columnsPerDecade = 4, 7

// printBLERTable prints a row for each point, with its BLER and interval drawn on a logarithmic scale.
func printBLERTable(out io.Writer, points []scenarios.BLERPoint, allocated bool) {
	power := func(cell string) string {
		if allocated {
			return fmt.Sprintf(" %9s", cell)
		}
		return ""
	}
	var scale string
	for decade := -plotDecades; decade < 0; decade++ {
		scale += fmt.Sprintf("%-*s", columnsPerDecade, fmt.Sprint("1e", decade))
	}
	const row = "%7v%s %7v %7v %9s  %-19s  %s\n"
	fmt.Fprintf(out, row, "SNR dB", power("power dB"), "blocks", "errors", "BLER", "95% interval", scale+"1")
	for _, p := range points {
		fmt.Fprintf(out, row, fmt.Sprintf("%.5g", p.SNRdB), power(fmt.Sprintf("%.2f", p.PowerDB)), p.Blocks, p.Errors,
			fmt.Sprintf("%.3g", p.BLER), fmt.Sprintf("%.2g to %.2g", p.BLERLow, p.BLERHigh), blerBar(p))
	}
}

func blerBar(p scenarios.BLERPoint) string {
	column := func(bler float64) int {
		return int(math.Round(columnsPerDecade * max(0, plotDecades+math.Log10(bler))))
	}
	bar := slices.Repeat([]byte(" "), plotDecades*columnsPerDecade+1)
	for i := range bar {
		if column(p.BLERLow) <= i && i <= column(p.BLERHigh) {
			bar[i] = '-'
		} else if i%columnsPerDecade == 0 {
			bar[i] = '.'
		}
	}
	if p.Errors > 0 {
		bar[column(p.BLER)] = 'o'
	}
	return string(bar)
}

func saveBLERChart(path string, r scenarios.BLERRequest, points []scenarios.BLERPoint, target float64) error {
	curve := figure.Series{Name: "measured, with 95% intervals", Style: figure.LinePoints}
	bounds := figure.Series{Name: "upper bound where no block failed", Style: figure.Points, Color: figure.Grey}
	for _, p := range points {
		if p.Errors == 0 {
			bounds.X, bounds.Y = append(bounds.X, p.SNRdB), append(bounds.Y, p.BLERHigh)
			continue
		}
		curve.X, curve.Y = append(curve.X, p.SNRdB), append(curve.Y, p.BLER)
		curve.Low, curve.High = append(curve.Low, p.BLERLow), append(curve.High, p.BLERHigh)
	}
	label := "SNR"
	if r.Calibration != "" {
		label = "Effective SNR"
	}
	return figure.Save(path, figure.Chart{
		Title:  fmt.Sprintf("MCS %d of table %d, rank %d, %d PRBs, %s", r.MCS, r.MCSTable, r.Rank, r.PRBs, strings.ToUpper(r.Channel)),
		X:      figure.Axis{Label: label, Unit: "dB"},
		Y:      figure.Axis{Label: "Transport-block error rate", Log: true},
		Series: slices.DeleteFunc([]figure.Series{curve, bounds}, func(s figure.Series) bool { return len(s.Y) == 0 }),
		Rules:  []figure.Rule{{Label: "target", At: target}},
	})
}
