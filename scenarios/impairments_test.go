package scenarios_test

import (
	"slices"
	"testing"
)

func steadyLink(t *testing.T, set ...string) finished {
	t.Helper()
	return runScenario(t, "paper", 0, slices.Concat([]string{
		"variant=[]", "population.fixed=[[45,20]]", "traffic.profile=constant", "traffic.peak_mbps=900",
		"run.duration=15m", "run.slots_per_period=300", "channel.resolution=auto",
	}, set)...)
}

func TestImpairmentsVanishAtTheirIdealLimit(t *testing.T) {
	plain := steadyLink(t).Variants[0]
	for key, tolerance := range map[string]float64{
		"channel.csi_error_db=-120": 1e-4, "channel.phase_error_deg=1e-4": 0, "channel.antenna_correlation=1e-9": 1e-6,
		"channel.ru_correlation_m=0.01": 0.04, // other draws
	} {
		if got := steadyLink(t, key).Variants[0]; got.DeliveredBits != plain.DeliveredBits || !near(got.PAEnergyJ, plain.PAEnergyJ, tolerance) {
			t.Errorf("%s: %+v, want %+v", key, got, plain)
		}
	}
	simo := "traffic.peak_mbps=200" // one stream has nothing to share out
	if got, want := steadyLink(t, simo, "link.power=per_stream").Variants[0], steadyLink(t, simo).Variants[0]; got.EnergyJ != want.EnergyJ {
		t.Errorf("per stream at rank 1: %g J, want %g", got.EnergyJ, want.EnergyJ)
	}
}

func TestBackOffBuysReliabilityBack(t *testing.T) {
	plain := steadyLink(t).Variants[0]
	for _, key := range []string{"channel.csi_error_db=-25", "channel.phase_error_deg=10"} {
		exposed, guarded := steadyLink(t, key).Variants[0], steadyLink(t, key, "link.backoff_db=1").Variants[0]
		if exposed.ServedShare > 0.9 || guarded.ServedShare < 0.99 || guarded.PAEnergyJ < 1.2*plain.PAEnergyJ {
			t.Errorf("%s: serves %g, and with back-off %g for %g times the PA energy", key, exposed.ServedShare, guarded.ServedShare, guarded.PAEnergyJ/plain.PAEnergyJ)
		}
	}
}
