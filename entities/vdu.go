package entities

import (
	"time"

	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
)

// vdu is one virtualised distributed unit, which schedules its RUs as one cell.
type vdu struct {
	network   *network
	index     int
	rus       []*ru // by port
	fronthaul fronthaulSwitch
	policy    scheduler.Policy
	meter     meter
	service   ledger

	// The slot at hand. The lists are by UE.
	ues      []*ue // those with demand
	cell     scheduler.Cell
	seats    []seat
	legs     []scheduler.Leg // of all the seats
	requests []scheduler.Request
	grants   []scheduler.Grant
	sharer   scheduler.Sharer
	idleW    float64
	targetW  []float64 // by port: the mean power that the grants would radiate
	earshot  earshot
	settled  bool // the grants suit the interference

	burst
}

func newVDU(n *network, index int) *vdu {
	return &vdu{network: n, index: index, policy: n.NewPolicy(), fronthaul: fronthaulSwitch{model: n.power}}
}

func (v *vdu) connect(r *ru) {
	r.vdu, r.port = v, len(v.rus)
	v.rus, v.targetW = append(v.rus, r), append(v.targetW, 0)
	v.fronthaul.links = append(v.fronthaul.links, link{ru: r})
}

// proposal is the event at which a vDU names the awake RUs that would serve each UE.
type proposal vdu

func (p *proposal) Handle(time.Duration) error {
	v := (*vdu)(p)
	n := v.network
	v.legs = v.legs[:0]
	for i := range v.seats {
		s, first := &v.seats[i], len(v.legs)
		for _, path := range v.cell.UEs[i].Serving {
			r := v.rus[path.RU]
			r.service.DemandBits += s.demandBPS * n.world.slot.seconds
			if r.mode != power.Sleep {
				v.legs = append(v.legs, v.cell.RUs[path.RU].Leg(path))
			}
		}
		s.legs = v.legs[first:]
		n.world.air.ask(n, s)
	}
	v.reckonIdle()
	return nil
}

// reckonIdle finds what the vDU, its fronthaul and its RUs draw in their present modes while they send nothing.
func (v *vdu) reckonIdle() {
	n := v.network
	v.idleW = n.power.VDUW(0) + n.power.SwitchW()
	for port, r := range v.rus {
		v.idleW += r.silent.TotalW + v.fronthaul.links[port].drawW(n.power)
	}
}

// share divides the slot under the UEs' present noise rise. It touches no other vDU's state.
func (v *vdu) share() {
	v.requests = v.requests[:0]
	for i := range v.seats {
		s := &v.seats[i]
		v.requests = append(v.requests, scheduler.Request{Menu: s.prices.at(v.network.world.slot.number), DemandBPS: s.demandBPS, NoiseRise: s.noiseRise})
	}
	v.grants = v.sharer.Share(v.requests, v.idleW)
	clear(v.targetW)
	for i := range v.grants {
		if grant := &v.grants[i]; grant.Candidate != nil {
			for j, legs := 0, v.seats[i].legs; j < len(legs); j++ {
				v.targetW[legs[j].RU] += grant.Share * grant.RadiatedW(j)
			}
		}
	}
}

// commitment is the event at which a vDU sends its grants.
type commitment vdu

func (c *commitment) Handle(now time.Duration) error {
	v := (*vdu)(c)
	n := v.network
	var layers float64
	for i := range v.seats {
		t := transmission{grant: &v.grants[i], legs: v.seats[i].legs, seconds: n.world.slot.seconds}
		if t.grant.Candidate != nil {
			layers += t.layers()
			v.fronthaul.forward(&t)
		}
		v.service.add(v.seats[i].demandBPS, t.grant, t.seconds)
	}
	for i, u := range v.ues {
		u.receive(n, &v.grants[i])
	}
	v.meter.set(now, power.Draw{TotalW: n.power.VDUW(layers)})
	v.fronthaul.settle(now)
	return nil
}
