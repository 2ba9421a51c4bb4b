package scheduler

import (
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/stat/distuv"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/power"
)

// prospects tabulates what link choice makes of a kind of link, over a controller's own draws. Entries are made on
// first use, and depend on nothing but their name.
type prospects struct {
	mu     sync.Mutex // held by the caller
	menus  map[linkShape][]Menu
	byName map[prospectName]*prospect
}

// linkShape is a serving set without its total gain.
type linkShape struct {
	legs, mimoLegs uint8 // the first mimoLegs are in MIMO mode, and the others count as SIMO
	antennas       uint8
	concentration  uint8 // in forecastSteps
	maxPower       int32 // in levels
}

type prospectName struct {
	linkShape
	gain       int16 // in levels
	sufficient int16 // how many candidates are as fast as the demand
	loneIdleW  int32 // the idle draw if the UE has whole slots to itself, else −1
}

const levelsPerDB = 4

// levelOf rounds a ratio down to a step of the tables.
func levelOf(ratio float64) int32 { return int32(math.Floor(levelsPerDB*channel.ToDB(ratio) + 1e-6)) }

func ratioOf(level int32) float64 { return channel.FromDB(float64(level) / levelsPerDB) }

// prospect holds means over the draws. Each draw is of one of three kinds, and counts as 0 in the others' means.
type prospect struct {
	// The demand is met: c, c/R and 1/R of the cheapest candidate, and 1/R and 1/R² of the fastest.
	costW, joulesPerBit, secondsPerBit, leastSecondsPerBit, leastSquared float64
	// A slower candidate is sent: how often, and its c and R.
	short, shortW, shortBPS float64
	// Nothing is sent: how often.
	silent float64
}

func (t *prospects) get(link *Link, name prospectName) *prospect {
	p := t.byName[name]
	if p == nil {
		if t.byName == nil {
			t.byName, t.menus = map[prospectName]*prospect{}, map[linkShape][]Menu{}
		}
		if t.menus[name.linkShape] == nil {
			t.menus[name.linkShape] = name.draw(link)
		}
		p = name.average(link, t.menus[name.linkShape])
		t.byName[name] = p
	}
	return p
}

// ampleGain makes every candidate affordable. A noise rise brings a menu from there to any real gain.
const ampleGain = 1e18

func (s linkShape) draw(link *Link) []Menu {
	legs := typicalLegs(forecastName{int(s.legs), int(s.antennas), power.SIMO}, int(s.concentration))
	for i := range legs {
		legs[i].Gain, legs[i].MaxW = legs[i].Gain*ampleGain, ratioOf(s.maxPower)/1000
		if i < int(s.mimoLegs) {
			legs[i].Mode = power.MIMO
		}
	}
	var pricer Pricer
	menus, keys := make([]Menu, forecastDraws), rand.NewPCG(link.spec.ForecastKey, 0)
	for i := range menus {
		pricer.priceForecast(&menus[i], link, legs, keys.Uint64())
	}
	return menus
}

func (n prospectName) average(link *Link, menus []Menu) *prospect {
	request := Request{DemandBPS: math.Inf(1), NoiseRise: ampleGain / ratioOf(int32(n.gain))}
	if n.sufficient > 0 {
		request.DemandBPS = link.candidates[link.byRate[n.sufficient-1]].RateBPS
	}
	p, weight := new(prospect), 1/float64(len(menus))
	for i := range menus {
		request.Menu = &menus[i]
		c := request.cheapest(n.loneIdleW >= 0, float64(n.loneIdleW))
		if c.offer == nil {
			p.silent += weight
			continue
		}
		rateBPS, fastestBPS := request.Menu.candidateOf(c.offer).RateBPS, request.Menu.candidateOf(c.fastest).RateBPS
		if rateBPS < request.DemandBPS {
			p.short, p.shortW, p.shortBPS = p.short+weight, p.shortW+weight*c.costW, p.shortBPS+weight*rateBPS
			continue
		}
		p.costW += weight * c.costW
		p.joulesPerBit += weight * c.costW / rateBPS
		p.secondsPerBit += weight / rateBPS
		p.leastSecondsPerBit += weight / fastestBPS
		p.leastSquared += weight / (fastestBPS * fastestBPS)
	}
	return p
}

// burden is what UEs are expected to cost and to lose. It adds up over them.
type burden struct {
	wholeSlotW         float64 // c
	sharedW, share     float64 // x c and x of the cheapest candidates
	load, loadVariance float64 // x of the fastest
	lostBPS            float64 // even with the vDU to oneself
}

func (p *prospect) burden(demandBPS float64) burden {
	load := demandBPS*p.leastSecondsPerBit + p.short
	return burden{
		wholeSlotW: p.costW + p.shortW,
		sharedW:    demandBPS*p.joulesPerBit + p.shortW, share: demandBPS*p.secondsPerBit + p.short,
		load: load, loadVariance: demandBPS*demandBPS*p.leastSquared + p.short - load*load,
		lostBPS: demandBPS*(p.silent+p.short) - p.shortBPS,
	}
}

func (b *burden) add(other *burden, sign float64) {
	b.wholeSlotW += sign * other.wholeSlotW
	b.sharedW += sign * other.sharedW
	b.share += sign * other.share
	b.load += sign * other.load
	b.loadVariance += sign * other.loadVariance
	b.lostBPS += sign * other.lostBPS
}

// overflow returns E[max(0, L − 1)] / max(1, E[L]) for a normal load L: the share of the bits that do not fit.
func (b *burden) overflow() float64 {
	deviation := math.Sqrt(max(b.loadVariance, 1e-12))
	z := (b.load - 1) / deviation
	if z < -5 {
		return 0
	}
	return deviation * (distuv.UnitNormal.Prob(z) + z*distuv.UnitNormal.CDF(z)) / max(1, b.load)
}
