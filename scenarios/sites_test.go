package scenarios_test

import (
	"slices"
	"testing"
)

func TestSectorsShareTheirSite(t *testing.T) {
	list := writeInput(t, "sites.csv", "id,x_m,y_m,azimuth_deg\nhall,0,0,\nmast,200,0,0\nmast,200,0,180\n")
	for layout, want := range map[string][]string{
		"layout.rings=0":       {"ru-0", "ru-0", "ru-0"},
		"layout.sites=" + list: {"hall", "hall", "hall", "mast", "mast"},
	} {
		run := runScenario(t, "paper", 1, layout, "layout.sectors=3", "variant=[]", "run.duration=15m", "run.slots_per_period=1")
		if got := run.trace(t, "sites").texts("site"); !slices.Equal(got, want) {
			t.Errorf("%s: the sites are %q, want %q", layout, got, want)
		}
	}
}
