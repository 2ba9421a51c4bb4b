package results

import (
	"flag"
	"os"
	"path/filepath"
	"testing"
)

var keepDir = flag.String("keep", "", "keep BenchmarkReport's runs in this folder, to look at")

func BenchmarkWriter(b *testing.B) {
	out := must(Create(b.TempDir(), town{rus: 1, ues: 10_000, variants: []string{"base"}}.header(), CreateOptions{}))
	defer out.Abort()
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		noise := float64(uint32(i) * 2654435761)
		out.Throughput(ThroughputRow{
			UE: i % 10_000, TimeS: float64(i / 10_000 * 900), DurationS: 900, XM: noise / 7, YM: noise / 11,
			DemandBits: noise / 3, DeliveredBits: noise / 3, ScheduledBits: noise / 13,
		})
	}
	check(b, out.Err())
}

func BenchmarkReport(b *testing.B) {
	two := smallTown().variants
	for _, c := range []struct {
		name string
		town town
	}{
		{"RUs=7", town{rus: 7, ues: 1, periods: 96, variants: []string{"traffic-aware", "on-3", "on-5", "on-7"}}},
		{"RUs=1000,UEs=100000", town{rus: 1000, ues: 100_000, periods: 96, variants: two}},
		{"RUs=10000,days=30", town{rus: 10_000, ues: 2000, periods: 30 * 96, variants: two[:1]}},
	} {
		b.Run(c.name, func(b *testing.B) {
			dir := b.TempDir()
			if *keepDir != "" {
				dir = filepath.Join(*keepDir, c.name)
			}
			if _, err := ReadSummary(dir); err != nil {
				c.town.write(b, dir, false, false)
			}
			b.ReportAllocs()
			for b.Loop() {
				must(DrawReport(b.Context(), dir))
			}
			b.ReportMetric(float64(must(os.Stat(filepath.Join(dir, reportFile))).Size())/1e6, "page-MB")
		})
	}
}
