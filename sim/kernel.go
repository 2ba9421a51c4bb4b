package sim

import (
	"fmt"
	"slices"
	"sort"
	"time"
)

// Phase orders the events of one instant: lower phases run first.
type Phase uint8

// Handler is what an event does when its time comes.
type Handler interface {
	// Handle may schedule and cancel events. An error stops the run.
	Handle(now time.Duration) error
}

// HandlerFunc makes a [Handler] of a function.
type HandlerFunc func(now time.Duration) error

// Handle calls f.
func (f HandlerFunc) Handle(now time.Duration) error { return f(now) }

// Event identifies a scheduled event to its kernel. The zero Event identifies none.
type Event struct{ sequence uint64 }

type entry struct {
	at       time.Duration
	phase    Phase
	sequence uint64
	handler  Handler
}

// Kernel holds a clock and the pending events. It belongs to one goroutine.
type Kernel struct {
	now      time.Duration
	sequence uint64
	pending  []entry
}

// New returns a kernel at time zero with no events.
func New() *Kernel { return &Kernel{} }

// Now returns the simulated time.
func (k *Kernel) Now() time.Duration { return k.now }

// Pending returns how many events have neither run nor been cancelled.
func (k *Kernel) Pending() int { return len(k.pending) }

// Schedule has h run at the given time and phase. It panics if at is before Now.
func (k *Kernel) Schedule(at time.Duration, phase Phase, h Handler) Event {
	if at < k.now {
		panic(fmt.Sprintf("sim: event scheduled at %v, before the present %v", at, k.now))
	}
	k.sequence++
	i := sort.Search(len(k.pending), func(i int) bool {
		e := &k.pending[i]
		return e.at > at || e.at == at && e.phase > phase
	})
	k.pending = slices.Insert(k.pending, i, entry{at, phase, k.sequence, h})
	return Event{k.sequence}
}

// Cancel withdraws an event and reports whether it was still pending.
func (k *Kernel) Cancel(event Event) bool {
	before := len(k.pending)
	k.pending = slices.DeleteFunc(k.pending, func(e entry) bool { return e.sequence == event.sequence })
	return len(k.pending) < before
}

// Step runs the next event, if there is one, and returns its handler's error.
func (k *Kernel) Step() (bool, error) {
	if len(k.pending) == 0 {
		return false, nil
	}
	e := k.pending[0]
	k.pending, k.now = k.pending[1:], e.at
	return true, e.handler.Handle(e.at)
}

// RunUntil runs the events before end, then moves the clock to end. It stops at a handler's error.
func (k *Kernel) RunUntil(end time.Duration) error {
	for len(k.pending) > 0 && k.pending[0].at < end {
		if _, err := k.Step(); err != nil {
			return err
		}
	}
	k.now = max(k.now, end)
	return nil
}
