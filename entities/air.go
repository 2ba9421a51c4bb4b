package entities

import (
	"slices"
	"time"

	"example.org/vransim.git/scheduler"
	"example.org/vransim.git/sim"
)

// air is the medium that all variants share. It draws each person's channel once a slot, on the workers.
type air struct {
	world    *world
	fading   []sim.Stream // by person
	askedIn  []int64      // by person: the last slot in which a UE of theirs needed a price
	asking   []int        // those people, in this slot
	jobs     []priceJob
	sharing  sharing
	delivery delivery
}

// priceJob is one person in this slot or a later one.
type priceJob struct{ person, ahead int32 }

// prices holds a UE's menus for a run of slots. A menu is a pure function of the legs and the slot, so making it
// early changes no result. That is what keeps the workers busy when there are few UEs.
type prices struct {
	first  int64 // the slot of menus[0]
	menus  []scheduler.Menu
	steady int   // for how many slots the legs have been the same
	wanted int64 // the last slot for which it had no menu
}

func (p *prices) at(slot int64) *scheduler.Menu { return &p.menus[slot-p.first] }

const (
	mostSlotsAhead = 64
	riseHeadroom   = 2 // a UE whose interference grows by more than this within a slot is priced again
)

func newAir(w *world) air {
	a := air{world: w, askedIn: make([]int64, len(w.People)), sharing: sharing{world: w}}
	for _, id := range w.People {
		a.fading = append(a.fading, sim.NewStream(w.Seed, "fading").Named(id))
	}
	return a
}

// ask has a UE's legs priced for this slot, unless they already are.
func (a *air) ask(n *network, u *ue) {
	p, slot := &u.prices, a.world.slot.number
	if p.steady++; len(p.menus) == 0 || !p.menus[0].Matches(n.Link, u.legs) {
		p.steady = 0
	} else if slot < p.first+int64(len(p.menus)) {
		return
	}
	if p.wanted = slot; a.askedIn[u.index] != slot {
		a.askedIn[u.index], a.asking = slot, append(a.asking, u.index)
	}
}

// Handle prices what was proposed, then has each vDU share its slot.
func (a *air) Handle(time.Duration) error {
	w := a.world
	reach := 1
	if workers := w.pool.Workers(); workers > 1 && len(a.asking) < 16*workers {
		reach = min(mostSlotsAhead, w.period.slots-w.slot.index)
	}
	a.jobs = a.jobs[:0]
	for _, person := range a.asking {
		a.plan(person, reach)
	}
	a.asking = a.asking[:0]
	w.pool.Run(a, len(a.jobs), 1+len(a.jobs)/(128*w.pool.Workers()))
	a.sharing.settle()
	a.delivery.run(w)
	return nil
}

// plan looks ahead in proportion to how long the legs have held, which bounds the work that a change wastes.
func (a *air) plan(person, reach int) {
	slot := a.world.slot.number
	for _, n := range a.world.networks {
		if p := &n.ues[person].prices; p.wanted == slot {
			reach = min(reach, max(1, 4*p.steady))
		}
	}
	for _, n := range a.world.networks {
		if p := &n.ues[person].prices; p.wanted == slot {
			p.first, p.menus = slot, slices.Grow(p.menus[:0], reach)[:reach]
		}
	}
	for ahead := range reach {
		a.jobs = append(a.jobs, priceJob{int32(person), int32(ahead)})
	}
}

func (a *air) drawKey(person int, slotStart time.Duration) uint64 {
	return a.fading[person].At(uint64(slotStart)).Key()
}

// Do prices one person in one slot for every variant.
func (a *air) Do(worker, i int) {
	w, job := a.world, a.jobs[i]
	key := a.drawKey(int(job.person), w.period.slotStart(w.slot.index+int(job.ahead)))
variants:
	for v, n := range w.networks {
		u := &n.ues[job.person]
		if u.prices.wanted != w.slot.number {
			continue
		}
		menu := &u.prices.menus[job.ahead]
		for _, earlier := range w.networks[:v] {
			if twin := &earlier.ues[job.person].prices; twin.wanted == w.slot.number && twin.menus[job.ahead].Matches(n.Link, u.legs) {
				menu.Set(&twin.menus[job.ahead])
				continue variants
			}
		}
		mostRise := 1.0
		if n.Interference {
			mostRise = riseHeadroom * u.noiseRise
		}
		w.scratch[worker].pricer.PriceUpTo(menu, n.Link, u.legs, key, mostRise)
	}
}
