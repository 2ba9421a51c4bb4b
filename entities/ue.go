package entities

import (
	"cmp"
	"math"
	"slices"
	"time"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/coverage"
	"example.org/vransim.git/scheduler"
)

// ue is one person's receiver in one variant.
type ue struct {
	index      int
	demandBPS  float64
	quietUntil time.Duration
	vdu        *vdu // nil if it is not covered
	service    service

	// What the last survey found. It holds until the UE moves.
	surveyed    bool
	place       Presence // without the demand
	nearest     *ru
	paths       []scheduler.Path // from its vDU's RUs, the best first
	interferers []interferer
	farGain     float64 // turns the open-air figures of far RUs into its own

	noiseRise float64
	legs      []scheduler.Leg
	prices    prices
}

// interferer is an RU of another vDU, with the noise rise that each of its watts causes.
type interferer struct {
	ru          int32
	risePerWatt float32
}

// move takes the UE to the present slot. It touches no other actor's state, so UEs can move in parallel.
func (u *ue) move(n *network, surveyor *coverage.Surveyor) {
	slot := &n.world.slot
	if slot.lookedAt < u.quietUntil {
		return
	}
	now := n.Crowd.At(u.index, slot.lookedAt)
	if u.demandBPS = now.DemandBPS; u.demandBPS == 0 {
		u.quietUntil = now.QuietUntil
		return
	}
	if now.DemandBPS, now.QuietUntil = 0, 0; !u.surveyed || now != u.place {
		u.surveyed, u.place = true, now
		u.survey(n, surveyor)
	}
	if u.vdu == nil {
		u.service.UncoveredBits += u.demandBPS * slot.seconds
		return
	}
	u.noiseRise = u.hear(n)
}

// survey attaches the UE to the vDU of its best RU.
func (u *ue) survey(n *network, surveyor *coverage.Surveyor) {
	place := coverage.Place{XM: u.place.XM, YM: u.place.YM, HeightM: n.Receiver.HeightM, Enclosure: u.enclosure(n)}
	paths := surveyor.Survey(n.Map, place, n.CoverageM)
	if u.vdu = nil; len(paths) == 0 {
		return
	}
	better := stronger
	if n.ByDistance {
		better = nearer
	}
	u.nearest, u.vdu = &n.rus[slices.MinFunc(paths, nearer).RU], n.rus[slices.MinFunc(paths, better).RU].vdu
	own := 0
	for _, p := range paths {
		if n.rus[p.RU].vdu == u.vdu {
			own++
		}
	}
	if own < min(n.ServingRUs, len(u.vdu.rus)) {
		paths = surveyor.Widen(n.Map, place, u.vdu.index)
	}
	slices.SortFunc(paths, better)

	bandNoiseW := n.Receiver.NoiseW * float64(n.Link.Spec().Subcarriers)
	u.farGain = channel.FromDB(-place.Enclosure.LossDB()) / bandNoiseW
	u.paths, u.interferers = u.paths[:0], u.interferers[:0]
	for _, p := range paths {
		if r := &n.rus[p.RU]; r.vdu == u.vdu {
			u.paths = append(u.paths, scheduler.Path{RU: r.port, Gain: p.Gain / n.Receiver.NoiseW})
		} else if n.Interference {
			u.interferers = append(u.interferers, interferer{int32(p.RU), float32(p.Gain / bandNoiseW)})
		}
	}
}

func stronger(a, b coverage.Path) int { return cmp.Or(cmp.Compare(b.Gain, a.Gain), a.RU-b.RU) }

// nearer takes distances to the micrometre, so that rounding breaks no tie. Of one site's sectors the strongest wins.
func nearer(a, b coverage.Path) int {
	order := cmp.Compare(math.Round(a.GroundM*1e6), math.Round(b.GroundM*1e6))
	if a.Site == b.Site {
		return stronger(a, b)
	}
	return cmp.Or(order, a.Site-b.Site)
}

// enclosure is drawn for the person and the place, so whoever comes home meets the same walls.
func (u *ue) enclosure(n *network) channel.Enclosure {
	propagation := n.Map.Spec().Propagation
	switch own := n.enclosures.Named(n.world.People[u.index]); {
	case u.place.Indoors:
		key := own.At(uint64(int64(math.Round(u.place.XM)))).At(uint64(int64(math.Round(u.place.YM)))).Key()
		return propagation.Building(key, n.Receiver.HighLossShare)
	case u.place.InVehicle:
		return propagation.Vehicle(own.Key())
	}
	return channel.Enclosure{}
}

// hear returns (noise + interference) / noise under what the other vDUs now radiate.
func (u *ue) hear(n *network) float64 {
	if !n.Interference {
		return 1
	}
	var near, far float64
	for _, i := range u.interferers {
		near += float64(i.risePerWatt) * n.radiatedW[i.ru]
	}
	for _, c := range n.Map.Far(u.nearest.index) {
		if c.Group != u.vdu.index {
			far += c.Gain * n.vduRadiatedW[c.Group]
		}
	}
	return 1 + near + far*u.farGain
}

// receive books a slot.
func (u *ue) receive(n *network, grant *scheduler.Grant) {
	slot := &n.world.slot
	u.service.add(u.demandBPS, grant, slot.seconds)
	if c := grant.Candidate; c != nil {
		n.world.Recorder.Slot(SlotRecord{
			Variant: n.index, UE: u.index, Time: slot.start, MCS: c.MCS, Rank: c.Rank, Share: grant.Share,
			PowerW: grant.PowerW, EffectiveSNRLin: c.ThresholdLin, DeliveredBits: grant.DeliveredBPS * slot.seconds,
		})
	}
}
