package sim_test

import (
	"cmp"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.org/vransim.git/sim"
)

// booking is an event in the naive twin of the kernel.
type booking struct {
	at    time.Duration
	phase sim.Phase
	event sim.Event
}

// twin drives a kernel at random and keeps, as a sorted list, what the kernel should run.
type twin struct {
	t       *rapid.T
	kernel  *sim.Kernel
	random  *rand.Rand
	delay   func() time.Duration
	phases  int
	budget  int // how many more events may be scheduled
	now     time.Duration
	pending []*booking
	all     []*booking
	failed  bool // whether the last handler returned errPlanned
}

var errPlanned = errors.New("planned failure")

func (w *twin) later() time.Duration { return w.now + min(w.delay(), math.MaxInt64-w.now) }

func (w *twin) schedule(count int) {
	for ; count > 0 && w.budget > 0; count, w.budget = count-1, w.budget-1 {
		b := &booking{at: w.later(), phase: sim.Phase(w.random.IntN(w.phases))}
		if len(w.pending) > 0 && w.random.IntN(8) == 0 {
			b.at = w.pending[w.random.IntN(len(w.pending))].at
		}
		b.event = w.kernel.Schedule(b.at, b.phase, sim.HandlerFunc(func(now time.Duration) error {
			return w.handle(b, now)
		}))
		i := sort.Search(len(w.pending), func(i int) bool {
			p := w.pending[i]
			return p.at > b.at || p.at == b.at && p.phase > b.phase
		})
		w.pending, w.all = slices.Insert(w.pending, i, b), append(w.all, b)
	}
}

// cancel tries an event that may be pending, running, finished or cancelled already.
func (w *twin) cancel() {
	if len(w.all) == 0 {
		return
	}
	b := w.all[w.random.IntN(len(w.all))]
	i := slices.Index(w.pending, b)
	if got := w.kernel.Cancel(b.event); got != (i >= 0) {
		w.t.Fatalf("Cancel(%+v) = %v", b, got)
	}
	if i >= 0 {
		w.pending = slices.Delete(w.pending, i, i+1)
	}
}

func (w *twin) handle(b *booking, now time.Duration) error {
	if w.failed || len(w.pending) == 0 || w.pending[0] != b || now != b.at {
		w.t.Fatalf("%+v ran out of turn at %d ns", b, now)
	}
	w.pending, w.now = w.pending[1:], now
	w.compare()
	switch w.random.IntN(40) {
	case 0:
		w.failed = true
		return errPlanned
	case 1:
		w.schedule(w.random.IntN(100))
	case 2, 3, 4, 5:
		w.cancel()
	default:
		w.schedule(w.random.IntN(2))
	}
	return nil
}

func (w *twin) compare() {
	if w.kernel.Now() != w.now || w.kernel.Pending() != len(w.pending) {
		w.t.Fatalf("%d pending at %d ns, want %d at %d ns", w.kernel.Pending(), w.kernel.Now(), len(w.pending), w.now)
	}
}

func (w *twin) checkError(err error) {
	if errors.Is(err, errPlanned) != w.failed || (err == nil) == w.failed {
		w.t.Fatalf("error %v, but a handler failed: %v", err, w.failed)
	}
	w.failed = false
}

func (w *twin) step() {
	want := len(w.pending) > 0
	ran, err := w.kernel.Step()
	w.checkError(err)
	if ran != want {
		w.t.Fatalf("Step ran an event: %v, want %v", ran, want)
	}
}

func (w *twin) runUntil(end time.Duration) {
	start := w.now
	err := w.kernel.RunUntil(end)
	w.checkError(err)
	if w.now >= end && w.now > start {
		w.t.Fatalf("RunUntil(%d) ran an event at %d ns", end, w.now)
	}
	if err == nil {
		if len(w.pending) > 0 && w.pending[0].at < end {
			w.t.Fatalf("RunUntil(%d) left %+v", end, w.pending[0])
		}
		w.now = max(w.now, end)
	}
}

