package scheduler

import (
	"math"
	"slices"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/eesm"
	"example.org/vransim.git/phy/power"
)

// Pricer makes menus. It remembers the channel of its last draw, so variants that are priced one after another
// share it. Its zero value is ready. It allocates nothing once warm, and is not safe for concurrent use.
type Pricer struct {
	draws     draws
	antennas  []channel.Antenna
	streams   channel.Streams
	shares    [][]float32
	allocator eesm.Allocator
	quotes    []eesm.Quote
	tariffs   tariffs
	offers    []offer // by candidate
	leader    leader
	delivery  delivery
}

// Price fills a menu for the draw of a key, which stands for a UE and a moment.
func (p *Pricer) Price(menu *Menu, link *Link, legs []Leg, key uint64) {
	p.PriceUpTo(menu, link, legs, key, math.Inf(1))
}

// priceForecast is Price on the fading of the controllers' own draws.
func (p *Pricer) priceForecast(menu *Menu, link *Link, legs []Leg, key uint64) {
	p.fill(menu, link, link.spec.ForecastFading, legs, Moment{Key: key}, math.Inf(1))
}

// PriceUpTo is Price for a Sharer that will meet no noise rise above mostRise. It leaves out the candidates that
// bounds rule out, and the Sharer's grants are the same.
func (p *Pricer) PriceUpTo(menu *Menu, link *Link, legs []Leg, key uint64, mostRise float64) {
	p.fill(menu, link, link.spec.Fading, legs, Moment{Key: key}, link.prunableRise(mostRise))
}

func (p *Pricer) fill(menu *Menu, link *Link, fading *channel.Fading, legs []Leg, moment Moment, mostRise float64) {
	menu.link, menu.moment, menu.mostRise, menu.legs = link, moment, mostRise, append(menu.legs[:0], legs...)
	menu.offers, menu.places, menu.fractions = menu.offers[:0], menu.places[:0], menu.fractions[:0]
	if len(legs) == 0 {
		return
	}
	unit, topRank := p.decompose(link, fading, legs, moment)
	p.allocator.Load(p.streams.Gains()[:topRank], link.spec.Rules.Strategy)
	shares := p.precoderShares(link, legs)
	limitW := p.tariffs.ask(menu)
	if moment.Track != 0 { // a block may take part of the band, or be sent again with what power there is
		limitW = math.Inf(1)
	}
	count := link.rankEnd[topRank]
	menu.places, menu.fractions = resized(menu.places, count), slices.Grow(menu.fractions, count*len(legs))
	for i := range menu.places {
		menu.places[i] = absent
	}
	p.offers, p.leader = resized(p.offers, count), leader{costPerBit: math.Inf(1)}

	// The allocator's unit is β watts over the best leg's gain, on the sampled subcarriers alone.
	unitW := float64(link.spec.Subcarriers) / float64(fading.Spec().Samples) / unit
	for rank := topRank; rank >= 1; rank-- {
		p.allocator.Open(rank, shares)
		p.priceRank(menu, rank, len(shares), unitW, limitW)
	}
	p.list(menu)
}

// priceRank makes an offer, and gives a place, to each candidate of a rank that may be affordable and wanted.
func (p *Pricer) priceRank(menu *Menu, rank, shares int, unitW, limitW float64) {
	link, legs := menu.link, len(menu.legs)
	first, candidates := link.rankEnd[rank-1], link.candidates[link.rankEnd[rank-1]:link.rankEnd[rank]]
	p.quotes = resized(p.quotes, len(candidates))
	for i := range candidates {
		p.quotes[i].Depth = link.depths[first+i]
	}
	transportW, limit := menu.transportW(rank), limitW/unitW
	for i := range candidates {
		if p.leader.beatsAllUpTo(link.topRates[first+i], transportW) {
			return
		}
		c, quote, row := &candidates[i], &p.quotes[i], len(menu.fractions)
		beta, fractions := c.Beta, menu.fractions[row:row+legs]
		quote.Limit, quote.Fractions = limit/beta, fractions[:shares]
		if c.BetaAt != nil {
			beta = p.betaAtItsSNR(link, c, p.quotes[i:])
		}
		if p.allocator.Answer(p.quotes[i:]); math.IsInf(quote.Power, 1) {
			continue
		}
		for leg := shares; leg < legs; leg++ {
			fractions[leg] = 1
		}
		o := &p.offers[first+i]
		menu.places[first+i], menu.fractions = 0, menu.fractions[:row+legs]
		o.candidate, o.rank, o.row, o.beta = int16(first+i), uint8(rank), int32(row), float32(beta)
		p.tariffs.charge(o, quote.Power*beta*unitW, fractions)
		p.leader.consider(menu, o, c.RateBPS)
	}
}

// list puts the offers on the menu. At slot fidelity a block may be sent again with one that is no longer the best.
func (p *Pricer) list(menu *Menu) {
	trim := menu.linear && menu.moment.Track == 0
	for _, i := range menu.link.byRate {
		if !menu.allows(i) || menu.places[i] == absent {
			continue
		}
		if o := &p.offers[i]; trim && p.leader.beats(menu, o) {
			menu.places[i] = absent
		} else {
			menu.places[i], menu.offers = int16(len(menu.offers)), append(menu.offers, *o)
		}
	}
}

// decompose joins the legs' live antennas, as the vDU knows them. It returns the gain that it took as 1, and the highest rank allowed.
func (p *Pricer) decompose(link *Link, fading *channel.Fading, legs []Leg, moment Moment) (unit float64, topRank int) {
	topRank = link.candidates[len(link.candidates)-1].Rank
	for i := range legs {
		unit = max(unit, legs[i].Gain)
		if legs[i].Mode != power.MIMO {
			topRank = 1
		}
	}
	known := drawName{fading: fading, correlationM: link.spec.Impairments.RUCorrelationM, errorPower: link.spec.Impairments.CSIError}
	known.stale = moment.LagCycles > 0
	p.draws.moveTo(moment)
	p.antennas = p.draws.join(p.antennas, known, legs, unit)
	p.streams.Decompose(p.antennas)
	return unit, min(topRank, len(p.streams.Gains()))
}

// precoderShares returns each leg's part of the precoder, or nil if each is charged the whole power.
func (p *Pricer) precoderShares(link *Link, legs []Leg) [][]float32 {
	if link.spec.Rules.ChargeEachRU || len(legs) == 1 {
		return nil
	}
	for len(p.shares) < len(legs) {
		p.shares = append(p.shares, nil)
	}
	antennas := p.antennas
	for i := range legs {
		chains := legs[i].Chains(legs[i].Mode)
		p.shares[i], antennas = p.streams.Shares(p.shares[i], antennas[:chains]), antennas[chains:]
	}
	return p.shares[:len(legs)]
}

// betaAtItsSNR takes β at the mean SNR that the first quote's power gives, as the paper does from the UE's report,
// and sets the quote's depth by it.
func (p *Pricer) betaAtItsSNR(link *Link, c *Candidate, quote []eesm.Quote) (beta float64) {
	quote[0].Limit = math.Inf(1)
	p.allocator.Answer(quote)
	var sum float64
	streams := p.streams.Gains()[:c.Rank]
	for _, gains := range streams {
		for _, gain := range gains {
			sum += float64(gain)
		}
	}
	elements := float64(c.Rank * len(streams[0]))
	beta = c.BetaAt(channel.ToDB(c.Beta * quote[0].Power / elements * sum / elements))
	quote[0].Depth = eesm.Depth(c.ThresholdLin, beta, link.spec.PrefixShare)
	return beta
}
