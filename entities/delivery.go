package entities

import "example.org/vransim.git/scheduler"

// delivery sends grants through the true channel, in the variants whose vDUs know it only roughly.
type delivery struct {
	world *world
	jobs  []deliveryJob
}

type deliveryJob struct {
	seat  *seat
	grant *scheduler.Grant
}

func (d *delivery) run(w *world) {
	d.world, d.jobs = w, d.jobs[:0]
	for _, n := range w.networks {
		if !n.Link.Spec().Impairments.Misleading() {
			continue
		}
		for _, v := range n.vdus {
			for i := range v.seats {
				d.jobs = append(d.jobs, deliveryJob{&v.seats[i], &v.grants[i]})
			}
		}
	}
	w.pool.Run(d, len(d.jobs), 1)
}

func (d *delivery) Do(worker, i int) {
	w, job := d.world, d.jobs[i]
	w.scratch[worker].pricer.Deliver(job.grant, job.seat.prices.at(w.slot.number), w.air.drawKey(job.seat.person, w.slot.start))
}
