package scenarios_test

import (
	"fmt"
	"testing"
)

// Two variants, with 4 sampled slots a period. With an active share of 1, every UE needs a link in every slot.
func BenchmarkCity(b *testing.B) {
	for _, size := range []struct{ people, rings, hours int }{{10_000, 18, 24}, {10_000, 18, 2}, {100_000, 57, 2}} {
		for _, activeShare := range []float64{0.1, 1} {
			b.Run(fmt.Sprintf("people=%d/hours=%d/active=%g", size.people, size.hours, activeShare), func(b *testing.B) {
				for b.Loop() {
					runScenario(b, "city", 0, "run.start=16h", fmt.Sprintf("run.duration=%dh", size.hours), fmt.Sprint("layout.rings=", size.rings),
						fmt.Sprint("population.synthetic_persons=", size.people), fmt.Sprint("traffic.active_share=", activeShare))
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*size.people*size.hours*16*2), "wall-µs/UE-slot")
			})
		}
	}
}

// One UE on three RUs, near enough to afford every candidate.
func BenchmarkChoiceOfMCS(b *testing.B) {
	for _, resolution := range []string{"subcarrier", "prb", "auto"} {
		for _, mcs := range []struct{ name, list string }{{"4", "[4,10,19,27]"}, {"28", "[]"}} {
			b.Run(resolution+"/mcs="+mcs.name, func(b *testing.B) {
				for b.Loop() {
					runScenario(b, "city", 1, "variant=[]", "control.policy=always_on", "layout.rings=1", "population.fixed=[[45,20]]",
						"channel.los=los", "run.slots_per_period=100", "channel.resolution="+resolution, "link.mcs="+mcs.list)
				}
			})
		}
	}
}
