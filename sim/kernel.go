package sim

import (
	"fmt"
	"math"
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

// Event identifies a scheduled event to the kernel that returned it. The zero Event identifies none.
type Event struct {
	record   int32
	sequence uint64
}

// record is the part of an event that stays in place while its entry moves through the queue.
// It is reused once the entry has left the queue.
type record struct {
	handler  Handler // nil once the event has run or been cancelled
	sequence uint64  // tells this use of the record from earlier ones
	nextFree int32
}

const (
	noRecord      = -1
	cachedRecords = 8192 // so many stay in a core's own cache without help
)

// Kernel holds a clock and the pending events. It belongs to one goroutine; kernels share nothing.
//
// Scheduling, cancelling and running an event take amortised constant time, however many are
// pending, and allocate nothing once the kernel has grown to its load.
type Kernel struct {
	now       time.Duration
	sequence  uint64
	pending   int
	records   []record
	firstFree int32
	queue     queue
	sink      uint64 // keeps the compiler from dropping the loads of prefetch
}

// New returns a kernel at time zero with no events.
func New() *Kernel {
	k := &Kernel{firstFree: noRecord}
	k.queue.prefetch = k.prefetch
	k.queue.present.makeRoom()
	return k
}

// Now returns the simulated time.
func (k *Kernel) Now() time.Duration { return k.now }

// Pending returns how many events have neither run nor been cancelled.
func (k *Kernel) Pending() int { return k.pending }

// Schedule has h run at the given time and phase, after the events already scheduled for both.
// The time may be the present, even with a phase that has passed: the event then runs before
// those of later phases that still wait. Schedule panics if at is before Now or h is nil.
func (k *Kernel) Schedule(at time.Duration, phase Phase, h Handler) Event {
	if at < k.now {
		panic(fmt.Sprintf("sim: event scheduled at %v, before the present %v", at, k.now))
	}
	if h == nil {
		panic("sim: event scheduled with a nil handler")
	}
	if k.firstFree == noRecord {
		k.firstFree = int32(len(k.records))
		k.records = append(k.records, record{nextFree: noRecord})
		k.queue.later.makeRoom(len(k.records))
	}
	index := k.firstFree
	r := &k.records[index]
	k.firstFree = r.nextFree
	k.sequence++
	k.pending++
	r.handler, r.sequence = h, k.sequence
	k.queue.push(entry{at, index, phase})
	return Event{index, k.sequence}
}

// Cancel withdraws an event and reports whether it was still pending. The handler is released
// at once, and the event's few bytes in the queue when its time passes.
func (k *Kernel) Cancel(event Event) bool {
	if event == (Event{}) {
		return false
	}
	r := &k.records[event.record]
	if r.sequence != event.sequence || r.handler == nil {
		return false
	}
	r.handler = nil
	k.pending--
	return true
}

// Step runs the next event. It returns whether there was one, and its handler's error.
func (k *Kernel) Step() (bool, error) {
	if k.pending == 0 {
		return false, nil
	}
	h := k.advance(math.MaxInt64)
	return true, h.Handle(k.now)
}

// RunUntil runs the events before end, then moves the clock forward to end. If a handler fails,
// it returns that error with the clock at the failed event; the run can be resumed from there.
func (k *Kernel) RunUntil(end time.Duration) error {
	for k.now < end {
		if h := k.advance(end - 1); h == nil {
			k.now = end
		} else if err := h.Handle(k.now); err != nil {
			return err
		}
	}
	return nil
}

// advance moves the clock to the next event and returns its handler, or nil if none is due by
// latest. After nil the queue may have passed cancelled events, so the clock must pass latest.
func (k *Kernel) advance(latest time.Duration) Handler {
	for {
		index := k.queue.pop(latest)
		if index == noRecord {
			return nil
		}
		r := &k.records[index]
		h := r.handler
		r.handler, r.nextFree, k.firstFree = nil, k.firstFree, index
		if h != nil {
			k.now = k.queue.now
			k.pending--
			return h
		}
	}
}

// prefetch brings the records of entries into the cache. Read together, their misses overlap; read
// as each event runs, they would cost more than all the rest of a large queue.
func (k *Kernel) prefetch(entries []entry) {
	if len(k.records) < cachedRecords {
		return
	}
	var sum uint64
	for _, e := range entries {
		sum += k.records[e.record].sequence
	}
	k.sink = sum
}
