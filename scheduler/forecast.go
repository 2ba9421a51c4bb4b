package scheduler

import (
	"math"
	"math/rand/v2"
	"sync"

	"example.org/vransim.git/phy/power"
)

// geometry is what a controller knows of a UE's link: its large-scale gains, boiled down to two numbers.
type geometry struct {
	legs int
	power.Hardware
	gain          float64 // Σ G over the legs, over the noise rise
	concentration float64 // Σ G² / (Σ G)², from 1/legs for equal gains to 1 for a single strong leg
}

const (
	forecastDraws = 500
	forecastSteps = 8 // of concentration
)

// forecasts tabulates what the candidates need on links of unit gain. Power scales as 1/gain, so only the
// concentration needs a table. Entries are made on first use, and depend on nothing but their place.
type forecasts struct {
	mu     sync.Mutex
	tables map[forecastName]*[forecastSteps + 1]forecastEntry

	prospects prospects
}

type forecastName struct {
	legs, antennas int
	mode           power.Mode
}

type forecastEntry struct {
	once sync.Once
	// By candidate: the mean of Σ P[k], and the mean and the worst of the most that one leg is charged.
	meanW, meanPeakW, worstPeakW []float64
}

// forecast is what to expect of one geometry with all its legs in one mode.
type forecast struct {
	link       *Link
	low, high  *forecastEntry
	lowWeight  float64 // each with the gain divided out
	highWeight float64
	maxW       float64
}

func (l *Link) forecast(g geometry, mode power.Mode) forecast {
	name := forecastName{g.legs, g.Chains(mode), mode}
	l.forecasts.mu.Lock()
	table := l.forecasts.tables[name]
	if table == nil {
		if table = new([forecastSteps + 1]forecastEntry); l.forecasts.tables == nil {
			l.forecasts.tables = map[forecastName]*[forecastSteps + 1]forecastEntry{}
		}
		l.forecasts.tables[name] = table
	}
	l.forecasts.mu.Unlock()

	at := concentrationStep(g.concentration, g.legs)
	low, high := int(at), int(math.Ceil(at))
	for _, step := range [...]int{low, high} {
		table[step].once.Do(func() { table[step].draw(l, typicalLegs(name, step)) })
	}
	at -= float64(low)
	return forecast{link: l, low: &table[low], high: &table[high], lowWeight: (1 - at) / g.gain, highWeight: at / g.gain, maxW: g.MaxW}
}

// concentrationStep places a concentration between 0, for equal gains, and forecastSteps.
func concentrationStep(concentration float64, legs int) float64 {
	if legs <= 1 {
		return 0
	}
	return min(max(forecastSteps*(concentration*float64(legs)-1)/float64(legs-1), 0), forecastSteps)
}

// typicalLegs returns legs whose gains fall geometrically, sum to 1 and have a step's concentration.
func typicalLegs(name forecastName, step int) []Leg {
	want := (1 + float64(step*(name.legs-1))/forecastSteps) / float64(name.legs)
	legs, keys := make([]Leg, name.legs), rand.NewPCG(0, 0)
	var sum float64
	for low, high := 1e-3, 1.0; high-low > 1e-6; {
		ratio, squares := (low+high)/2, 0.0
		sum = 0
		for i := range legs {
			legs[i].Gain = math.Pow(ratio, float64(i))
			sum, squares = sum+legs[i].Gain, squares+legs[i].Gain*legs[i].Gain
		}
		if squares > want*sum*sum {
			low = ratio
		} else {
			high = ratio
		}
	}
	for i := range legs {
		legs[i] = Leg{Key: keys.Uint64(), Gain: legs[i].Gain / sum, Hardware: power.Hardware{Antennas: name.antennas, MaxW: boundlessW}, Mode: name.mode}
		legs[i].XM = float64(i) * 1e6 // too far apart to correlate
	}
	return legs
}

const boundlessW = 1e30

func (e *forecastEntry) draw(link *Link, legs []Leg) {
	var pricer Pricer
	var menu Menu
	keys := rand.NewPCG(link.spec.ForecastKey, 0)
	for draw := range forecastDraws {
		pricer.priceForecast(&menu, link, legs, keys.Uint64())
		if n := len(menu.places); draw == 0 {
			e.meanW, e.meanPeakW, e.worstPeakW = make([]float64, n), make([]float64, n), make([]float64, n)
		}
		for i := range menu.places {
			o := menu.offerOf(i)
			peakW := float64(o.strain) * boundlessW
			e.meanW[i] += float64(o.powerW) / forecastDraws
			e.meanPeakW[i] += peakW / forecastDraws
			e.worstPeakW[i] = max(e.worstPeakW[i], peakW)
		}
	}
}

// candidates returns how many of the link's candidates the mode allows.
func (f *forecast) candidates() int { return len(f.low.meanW) }

func (f *forecast) meanW(candidate int) float64 {
	return f.lowWeight*f.low.meanW[candidate] + f.highWeight*f.high.meanW[candidate]
}

// affordable says whether a candidate respects P_max in the mean.
func (f *forecast) affordable(candidate int) bool {
	return f.lowWeight*f.low.meanPeakW[candidate]+f.highWeight*f.high.meanPeakW[candidate] <= f.maxW
}

// reliableBPS returns the highest rate that respected P_max in all the draws, so in about 99.8% of any others.
func (f *forecast) reliableBPS() float64 {
	for _, i := range f.link.byRate {
		if i < f.candidates() && f.lowWeight*f.low.worstPeakW[i]+f.highWeight*f.high.worstPeakW[i] <= f.maxW {
			return f.link.candidates[i].RateBPS
		}
	}
	return 0
}
