package scheduler

import (
	"math"

	"example.org/vransim.git/phy/power"
)

// packedPlan is a plan with two bits to an RU.
type packedPlan uint32

func packed(ru int, mode power.Mode) packedPlan { return packedPlan(mode) << (2 * ru) }

func (p packedPlan) mode(ru int) power.Mode { return power.Mode(p >> (2 * ru) & 3) }

func (p packedPlan) unpack(into plan, rus int) plan {
	into = resized(into, rus)
	for ru := range into {
		into[ru] = p.mode(ru)
	}
	return into
}

// hindsight says what any plan would come to in the slots of one control period.
type hindsight struct {
	slots   []FutureSlot
	link    *Link
	rus     []RU
	standby standby

	wantedBits []float64 // by slot; some rising sequence of plans delivers them
	menus      map[menuName]*Menu
	spareMenus []*Menu

	pricer   Pricer
	sharer   Sharer
	plan     plan
	serving  []Path
	legs     []Leg
	requests []Request
}

type menuName struct {
	slot, ue int32
	legs     packedPlan
}

// begin starts the period of h.slots. The caller then sets wantedBits.
func (h *hindsight) begin(cell *Cell) {
	h.link, h.rus = cell.Link, append(h.rus[:0], cell.RUs...)
	h.standby.set(cell)
	if h.menus == nil {
		h.menus = map[menuName]*Menu{}
	}
	for _, menu := range h.menus {
		h.spareMenus = append(h.spareMenus, menu)
	}
	clear(h.menus)
	h.wantedBits = resized(h.wantedBits, len(h.slots))
}

// outcome returns what the meters and the UEs would book for a slot.
func (h *hindsight) outcome(slot int, modes packedPlan) (energyJ, deliveredBits float64) {
	future, model := &h.slots[slot], h.link.spec.Power
	h.plan, h.requests = modes.unpack(h.plan, len(h.rus)), h.requests[:0]
	for i := range future.UEs {
		h.requests = append(h.requests, Request{Menu: h.menu(slot, i), DemandBPS: future.UEs[i].DemandBPS, NoiseRise: 1})
	}
	powerW := h.standby.powerW(h.plan)
	grants := h.sharer.Share(h.requests, powerW)
	var layers, deliveredBPS float64
	var linkLayers [OracleRUs]float64
	for i := range grants {
		grant, menu := &grants[i], h.requests[i].Menu
		if grant.Candidate == nil {
			continue
		}
		if h.link.spec.Impairments.Misleading() {
			h.pricer.Deliver(grant, menu, future.Keys[i])
		}
		own := grant.Share * float64(grant.Candidate.Rank)
		layers, deliveredBPS = layers+own, deliveredBPS+grant.DeliveredBPS
		for j := range menu.legs {
			leg := &menu.legs[j]
			linkLayers[leg.RU] += own
			powerW += grant.Share * (model.RU(leg.transmitting(grant.RadiatedW(j))).TotalW - model.RU(leg.silent()).TotalW)
		}
	}
	powerW += model.VDUW(layers) - model.VDUW(0)
	for _, carried := range linkLayers[:len(h.rus)] {
		powerW += model.LinkW(carried) - model.LinkW(0)
	}
	return powerW * future.DurationS, deliveredBPS * future.DurationS
}

// menu prices a UE's serving set under h.plan, once for all the plans that give it that set.
func (h *hindsight) menu(slot, ue int) *Menu {
	future, name := &h.slots[slot], menuName{slot: int32(slot), ue: int32(ue)}
	h.serving = h.plan.appendServing(h.serving[:0], &future.UEs[ue])
	for _, path := range h.serving {
		name.legs += packed(path.RU, h.plan[path.RU])
	}
	menu := h.menus[name]
	if menu != nil {
		return menu
	}
	if last := len(h.spareMenus) - 1; last >= 0 {
		menu, h.spareMenus = h.spareMenus[last], h.spareMenus[:last]
	} else {
		menu = new(Menu)
	}
	h.legs = h.legs[:0]
	for _, path := range h.serving {
		h.rus[path.RU].Mode = h.plan[path.RU]
		h.legs = append(h.legs, h.rus[path.RU].Leg(path))
	}
	h.pricer.Price(menu, h.link, h.legs, future.Keys[ue])
	h.menus[name] = menu
	return menu
}

// leastSendingJ bounds from below what delivering the wanted bits adds to a slot's energy, by the layers that
// the vDU must process. Delivering a part of those bits adds at least that part of it.
func (h *hindsight) leastSendingJ(slot int) float64 {
	future, rules := &h.slots[slot], &h.link.spec.Rules
	if h.wantedBits[slot] == 0 {
		return 0
	}
	var layerBPS float64
	for _, c := range h.link.candidates {
		layerBPS = max(layerBPS, c.RateBPS/float64(c.Rank))
	}
	layers := h.wantedBits[slot] / future.DurationS / layerBPS
	if rules.FullShare {
		if layers = max(layers, 1); rules.DropOnOutage && len(future.UEs) == 1 {
			layers = math.Ceil(layers - 1e-9)
		}
	}
	return layers * h.link.vduW[1] * future.DurationS
}
