package entities

import "math"

const (
	mostRounds    = 16   // discrete choices can make the iteration cycle
	riseTolerance = 0.02 // 0.09 dB
)

// sharing has every vDU share its slot, and iterates toward the fixed point of the interference between them.
// A round only rescales the menus' powers. The first starts from what was radiated in the last slot.
type sharing struct {
	world *world
	vdus  []*vdu // of the networks that have not settled
	round int
}

func (s *sharing) settle() {
	s.vdus = s.vdus[:0]
	ues := 1
	for _, n := range s.world.networks {
		s.vdus = append(s.vdus, n.vdus...)
		for _, v := range n.vdus {
			ues += len(v.ues)
		}
	}
	grain := 1 + 128*len(s.vdus)/ues // fewer UEs are not worth a worker's waking
	for s.round = 0; len(s.vdus) > 0; s.round++ {
		s.world.pool.Run(s, len(s.vdus), grain)
		open := s.vdus[:0]
		for i := 0; i < len(s.vdus); {
			n := s.vdus[i].network
			if i += len(n.vdus); n.Interference && !s.radiate(n) {
				open = append(open, n.vdus...)
			}
		}
		s.vdus = open
	}
}

// Do has a vDU share its slot, and do so again if what its UEs hear has changed.
func (s *sharing) Do(worker, i int) {
	v := s.vdus[i]
	if v.settled = s.round > 0 && !v.earshot.changed(v); v.settled {
		return
	}
	w := s.world
	for j := range v.seats {
		seat := &v.seats[j]
		if s.round > 0 {
			seat.noiseRise = v.earshot.rises[j]
		}
		if menu := seat.prices.at(w.slot.number); !menu.Covers(seat.noiseRise) {
			w.scratch[worker].pricer.PriceUpTo(menu, v.network.Link, seat.legs, w.air.drawKey(seat.person, w.slot.start), v.network.mostRise(seat))
		}
	}
	v.share()
}

// earshot holds the interferers of a vDU's UEs side by side, since every round reads them all.
type earshot struct {
	interferers []interferer
	ends        []int // by UE
	rises       []float64
}

func (e *earshot) gather(ues []*ue) {
	e.interferers, e.ends = e.interferers[:0], e.ends[:0]
	for _, u := range ues {
		e.interferers = append(e.interferers, u.interferers...)
		e.ends = append(e.ends, len(e.interferers))
	}
}

// changed says whether any UE hears something else than its request assumed.
func (e *earshot) changed(v *vdu) (changed bool) {
	e.rises = e.rises[:0]
	start := 0
	for j, end := range e.ends {
		rise, assumed := v.network.riseUnder(e.interferers[start:end]), v.requests[j].NoiseRise
		e.rises, start = append(e.rises, rise), end
		changed = changed || math.Abs(rise-assumed) > riseTolerance*assumed
	}
	return changed
}

// radiate moves what the RUs are heard to radiate half way to what their grants say, or all the way in the first
// round and the last. It says whether this round was the last.
func (s *sharing) radiate(n *network) (done bool) {
	done = true
	for _, v := range n.vdus {
		done = done && v.settled
		if !v.settled && s.round == mostRounds {
			v.service.UnsettledSlots++
		}
	}
	done = done || s.round == mostRounds
	step := 0.5
	if done || s.round == 0 {
		step = 1
	}
	for _, v := range n.vdus {
		n.vduRadiatedW[v.index] = 0
		for port, r := range v.rus {
			n.radiatedW[r.index] += step * (v.targetW[port] - n.radiatedW[r.index])
			n.vduRadiatedW[v.index] += n.radiatedW[r.index]
		}
	}
	return done
}
