package scheduler

import (
	"math"
	"math/rand/v2"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/power"
)

// fixtureSpec is the paper's carrier and power model, with thresholds 2 dB from capacity.
func fixtureSpec(samples int, rules Rules, indices ...int) LinkSpec {
	fading, _ := channel.NewFading(channel.FadingSpec{Profile: "tdl-c", DelaySpreadNS: 100, Samples: samples, StepHz: 3276 * 30e3 / float64(samples), UEAntennas: 2})
	spec := LinkSpec{Rules: rules, Subcarriers: 3276, Fading: fading, ForecastFading: fading, ForecastKey: 99, Power: power.Parts{
		RUModel:   power.PaperRU{ChainW: 1, IdleW: 0.1, AmplifierEfficiency: 0.38},
		Server:    power.Server{IdleW: 15, DynamicW: 15, MaxLayers: 2},
		Fronthaul: power.Fronthaul{ChassisW: 8, PortW: 2, PortBPS: 25e9, LayerBPS: 1.66e9, LayerW: 0.1},
	}}
	for all := len(indices) == 0; all && len(indices) < 28; {
		indices = append(indices, len(indices))
	}
	for _, index := range indices {
		mcs, _ := nr.LookupMCS(2, index)
		threshold := 1.6 * (math.Exp2(float64(mcs.BitsPerSymbol)*mcs.CodeRate) - 1)
		for rank := 1; rank <= 2; rank++ {
			rateBPS := mcs.InformationBits(nr.Grant{PRBs: 273, REsPerPRB: 156, Layers: rank}) / 0.0005
			spec.Candidates = append(spec.Candidates, Candidate{MCS: index, Rank: rank, RateBPS: rateBPS, Beta: 1 + threshold/3, ThresholdLin: threshold})
		}
	}
	return spec
}

// fixtureLegs returns legs of 2 W in one mode, each up to 15 dB under a gain.
func fixtureLegs(random *rand.Rand, count int, gainDB float64, mode power.Mode) []Leg {
	legs := make([]Leg, count)
	for i := range legs {
		legs[i] = Leg{RU: i, Key: random.Uint64(), Gain: channel.FromDB(gainDB - 15*random.Float64()), Hardware: power.Hardware{Antennas: 2, MaxW: 2}, Mode: mode}
	}
	return legs
}
