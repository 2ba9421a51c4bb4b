package scheduler

import (
	"math"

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
	slopes    []float64 // of each leg's draw against what it radiates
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
	menu.mostRise = mostRise
	menu.link, menu.moment, menu.legs, menu.offers = link, moment, append(menu.legs[:0], legs...), menu.offers[:0]
	if len(legs) == 0 {
		return
	}
	unit, topRank := p.decompose(link, fading, legs, moment)
	p.allocator.Load(p.streams.Gains()[:topRank], link.spec.Rules.Strategy)
	shares := p.precoderShares(link, legs)
	limitW := p.tariff(menu)
	if moment.Track != 0 { // a block may take part of the band, or be sent again with what power there is
		limitW = math.Inf(1)
	}
	count := link.rankEnd[topRank]
	menu.offers, menu.fractions = resized(menu.offers, count), resized(menu.fractions, count*len(legs))
	if shares == nil {
		for i := range menu.fractions {
			menu.fractions[i] = 1
		}
	}

	// The allocator's unit is β watts over the best leg's gain, on the sampled subcarriers alone.
	unitW := float64(link.spec.Subcarriers) / float64(fading.Spec().Samples) / unit
	leader := leader{costPerBit: math.Inf(1)}
	for rank := topRank; rank >= 1; rank-- {
		p.allocator.Open(rank, shares)
		p.priceRank(menu, rank, len(shares), unitW, limitW, &leader)
	}
}

func (p *Pricer) priceRank(menu *Menu, rank, shares int, unitW, limitW float64, leader *leader) {
	link := menu.link
	first, candidates := link.rankEnd[rank-1], link.candidates[link.rankEnd[rank-1]:link.rankEnd[rank]]
	p.quotes = resized(p.quotes, len(candidates))
	for i := range candidates {
		p.quotes[i].Depth = link.depths[first+i]
	}
	for i := range candidates {
		if leader.beatsFrom(menu, first+i) {
			for j := range candidates[i:] {
				menu.offers[first+i+j] = p.offer(menu, first+i+j, math.Inf(1))
			}
			return
		}
		quote, beta := &p.quotes[i], candidates[i].Beta
		quote.Limit, quote.Fractions = limitW/(beta*unitW), menu.fractionsOf(first + i)[:shares]
		if candidates[i].BetaAt != nil {
			beta = p.betaAtItsSNR(link, &candidates[i], p.quotes[i:])
		}
		p.allocator.Answer(p.quotes[i:])
		menu.offers[first+i] = p.offer(menu, first+i, quote.Power*beta*unitW)
		menu.offers[first+i].beta = float32(beta)
		leader.consider(menu, first+i)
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

// tariff asks the power model what transmitting costs the legs, and returns a total power that they cannot pass.
func (p *Pricer) tariff(menu *Menu) (limitW float64) {
	model := menu.link.spec.Power
	menu.linear, menu.legsW, p.slopes = model.Linear(), 0, p.slopes[:0]
	for i := range menu.legs {
		leg := &menu.legs[i]
		onW := model.RU(leg.transmitting(0)).TotalW
		menu.legsW += onW - model.RU(leg.silent()).TotalW
		p.slopes = append(p.slopes, model.RU(leg.transmitting(1)).TotalW-onW)
		if !menu.link.spec.Rules.ChargeEachRU {
			limitW += leg.MaxW
		} else if i == 0 || leg.MaxW < limitW {
			limitW = leg.MaxW
		}
	}
	return limitW
}

func (p *Pricer) offer(menu *Menu, candidate int, powerW float64) offer {
	if math.IsInf(powerW, 1) {
		return offer{powerW: float32(powerW), strain: float32(powerW), loadW: float32(powerW)}
	}
	var strain, slope float64
	for i, fraction := range menu.fractionsOf(candidate) {
		if own := float64(fraction) / menu.legs[i].MaxW; own > strain {
			strain = own
		}
		slope += float64(fraction) * p.slopes[i]
	}
	return offer{powerW: float32(powerW), strain: float32(powerW * strain), loadW: float32(powerW * slope)}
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
