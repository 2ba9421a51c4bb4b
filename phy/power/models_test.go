package power_test

import (
	"math"
	"testing"
	"time"

	"example.org/vransim.git/phy/power"
)

func TestKnownDraws(t *testing.T) {
	twoWatts, macro := power.Hardware{Antennas: 2, MaxW: 2}, power.Hardware{Antennas: 6, MaxW: 120}
	sending := func(h power.Hardware, mode power.Mode, radiatedW float64) power.RUState {
		return power.RUState{Hardware: h, Mode: mode, BandShare: 1, RadiatedW: radiatedW}
	}
	earth, _ := power.EarthPreset("macro")
	report, _ := power.TR38864Preset("cat1-set1", 280)
	second, _ := power.TR38864Preset("cat2-set2", 52)
	for name, c := range map[string]struct {
		model power.RUModel
		state power.RUState
		wantW float64
	}{
		"EARTH at full load":      {earth, sending(macro, power.MIMO, 120), 6 * (130 + 4.7*20)},
		"EARTH idle":              {earth, power.RUState{Hardware: macro, Mode: power.MIMO}, 6 * 130},
		"EARTH on one chain":      {earth, sending(macro, power.SIMO, 10), 130 + 47 + 5*75},
		"EARTH in micro sleep":    {earth, power.RUState{Hardware: macro, Mode: power.MIMO, Dozing: true}, 6 * 75},
		"EARTH asleep":            {earth, power.RUState{Hardware: macro}, 6 * 75},
		"TR at full load":         {report, sending(twoWatts, power.MIMO, 2), 280},
		"TR silent":               {report, power.RUState{Hardware: twoWatts, Mode: power.SIMO}, 55},
		"TR asleep":               {report, power.RUState{Hardware: twoWatts}, 1},
		"TR, half the chains":     {report, sending(twoWatts, power.SIMO, 1), 167.5},
		"TR, those at full power": {report, sending(twoWatts, power.SIMO, 2), 235},
		"TR category 2, silent":   {second, power.RUState{Hardware: twoWatts, Mode: power.MIMO}, 10},
	} {
		if got := c.model.RU(c.state).TotalW; math.Abs(got-c.wantW) > 1e-9 {
			t.Errorf("%s: got %g W, want %g", name, got, c.wantW)
		}
	}
}

// An ideal class B amplifier draws (2/π) V I from a supply V at a current of amplitude I, and gives I² R / 2.
func TestAmplifierAgainstClassB(t *testing.T) {
	const supplyV, loadOhm = 28.0, 50.0
	hardware := power.Hardware{Antennas: 1, MaxW: supplyV * supplyV / (2 * loadOhm)}
	classB := power.PaperRU{AmplifierEfficiency: math.Pi / 4, AmplifierExponent: 0.5}
	ideal, nearlyIdeal := power.PaperRU{AmplifierEfficiency: 0.38}, power.PaperRU{AmplifierEfficiency: 0.38, AmplifierExponent: 1e-12}
	for _, currentA := range []float64{0, 0.01, 0.2, supplyV / loadOhm} {
		state := power.RUState{Hardware: hardware, Mode: power.SIMO, BandShare: 1, RadiatedW: currentA * currentA * loadOhm / 2}
		if got, want := classB.RU(state).AmplifierW, 2/math.Pi*supplyV*currentA; !(math.Abs(got-want) < 1e-9) {
			t.Errorf("class B at %g A: got %g W, want %g", currentA, got, want)
		}
		if want := state.RadiatedW / 0.38; ideal.RU(state).AmplifierW != want || !(math.Abs(nearlyIdeal.RU(state).AmplifierW-want) < 1e-9) {
			t.Errorf("at %g A an exponent of 0 does not give the paper's %g W", currentA, want)
		}
	}
	if classB.Linear() || !ideal.Linear() {
		t.Error("only a constant efficiency is linear")
	}
}

func TestLadderGivesBackTheReportsTables(t *testing.T) {
	model, _ := power.TR38864Preset("cat2-set1", 32)
	got := model.Ladder().Rungs(model, power.Hardware{Antennas: 2, MaxW: 2}, power.MIMO)
	for depth, want := range []power.Rung{
		{DrawW: 5.5}, {DrawW: 5.5}, {DrawW: 2.1, EnergyJ: 1.088, Time: 640 * time.Millisecond}, {DrawW: 1, EnergyJ: 17, Time: 10 * time.Second},
	} {
		if g := got[depth]; math.Abs(g.DrawW-want.DrawW) > 1e-9 || math.Abs(g.EnergyJ-want.EnergyJ) > 1e-9 || g.Time != want.Time {
			t.Errorf("depth %d: got %v, want %v", depth, g, want)
		}
	}
}
