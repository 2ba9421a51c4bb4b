package entities

import (
	"slices"

	"example.org/vransim.git/scheduler"
)

// foresee shows each vDU's policy, if it is a Seer, the slots from this one to the next boundary.
func (n *network) foresee() {
	w := n.world
	futures := make([][]scheduler.FutureSlot, len(n.vdus))
	ghosts := make([]ue, len(n.ues)) // move ahead in place of the UEs
	for p, index := w.period, w.slot.index; p.duration > 0 && p.slotStart(index) < n.nextControl; {
		slot := p.slot(index, 0)
		for v := range futures {
			futures[v] = append(futures[v], scheduler.FutureSlot{DurationS: slot.seconds})
		}
		for i := range ghosts {
			u := &ghosts[i]
			u.index = i
			if u.move(n, &slot, &w.scratch[0].surveyor); u.demandBPS == 0 || u.vdu == nil {
				continue
			}
			view, future := u.view(n), &futures[u.vdu.index][len(futures[0])-1]
			view.NoiseRise, view.Paths = 1, slices.Clone(view.Paths)
			view.Serving = slices.Clip(view.Paths[:len(view.Serving)])
			future.UEs, future.Keys = append(future.UEs, view), append(future.Keys, w.air.drawKey(i, slot.start))
			future.Awake = append(future.Awake, u.paths[0].RU)
			future = &futures[u.nearest.vdu.index][len(futures[0])-1]
			future.Awake = append(future.Awake, u.nearest.port)
		}
		if index++; index == p.slots {
			p, index = w.periodFrom(p.start+p.duration), 0
		}
	}
	for i, v := range n.vdus {
		if seer, ok := v.policy.(scheduler.Seer); ok {
			seer.Foresee(futures[i])
		}
	}
}
