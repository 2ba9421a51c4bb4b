package results

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/vransim.git/results/figure"
	"example.org/vransim.git/results/internal/fault"
	"example.org/vransim.git/results/internal/report"
	"example.org/vransim.git/results/internal/svg"
	"example.org/vransim.git/results/internal/units"
)

const (
	reportFile     = "report.html"
	mostWarnings   = 12
	mostValueRunes = 400
)

// DrawReport draws the report and the figures of the finished run in dir from its files, and
// returns the report's path. If ctx ends while it reads, the earlier report stays.
func DrawReport(ctx context.Context, dir string) (string, error) {
	summary, err := ReadSummary(dir)
	if err != nil {
		return "", err
	}
	return filepath.Join(dir, reportFile), drawReport(ctx, dir, summary)
}

func drawReport(ctx context.Context, dir string, s Summary) error {
	run := s.reportRun(dir)
	if periods := run.DurationS / run.PeriodS; !(run.PeriodS > 0 && periods > 0 && periods < 1e15) {
		return fault.BadInputf("%s: period_s = %g and duration_s = %g, but a report needs both above 0", filepath.Join(dir, summaryFile), run.PeriodS, run.DurationS)
	}
	drawn, err := report.Read(ctx, run)
	if err != nil {
		return err
	}
	page := figure.NewPage(cmp.Or(s.Scenario, "vransim run"), s.extent())
	s.addAnswer(page)
	if s.bySlot() {
		s.addDelay(page)
	}
	if err := drawn.AddTo(page); err != nil {
		return err
	}
	s.addSettings(page)
	s.addVariantSettings(page)
	s.addProvenance(page)
	if err := drawn.SaveMaps(filepath.Join(dir, figure.Folder)); err != nil {
		return err
	}
	return page.Save(filepath.Join(dir, reportFile))
}

func (s Summary) reportRun(dir string) report.Run {
	run := report.Run{
		Power: filepath.Join(dir, powerFile), Throughput: filepath.Join(dir, throughputFile),
		VDU: filepath.Join(dir, vduFile), Sites: filepath.Join(dir, sitesFile),
		BySlot: s.bySlot(), StartS: s.StartS, PeriodS: s.PeriodS, DurationS: s.Variants[0].DurationS, People: s.People.Simulated,
	}
	for _, v := range s.drawnVariants() {
		variant := report.Variant{Name: v.Name, BitsByMCS: map[int]float64{}, BitsByRank: map[int]float64{}}
		for _, use := range v.LinkUse {
			if use.DeliveredBits > 0 {
				variant.BitsByMCS[use.MCS] += use.DeliveredBits
				variant.BitsByRank[use.Rank] += use.DeliveredBits
			}
		}
		run.Variants = append(run.Variants, variant)
	}
	return run
}

// drawnVariants drops variants from the end until the rest fit: first the baselines of single variants, then any but
// the run's baseline.
func (s Summary) drawnVariants() []VariantSummary {
	drawn := slices.Clone(s.Variants)
	for _, spare := range []func(name string) bool{
		func(name string) bool {
			return slices.ContainsFunc(s.Variants, func(v VariantSummary) bool { return v.ComparedWith == name })
		},
		func(string) bool { return true },
	} {
		for i := len(drawn) - 1; i > 0 && len(drawn) > report.MostVariants; i-- {
			if drawn[i].Name != s.Baseline && spare(drawn[i].Name) {
				drawn = slices.Delete(drawn, i, i+1)
			}
		}
	}
	return drawn
}

// headline speaks of the first variant that is not the baseline, whether or not it is the best, and then of the extremes.
func (s Summary) headline() string {
	v, energy := s.Variants[0], s.energyScaleWh()
	if s.baselineOf(&v) == 0 && len(s.Variants) > 1 {
		v = s.Variants[1]
	}
	baseline := s.baselineOf(&v)
	text := fmt.Sprintf("%s uses %s", v.Name, energy.Format(1000*v.EnergyKWh))
	compared := v.Saving != nil && baseline >= 0 && v.Name != s.Variants[baseline].Name
	if compared && *v.Saving >= 0 {
		text += fmt.Sprintf(", %s less than %s,", units.Percent(*v.Saving), s.Variants[baseline].Name)
	} else if compared {
		text += fmt.Sprintf(", %s more than %s,", units.Percent(math.Abs(*v.Saving)), s.Variants[baseline].Name)
	}
	if v.DemandBits == 0 {
		return text + " and has no demand to serve."
	}
	switch served := units.Percent(v.ServedShare); {
	case !compared:
		text += fmt.Sprintf(" and serves %s of the demand.", served)
	case served == units.Percent(s.Variants[baseline].ServedShare):
		text += fmt.Sprintf(" and both serve %s of the demand.", served)
	default:
		text += fmt.Sprintf(" and serves %s of the demand, against %s.", served, units.Percent(s.Variants[baseline].ServedShare))
	}
	if compared {
		text += s.extremesBeside(v, baseline)
	}
	return text
}

