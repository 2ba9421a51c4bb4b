package entities

import (
	"time"

	"example.org/vransim.git/entities/internal/parallel"
	"example.org/vransim.git/phy/coverage"
	"example.org/vransim.git/scheduler"
	"example.org/vransim.git/sim"
)

// The order of the events of one instant.
const (
	phaseClock   sim.Phase = iota // a period ends and a slot starts
	phaseMove                     // UEs take their place and demand, and find their RUs
	phaseControl                  // policies set modes and serving sets
	phasePropose                  // vDUs say whom they would serve, and from where
	phaseResolve                  // the air prices the links and settles interference between vDUs
	phaseCommit                   // vDUs send, and everyone books the result
)

// world is the actors of all variants, and the clock that they share.
type world struct {
	Config
	kernel   *sim.Kernel
	pool     *parallel.Pool
	scratch  []scratch // by worker
	networks []*network
	air      air
	sounding sounding

	period period
	slot   slot
}

// scratch is a worker's memory. No result depends on what it held before.
type scratch struct {
	surveyor coverage.Surveyor
	pricer   scheduler.Pricer
	_        [64]byte // keeps workers off each other's cache lines
}

// Run simulates a run, and returns the first error of a policy or the recorder.
func Run(config Config) error {
	w := &world{Config: config, kernel: sim.New(), pool: parallel.New(config.Workers), scratch: make([]scratch, config.Workers)}
	defer w.pool.Close()
	for i := range config.Variants {
		w.networks = append(w.networks, newNetwork(w, i))
	}
	w.air, w.sounding.world = newAir(w), w
	w.slot.index = -1
	w.period = w.periodFrom(config.Start)
	if len(w.networks) > 0 && w.networks[0].pacing != nil {
		if err := w.refuseSeers(); err != nil {
			return err
		}
		w.kernel.Schedule(config.Start, phaseClock, (*periodTick)(w))
	} else {
		w.kernel.Schedule(config.Start, phaseClock, w)
	}
	if err := w.kernel.RunUntil(config.Start + config.Duration + 1); err != nil {
		return err
	}
	for _, n := range w.networks { // a Watcher sees how the run ended
		n.boundary = false
		n.observe(config.Start + config.Duration)
	}
	return nil
}

// Handle is the clock's tick, at the start of each slot and at the end of the run.
func (w *world) Handle(now time.Duration) error {
	index := w.slot.index + 1
	if index == w.period.slots {
		w.closePeriod(now)
		index = 0
	}
	if err := w.Recorder.Reached(now); err != nil || w.period.duration == 0 {
		return err
	}
	w.slot = w.period.slot(index, w.slot.number+1)
	for _, n := range w.networks {
		n.scheduleSlot(now)
	}
	w.kernel.Schedule(now, phaseResolve, &w.air)
	w.kernel.Schedule(w.period.slotStart(index+1), phaseClock, w)
	return nil
}

func (w *world) closePeriod(now time.Duration) {
	for _, n := range w.networks {
		n.report(Span{Variant: n.index, Start: w.period.start, Duration: w.period.duration})
	}
	w.period = w.periodFrom(now)
}
