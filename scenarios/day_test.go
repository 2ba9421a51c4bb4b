package scenarios_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"testing"

	"example.org/vransim.git/phy"
)

func TestDayKnownAnswers(t *testing.T) {
	if _, err := phy.InstructionSet(); err != nil {
		t.Skip(err)
	}
	var file struct {
		Base  map[string]json.RawMessage
		Cases []struct {
			Set  map[string]json.RawMessage
			Want map[string]struct{ Mean, SD float64 }
		}
	}
	data, err := os.ReadFile("testdata/day.json")
	if err == nil {
		err = json.Unmarshal(data, &file)
	}
	if err != nil {
		t.Fatal(err)
	}
	for i, c := range file.Cases {
		set := []string{"output.slots=false", "channel.resolution=prb"} // as the answers were made
		for _, keys := range []map[string]json.RawMessage{file.Base, c.Set} {
			for key, value := range keys {
				set = append(set, fmt.Sprintf("%s=%s", key, value))
			}
		}
		v := runScenario(t, "paper", 0, set...).Variants[0]
		for name, got := range map[string]float64{
			"power_w": v.EnergyJ / v.DurationS, "pa_w": v.PAEnergyJ / v.DurationS, "outage_share": v.OutageShare,
			"delivered_mbps": v.DeliveredBits / v.DurationS / 1e6, "scheduled_mbps": v.ScheduledBits / v.DurationS / 1e6,
		} {
			want := c.Want[name]
			tolerance := 5*want.SD/math.Sqrt(1500) + 0.003*want.Mean
			if name == "outage_share" {
				tolerance += 0.005
			}
			if !(math.Abs(got-want.Mean) <= tolerance) {
				t.Errorf("case %d: %s = %g, want %g ± %.2g", i, name, got, want.Mean, tolerance)
			}
		}
	}
}

func TestDayOnEveryInstructionSet(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for _, set := range []string{"off", "avx2", "avx512"} {
		t.Run(set, func(t *testing.T) {
			command := exec.CommandContext(t.Context(), self, "-test.v", "-test.run=^TestDayKnownAnswers$")
			command.Env = append(os.Environ(), "VRANSIM_SIMD="+set)
			output, err := command.CombinedOutput()
			if err != nil {
				t.Errorf("%v\n%s", err, output)
			} else if bytes.Contains(output, []byte("--- SKIP")) {
				t.Skip("this processor or build cannot run it")
			}
		})
	}
}

func TestStaticPowersOfThePaper(t *testing.T) {
	for _, c := range []struct {
		wantW float64
		set   []string
	}{
		{23.7, []string{"traffic.peak_mbps=0"}},
		{39.9, []string{"traffic.peak_mbps=100"}},
		{50.4, []string{"traffic.peak_mbps=900"}},
		{58.5, []string{"traffic.peak_mbps=100", "control.policy=always_on", "link.max_rank=1"}},
		{66.0, []string{"traffic.peak_mbps=900", "control.policy=always_on"}},
	} {
		set := append([]string{"variant=[]", "traffic.profile=constant", "population.fixed=[[30,20]]", "run.duration=20m", "run.slots_per_period=3"}, c.set...)
		v := runScenario(t, "paper", 1, set...).Variants[0]
		if got := (v.EnergyJ - v.PAEnergyJ) / 1200; !near(got, c.wantW, 1e-9) {
			t.Errorf("%q: %g W, want %g", c.set, got, c.wantW)
		}
	}
}
