package entities

import (
	"time"

	"example.org/vransim.git/sim"
)

// air is the medium that all variants share. It draws each person's channel once a slot, on the workers.
type air struct {
	world    *world
	fading   []sim.Stream // by person
	askedIn  []int64      // by person: the last slot in which a UE of theirs needed a price
	asking   []int        // those people, in this slot
	waiting  []*seat      // by person and variant
	jobs     []priceJob
	sharing  sharing
	delivery delivery
}

// priceJob is one person in this slot or a later one.
type priceJob struct{ person, ahead int32 }

const (
	mostSlotsAhead = 64
	riseHeadroom   = 2 // a UE whose interference grows by more than this within a slot is priced again
)

func newAir(w *world) air {
	a := air{world: w, askedIn: make([]int64, len(w.People)), sharing: sharing{world: w}}
	a.waiting = make([]*seat, len(w.People)*len(w.networks))
	for _, id := range w.People {
		a.fading = append(a.fading, sim.NewStream(w.Seed, "fading").Named(id))
	}
	return a
}

// ask has a seat's legs priced for this slot, unless they already are.
func (a *air) ask(n *network, s *seat) {
	p, slot := &s.prices, a.world.slot.number
	if p.steady++; len(p.menus) == 0 || !p.menus[0].Matches(n.Link, s.legs) {
		p.steady = 0
	} else if slot < p.first+int64(len(p.menus)) {
		return
	}
	if a.waitingOf(s.person)[n.index] = s; a.askedIn[s.person] != slot {
		a.askedIn[s.person], a.asking = slot, append(a.asking, s.person)
	}
}

// waitingOf returns a person's seat in each variant, or nil where that needs no price.
func (a *air) waitingOf(person int) []*seat {
	variants := len(a.world.networks)
	return a.waiting[person*variants:][:variants]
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
	w.pool.Run(a, len(a.jobs), 1+len(a.jobs)/(128*w.pool.Workers()))
	for _, person := range a.asking {
		clear(a.waitingOf(person))
	}
	a.asking = a.asking[:0]
	a.sharing.settle()
	a.delivery.run(w)
	return nil
}

// plan looks ahead in proportion to how long the legs have held, which bounds the work that a change wastes.
func (a *air) plan(person, reach int) {
	for _, s := range a.waitingOf(person) {
		if s != nil {
			reach = min(reach, max(1, 4*s.prices.steady))
		}
	}
	for _, s := range a.waitingOf(person) {
		if s != nil {
			s.prices.first, s.prices.menus = a.world.slot.number, resized(s.prices.menus, reach)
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
	seats := a.waitingOf(int(job.person))
variants:
	for v, s := range seats {
		if s == nil {
			continue
		}
		n, menu := w.networks[v], &s.prices.menus[job.ahead]
		for _, twin := range seats[:v] {
			if twin != nil && twin.prices.menus[job.ahead].Matches(n.Link, s.legs) {
				menu.Set(&twin.prices.menus[job.ahead])
				continue variants
			}
		}
		w.scratch[worker].pricer.PriceUpTo(menu, n.Link, s.legs, key, n.mostRise(s))
	}
}

// mostRise returns the noise rise that a seat's menu is priced to cover.
func (n *network) mostRise(s *seat) float64 {
	if !n.Interference {
		return 1
	}
	return riseHeadroom * s.noiseRise
}
