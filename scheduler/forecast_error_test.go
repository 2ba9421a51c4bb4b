package scheduler

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/power"
)

// meanPowersDB returns each candidate's mean Σ P[k] over draws on the legs themselves.
func meanPowersDB(link *Link, legs []Leg, draws int) []float64 {
	var pricer Pricer
	var menu Menu
	sums, random := make([]float64, len(link.candidates)), rand.New(rand.NewPCG(8, 8))
	for range draws {
		pricer.Price(&menu, link, legs, random.Uint64())
		for i := range menu.places {
			sums[i] += float64(menu.offerOf(i).powerW) / float64(draws)
		}
	}
	for i := range menu.places {
		sums[i] = channel.ToDB(sums[i])
	}
	return sums[:len(menu.places)]
}

func TestTabulatedForecastsAreCloseToDirectDraws(t *testing.T) {
	random, link := rand.New(rand.NewPCG(4, 4)), NewLink(fixtureSpec(64, Rules{}, 4, 10, 19, 27))
	var squares, worstDB, count float64
	for range 30 {
		mode := power.SIMO + power.Mode(random.IntN(2))
		legs := fixtureLegs(random, 3, 110, mode)
		g := geometry{legs: len(legs), Hardware: legs[0].Hardware}
		for _, leg := range legs {
			g.gain, g.concentration = g.gain+leg.Gain, g.concentration+leg.Gain*leg.Gain
		}
		g.concentration /= g.gain * g.gain
		f := link.forecast(g, mode)
		for i, wantDB := range meanPowersDB(link, legs, 500) {
			errorDB := channel.ToDB(f.meanW(i)) - wantDB
			squares, worstDB, count = squares+errorDB*errorDB, max(worstDB, math.Abs(errorDB)), count+1
		}
	}
	rmsDB := math.Sqrt(squares / count)
	t.Logf("error of the mean power: %.2f dB RMS, %.2f dB at worst", rmsDB, worstDB)
	if !(rmsDB < 0.2 && worstDB < 0.6) {
		t.Error("want under 0.2 and 0.6 dB")
	}
}

func TestFewFrequencySamplesGiveTheMeanPower(t *testing.T) {
	for _, legCount := range []int{1, 3} {
		legs := fixtureLegs(rand.New(rand.NewPCG(5, 5)), legCount, 110, power.MIMO)
		want := meanPowersDB(NewLink(fixtureSpec(3276, Rules{}, 4, 10, 19, 27)), legs, 200)
		for samples, toleranceDB := range map[int]float64{273: 0.01, 64: 0.1} {
			var worstDB float64
			for i, got := range meanPowersDB(NewLink(fixtureSpec(samples, Rules{}, 4, 10, 19, 27)), legs, 200) {
				worstDB = max(worstDB, math.Abs(got-want[i]))
			}
			if t.Logf("%d RUs, %d samples: off by %.3f dB at worst", legCount, samples, worstDB); !(worstDB <= toleranceDB) {
				t.Errorf("want %g dB at most", toleranceDB)
			}
		}
	}
}