func TestKernelMatchesSortedList(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		if err := seed.Set("1"); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		random := sim.NewStream(rapid.Uint64().Draw(t, "seed"), "twin").Rand()
		spanBits := rapid.IntRange(0, 62).Draw(t, "spanBits")
		w := &twin{t: t, kernel: sim.New(), random: random, budget: 5000}
		w.phases = rapid.SampledFrom([]int{1, 5, 256}).Draw(t, "phases")
		w.delay = []func() time.Duration{
			func() time.Duration { return time.Duration(random.Int64N(1 << spanBits)) },                // even
			func() time.Duration { return time.Duration(random.Int64N(1 << random.IntN(spanBits+1))) }, // of every scale
			func() time.Duration { return time.Duration(random.Int64N(2) << spanBits) },                // bursts
		}[rapid.IntRange(0, 2).Draw(t, "delays")]

		for w.budget > 0 || len(w.pending) > 0 {
			switch random.IntN(8) {
			case 0:
				w.schedule(random.IntN(1 << random.IntN(10)))
			case 1:
				for range random.IntN(8) {
					w.cancel()
				}
			case 2:
				w.runUntil(w.later())
			case 3:
				w.runUntil(w.now - time.Duration(random.IntN(2)))
			case 4:
				if len(w.pending) > 0 {
					w.runUntil(w.pending[random.IntN(len(w.pending))].at)
				}
			default:
				w.step()
			}
			w.compare()
		}
		w.step()
	})
}

// TestLargeQueueKeepsOrder covers sizes that are too slow for the sorted list.
func TestLargeQueueKeepsOrder(t *testing.T) {
	type key struct {
		at    time.Duration
		phase sim.Phase
		id    int
	}
	var want, got []key
	k, random := sim.New(), sim.NewStream(1, "large").Rand()
	for id := range 100_000 {
		e := key{time.Duration(random.ExpFloat64()*1e4) * time.Microsecond, sim.Phase(random.IntN(5)), id}
		want = append(want, e)
		k.Schedule(e.at, e.phase, sim.HandlerFunc(func(now time.Duration) error {
			got = append(got, key{now, e.phase, id})
			return nil
		}))
	}
	slices.SortFunc(want, func(a, b key) int {
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.phase, b.phase), cmp.Compare(a.id, b.id))
	})
	if err := k.RunUntil(time.Hour); err != nil || !slices.Equal(got, want) {
		t.Fatalf("ran %d of %d events, or out of order; error %v", len(got), len(want), err)
	}
}

var idle = sim.HandlerFunc(func(time.Duration) error { return nil })

func TestZeroEventCancelsNothing(t *testing.T) {
	k := sim.New()
	for pending := range 2 {
		if k.Cancel(sim.Event{}) || k.Pending() != pending {
			t.Errorf("the zero Event cancelled one of %d", pending)
		}
		k.Schedule(0, 0, idle)
	}
}

func TestScheduleRefusesMisuse(t *testing.T) {
	k := sim.New()
	if err := k.RunUntil(time.Second); err != nil {
		t.Fatal(err)
	}
	for name, misuse := range map[string]func(){
		"the past":      func() { k.Schedule(time.Second-1, 0, idle) },
		"a nil handler": func() { k.Schedule(time.Second, 0, nil) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil || k.Pending() != 0 {
					t.Error("the event was accepted")
				}
			}()
			misuse()
		})
	}
}

func TestWarmKernelDoesNotAllocate(t *testing.T) {
	for name, build := range map[string]func() *sim.Kernel{
		"hold":   func() *sim.Kernel { return newHold(1000, time.Second) },
		"bursts": func() *sim.Kernel { return newBursts(1000) },
		"ticks":  func() *sim.Kernel { return newTicks(8) },
	} {
		const events = 200_000
		count := func() float64 {
			k := build()
			return testing.AllocsPerRun(1, func() { step(t, k, events) })
		}
		// The count includes the runtime's stray allocations. Only the kernel's own recur in every identical run.
		if allocations := min(count(), count(), count()); allocations > 0 {
			t.Errorf("%s: %v allocations in %d events", name, allocations, events)
		}
	}
}
