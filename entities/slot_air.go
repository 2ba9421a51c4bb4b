package entities

import (
	"slices"
	"time"

	"example.org/vransim.git/scheduler"
)

// sounding is the air at slot fidelity. It prices, on the workers, the UEs whose channel or legs have changed.
type sounding struct {
	world  *world
	jobs   []soundingJob
	people []int // where each person's jobs start, and where the last end
}

type soundingJob struct {
	network *network
	ue      *ue
}

// oldestMenu is for how long a UE that waits for its turn may go without being priced.
const oldestMenu = 100 * time.Millisecond

// ask has a UE's legs priced before the slot that starts now is dealt, unless they already are. If its turn is not
// likely to come while the draw holds, that is left to the dealer, and ask reports its menu as stale.
func (s *sounding) ask(n *network, u *ue, now time.Duration) (stale bool) {
	own := u.session
	if own.flow.Covers(u.noiseRise) {
		if own.flow.Priced(n.Link, own.legs, own.moment) {
			return false
		}
		if turn := now + time.Duration(u.vdu.dealer.Round())*n.pacing.slotLength; turn > own.momentUntil && now < own.pricedUntil {
			return true
		}
	}
	if s.jobs = append(s.jobs, soundingJob{n, u}); len(s.jobs) == 1 {
		s.world.kernel.Schedule(now, phaseResolve, s)
	}
	return false
}

func (s *sounding) Handle(time.Duration) error {
	slices.SortFunc(s.jobs, func(a, b soundingJob) int { return a.ue.index - b.ue.index })
	s.people = s.people[:0]
	for i, job := range s.jobs {
		if i == 0 || job.ue.index != s.jobs[i-1].ue.index {
			s.people = append(s.people, i)
		}
	}
	s.people = append(s.people, len(s.jobs))
	s.world.pool.Run(s, len(s.people)-1, 2)
	s.jobs = s.jobs[:0]
	return nil
}

// Do prices one person for every variant that asked, so that they share the draw, or even the menu.
func (s *sounding) Do(worker, i int) {
	for _, job := range s.jobs[s.people[i]:s.people[i+1]] {
		s.price(worker, job.network, job.ue)
	}
}

func (s *sounding) price(worker int, n *network, u *ue) {
	own := u.session
	var twin *scheduler.Flow
	for _, other := range s.world.networks {
		if flow := &other.ues[u.index].session.flow; flow.Priced(n.Link, own.legs, own.moment) {
			twin = flow
		}
	}
	own.flow.Price(&s.world.scratch[worker].pricer, n.Link, own.legs, own.moment, u.noiseRise, twin)
	own.pricedUntil = own.momentUntil + oldestMenu
}
