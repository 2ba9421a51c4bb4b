package scheduler

import (
	"math"

	"example.org/vransim.git/phy/power"
)

// TrafficAware returns the paper's policy, for one vDU: each RU's controller picks its mode. With several UEs,
// RUs also step up to MIMO where SIMO would lose bits.
func TrafficAware() Policy { return new(trafficAware) }

type trafficAware struct {
	awake      []bool
	geometries []geometry // by UE
	blends     []blend    // by RU
	crossover  crossover
}

func (p *trafficAware) Decide(cell *Cell) error {
	p.survey(cell)
	for i := range cell.RUs {
		ru := &cell.RUs[i]
		if cell.Boundary || ru.Mode != power.MIMO {
			ru.Controller.review(cell.Link, p.blends[i].geometry(), cell.Boundary, &p.crossover)
		}
		if p.awake[i] {
			ru.Mode = ru.Controller.awakeMode(ru, cell.Boundary)
		} else {
			ru.Mode = power.Sleep
		}
	}
	if len(cell.UEs) > 1 {
		p.protectService(cell)
	}
	return nil
}

// survey finds which RUs stay awake, and the geometry of each UE and RU.
func (p *trafficAware) survey(cell *Cell) {
	p.awake, p.blends = resized(p.awake, len(cell.RUs)), resized(p.blends, len(cell.RUs))
	clear(p.blends)
	for i := range cell.RUs {
		p.awake[i] = cell.RUs[i].Controller.stayAwake(&cell.RUs[i], cell.Boundary)
	}
	p.geometries = resized(p.geometries, len(cell.UEs))
	for i := range cell.UEs {
		ue := &cell.UEs[i]
		g := p.geometryOf(cell, ue)
		p.geometries[i] = g
		logGain := math.Log(g.gain)
		for _, path := range ue.Serving {
			if p.awake[path.RU] {
				p.blends[path.RU].add(g, logGain, ue.DemandBPS)
			}
		}
	}
}

// geometryOf takes the hardware of the strongest leg for all.
func (p *trafficAware) geometryOf(cell *Cell, ue *UE) (g geometry) {
	var strongest, squares float64
	for _, path := range ue.Serving {
		if !p.awake[path.RU] {
			continue
		}
		if path.Gain > strongest {
			strongest, g.Hardware = path.Gain, cell.RUs[path.RU].Hardware
		}
		g.legs, g.gain, squares = g.legs+1, g.gain+path.Gain, squares+path.Gain*path.Gain
	}
	g.concentration, g.gain = squares/(g.gain*g.gain), g.gain/ue.NoiseRise
	return g
}

// protectService steps up the RUs of each UE that SIMO cannot carry, and all that serve anyone if the vDU would be
// nearly full: that is, full if every UE met a bad draw.
func (p *trafficAware) protectService(cell *Cell) {
	link := cell.Link
	slowestBPS := link.candidates[link.byRate[len(link.byRate)-1]].RateBPS
	var load float64
	for i, g := range p.geometries {
		ue := &cell.UEs[i]
		f := link.forecast(g, power.SIMO)
		reliableBPS := f.reliableBPS()
		if reliableBPS < ue.DemandBPS {
			p.stepUp(cell, ue)
			f = link.forecast(g, power.MIMO)
			reliableBPS = max(f.reliableBPS(), slowestBPS)
		}
		load += ue.DemandBPS / reliableBPS
	}
	for i := 0; load > 1 && i < len(cell.UEs); i++ {
		p.stepUp(cell, &cell.UEs[i])
	}
}

func (p *trafficAware) stepUp(cell *Cell, ue *UE) {
	for _, path := range ue.Serving {
		if p.awake[path.RU] {
			cell.RUs[path.RU].Mode = power.MIMO
		}
	}
}

// blend is the demand-weighted geometry of an RU's UEs: the mean of their gains in dB and of their concentrations,
// with the legs of the one that asks for most.
type blend struct {
	ues                               int
	heaviest                          geometry
	heaviestBPS                       float64
	demandBPS, logGain, concentration float64
}

func (b *blend) add(g geometry, logGain, demandBPS float64) {
	if b.ues++; demandBPS > b.heaviestBPS {
		b.heaviest, b.heaviestBPS = g, demandBPS
	}
	b.demandBPS += demandBPS
	b.logGain += demandBPS * logGain
	b.concentration += demandBPS * g.concentration
}

func (b *blend) geometry() geometry {
	g := b.heaviest
	if b.ues > 1 {
		g.gain, g.concentration = math.Exp(b.logGain/b.demandBPS), b.concentration/b.demandBPS
	}
	return g
}
