package entities

import (
	"cmp"
	"math"
	"slices"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/coverage"
	"example.org/vransim.git/scheduler"
)

// interferer is an RU of another vDU, or all its far RUs, with the noise rise that each of its watts causes.
type interferer struct {
	source      int32 // in network.heardW
	risePerWatt float32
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
	own = 0
	for i, p := range paths { // the order of the others does not matter
		if n.rus[p.RU].vdu == u.vdu {
			paths[own], paths[i], own = p, paths[own], own+1
		}
	}
	slices.SortFunc(paths[:own], better)

	bandNoiseW := n.Receiver.NoiseW * float64(n.Link.Spec().Subcarriers)
	u.paths, u.interferers = u.paths[:0], u.interferers[:0]
	for _, p := range paths {
		if r := &n.rus[p.RU]; r.vdu == u.vdu {
			u.paths = append(u.paths, scheduler.Path{RU: r.port, Gain: p.Gain / n.Receiver.NoiseW})
		} else if n.Interference {
			u.interferers = append(u.interferers, interferer{int32(p.RU), float32(p.Gain / bandNoiseW)})
		}
	}
	throughWalls := channel.FromDB(-place.Enclosure.LossDB())
	for _, c := range n.Map.Far(u.nearest.index) {
		if n.Interference && c.Group != u.vdu.index {
			u.interferers = append(u.interferers, interferer{int32(len(n.rus) + c.Group), float32(c.Gain * throughWalls / bandNoiseW)})
		}
	}
}

// surveysLike says whether two networks agree in all that a survey depends on.
func (n *network) surveysLike(other *network) bool {
	return n.Map == other.Map && n.Receiver == other.Receiver && n.CoverageM == other.CoverageM && n.ByDistance == other.ByDistance &&
		n.ServingRUs == other.ServingRUs && n.Interference == other.Interference && n.Link.Spec().Subcarriers == other.Link.Spec().Subcarriers
}

// surveyedTwin returns the same person in another network, if their last survey holds for this UE too.
func (n *network) surveyedTwin(u *ue) *ue {
	for _, other := range n.alike {
		if twin := &other.ues[u.index]; twin.surveyed && twin.place == u.place {
			return twin
		}
	}
	return nil
}

func (u *ue) copySurvey(n *network, twin *ue) {
	if u.vdu = nil; twin.vdu != nil {
		u.nearest, u.vdu = &n.rus[twin.nearest.index], n.vdus[twin.vdu.index]
		u.paths, u.interferers = append(u.paths[:0], twin.paths...), append(u.interferers[:0], twin.interferers...)
	}
}

func stronger(a, b coverage.Path) int {
	if a.Gain != b.Gain {
		return cmp.Compare(b.Gain, a.Gain)
	}
	return a.RU - b.RU
}

// nearer takes distances to the micrometre, so that rounding breaks no tie. Of one site's sectors the strongest wins.
func nearer(a, b coverage.Path) int {
	if a.Site == b.Site {
		return stronger(a, b)
	}
	return cmp.Or(cmp.Compare(math.RoundToEven(a.GroundM*1e6), math.RoundToEven(b.GroundM*1e6)), a.Site-b.Site)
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
	return n.riseUnder(u.interferers)
}

func (n *network) riseUnder(interferers []interferer) float64 {
	even, odd, heardW := 1.0, 0.0, n.heardW // two sums, so that each need not wait for the last
	for ; len(interferers) >= 2; interferers = interferers[2:] {
		even += float64(interferers[0].risePerWatt) * heardW[interferers[0].source]
		odd += float64(interferers[1].risePerWatt) * heardW[interferers[1].source]
	}
	for _, i := range interferers {
		even += float64(i.risePerWatt) * heardW[i.source]
	}
	return even + odd
}