// extremesBeside names the variants that save most and serve least, if they are clearly beyond one and its baseline.
func (s Summary) extremesBeside(first VariantSummary, baseline int) (text string) {
	const clearly = 0.02
	thriftiest, poorest := first, first
	for _, v := range s.Variants {
		if v.Saving != nil && s.baselineOf(&v) == baseline && *v.Saving > *thriftiest.Saving {
			thriftiest = v
		}
		if v.DemandBits > 0 && v.ServedShare < poorest.ServedShare {
			poorest = v
		}
	}
	if *thriftiest.Saving > max(0, *first.Saving)+clearly {
		text += fmt.Sprintf(" %s saves most, %s, and serves %s.", thriftiest.Name, units.Percent(*thriftiest.Saving), units.Percent(thriftiest.ServedShare))
	}
	if poorest.ServedShare < min(first.ServedShare, s.Variants[baseline].ServedShare)-clearly {
		text += fmt.Sprintf(" %s serves least, %s.", poorest.Name, units.Percent(poorest.ServedShare))
	}
	return text
}

func (s Summary) addAnswer(page *figure.Page) {
	page.Lead(s.headline())
	o := s.overview()
	page.Table(figure.Table{Header: o.header, Rows: o.rows})
	page.Text("Served is the share of covered demand that was delivered. Delivered counts the bits that UEs asked for and got; Scheduled counts all bits sent, padding included.")
	for _, caveat := range s.caveats() {
		page.Text(caveat)
	}
	if len(s.Variants) > report.MostVariants {
		page.Text(fmt.Sprintf("The map and the charts show %d of the %d variants.", report.MostVariants, len(s.Variants)))
	}
	for _, warning := range s.Warnings[:min(len(s.Warnings), mostWarnings)] {
		page.Warning(warning)
	}
	if more := len(s.Warnings) - mostWarnings; more > 0 {
		page.Warning(fmt.Sprintf("%s holds %s.", summaryFile, units.Count(more, "more warning", "more warnings")))
	}
}

func (s Summary) addSettings(page *figure.Page) {
	page.Heading("Settings that differ from the defaults")
	if len(s.Settings) == 0 {
		page.Text("None.")
		return
	}
	table := figure.Table{Header: []string{"Key", "Value", "Default"}}
	for _, setting := range s.Settings {
		table.Rows = append(table.Rows, []string{setting.Key, abridged(setting.Value), abridged(setting.Default)})
	}
	page.Table(table)
}

func (s Summary) addVariantSettings(page *figure.Page) {
	if len(s.VariantSettings) == 0 {
		return
	}
	own := map[string][]string{}
	for _, setting := range s.VariantSettings {
		own[setting.Variant] = append(own[setting.Variant], setting.Key+" = "+abridged(setting.Value))
	}
	table := figure.Table{Header: []string{"Variant", "Its own settings"}}
	for _, v := range s.Variants {
		table.Rows = append(table.Rows, []string{v.Name, cmp.Or(strings.Join(own[v.Name], "; "), "none")})
	}
	page.Heading("How the variants differ")
	page.Table(table)
}

func abridged(value string) string {
	if runes := []rune(value); len(runes) > mostValueRunes {
		return string(runes[:mostValueRunes]) + "… (see " + scenarioFile + ")"
	}
	return value
}

func (s Summary) addProvenance(page *figure.Page) {
	page.Heading("About this run")
	people := s.People
	table := figure.Table{Header: []string{"Item", "Value"}, Rows: [][]string{
		{"People", fmt.Sprintf("%s read, %s simulated, %s outside the layout, %s skipped",
			units.Whole(people.Read), units.Whole(people.Simulated), units.Whole(people.OutsideLayout), units.Whole(people.Skipped))},
	}}
	for _, skip := range people.SkipReasons[:min(len(people.SkipReasons), mostWarnings)] {
		text := skip.Reason
		if len(skip.Examples) > 0 {
			text += " (such as " + strings.Join(skip.Examples, ", ") + ")"
		}
		table.Rows = append(table.Rows, []string{"Skipped: " + units.Whole(skip.Count), abridged(text)})
	}
	policies := make([]string, len(s.Variants))
	for i, v := range s.Variants {
		policies[i] = v.Name + ": " + v.Policy
	}
	table.Rows = append(table.Rows, [][]string{
		{"Policies", strings.Join(policies, "; ")}, {"Period", units.Duration(s.PeriodS)},
		{"Program", "vransim " + s.Version + ", SIMD " + s.SIMD}, {"Run id", s.RunID},
	}...)
	page.Table(table)
	page.Text("Beside this page, " + scenarioFile + " repeats the run, and the folder " + figure.Folder + " holds each chart and two maps as SVG.")
}

// reportFiles lists what an earlier report left in dir, but not a user's own or renamed figures.
func reportFiles(dir string) []string {
	var names []string
	if startsWith(filepath.Join(dir, reportFile), []byte("<!doctype html>\n<html lang=\"en\" class=\"vransim\">")) {
		names = append(names, reportFile)
	}
	entries, _ := os.ReadDir(filepath.Join(dir, figure.Folder)) // there may be no such folder
	for _, entry := range entries {
		if name := filepath.Join(figure.Folder, entry.Name()); startsWith(filepath.Join(dir, name), svg.Signature(entry.Name())) {
			names = append(names, name)
		}
	}
	return names
}

func startsWith(path string, prefix []byte) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start := make([]byte, len(prefix))
	_, err = io.ReadFull(file, start)
	return err == nil && bytes.Equal(start, prefix)
}
