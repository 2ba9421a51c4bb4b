package entities

import (
	"time"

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

	noiseRise float64
	session   *session // nil at sampled fidelity
}

// move takes the UE to a slot. It touches no other actor's state, so UEs can move in parallel.
func (u *ue) move(n *network, slot *slot, surveyor *coverage.Surveyor) {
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
		if twin := n.surveyedTwin(u); twin != nil {
			u.copySurvey(n, twin)
		} else {
			u.survey(n, surveyor)
		}
	}
	if u.vdu == nil {
		u.service.UncoveredBits += u.demandBPS * slot.seconds
		return
	}
	u.noiseRise = u.hear(n)
}

// view returns the UE as a policy sees it.
func (u *ue) view(n *network) scheduler.UE {
	serving := min(n.ServingRUs, len(u.paths))
	return scheduler.UE{ID: u.index, DemandBPS: u.demandBPS, NoiseRise: u.noiseRise, Paths: u.paths, Serving: u.paths[:serving:serving]}
}

// receive books a slot.
func (u *ue) receive(n *network, grant *scheduler.Grant) {
	slot := &n.world.slot
	u.service.add(u.demandBPS, grant, slot.seconds)
	if c := grant.Candidate; c != nil {
		n.world.Recorder.Slot(SlotRecord{
			Variant: n.index, UE: u.index, Time: slot.start, MCS: c.MCS, Rank: c.Rank, Share: grant.Share,
			PowerW: grant.PowerW, EffectiveSNRLin: grant.EffectiveSNRLin, DeliveredBits: grant.DeliveredBPS * slot.seconds,
		})
	}
}
