package simulation

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/google/uuid"

	"example.org/vransim.git/entities"
	"example.org/vransim.git/phy"
	"example.org/vransim.git/results"
	"example.org/vransim.git/scenarios/internal/config"
	"example.org/vransim.git/scenarios/internal/input"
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
	writer, err := results.Create(output.Dir, header, output.Force)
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
	if err := writer.Finish(summary, s.scenario.Base.Output.Report); err != nil {
		return results.Summary{}, err
	}
	return results.ReadSummary(output.Dir)
}

// runID returns the name-based UUID of the resolved scenario, the inputs' contents and the program's version.
func (s *Simulation) runID(output Output) (string, error) {
	if output.Digest == nil {
		output.Digest = FileDigest
	}
	name := fmt.Appendf(nil, "vransim %s\n%s", output.Version, s.scenario.TOML())
	for i := range s.scenario.Variants {
		name = fmt.Appendln(name, s.policyName(&s.scenario.Variants[i]))
	}
	for _, path := range s.files {
		digest, err := output.Digest(path)
		if err != nil {
			return "", input.FileError(path, err)
		}
		name = append(name, digest...)
	}
	return uuid.NewSHA1(uuid.NameSpaceOID, name).String(), nil
}

// FileDigest returns the digest of a file's content that goes into a run's id.
func FileDigest(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // only read
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
}

func (s *Simulation) summary(totals *Totals) results.Summary {
	base := &s.scenario.Base
	kernels, _ := phy.InstructionSet() // its error only says that an override was not followed
	summary := results.Summary{
		Scenario: s.scenario.Name, Seed: base.Run.Seed, SIMD: kernels, Baseline: s.scenario.Baseline,
		StartS: base.Run.Start.Seconds(), PeriodS: base.Run.Period.Seconds(),
		Currency: base.Output.Currency, PricePerKWh: base.Output.PricePerKWh, CO2KgPerKWh: base.Output.CO2GPerKWh / 1000,
		People: s.People(), Variants: totals.Variants(), Warnings: slices.Concat(s.warnings, s.shortfalls(totals.variants, "the run")),
	}
	for _, change := range s.scenario.Changed() {
		summary.Settings = append(summary.Settings, results.Setting{Key: change.Key, Value: change.To, Default: change.From})
	}
	for _, variant := range s.scenario.Variants {
		for _, change := range config.Differences(&s.scenario.Base, &variant.Settings) {
			summary.VariantSettings = append(summary.VariantSettings, results.VariantSetting{Variant: variant.Name, Key: change.Key, Value: change.To})
		}
	}
	if base.Population.Count == 0 && s.people.Outside > 0 { // they ask for their mean, and are never covered
		for t, seconds := range s.Config(nil).Samples() {
			for i, crowd := range s.crowds {
				summary.Variants[i].UncoveredBits += float64(s.people.Outside) * crowd.meanBPS(t) * seconds
			}
		}
	}
	if v := &summary.Variants[0]; v.DemandBits == 0 && v.UncoveredBits > 0 {
		summary.Warnings = append(summary.Warnings, fmt.Sprintf("nobody with demand came within %.0f m of an RU during this run; layout.coverage_m sets that distance", s.variants[0].CoverageM))
	}
	return summary
}

// People says what became of the population.
func (s *Simulation) People() results.People {
	const mostExamples = 5
	people := results.People{
		Read: s.people.Read, Simulated: len(s.ids), OutsideLayout: s.people.Outside,
		Skipped: len(s.people.Skipped), Weight: s.scenario.Base.Population.Weight,
	}
	for _, skip := range s.people.Skipped {
		i := slices.IndexFunc(people.SkipReasons, func(r results.SkipReason) bool { return r.Reason == skip.Reason })
		if i < 0 {
			i, people.SkipReasons = len(people.SkipReasons), append(people.SkipReasons, results.SkipReason{Reason: skip.Reason})
		}
		reason := &people.SkipReasons[i]
		if reason.Count++; reason.Count <= mostExamples {
			reason.Examples = append(reason.Examples, skip.ID)
		}
	}
	return people
}
