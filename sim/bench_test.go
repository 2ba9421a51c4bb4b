package sim_test

import (
	"fmt"
	"testing"
	"time"

	"example.org/vransim.git/sim"
)

// hold is the classic hold model: each event schedules its successor after an exponential delay.
// The delays are drawn beforehand, so that only the kernel is timed.
type hold struct {
	kernel *sim.Kernel
	delays [1 << 16]time.Duration
	next   uint16
}

func (h *hold) Handle(now time.Duration) error {
	h.kernel.Schedule(now+h.delays[h.next], 0, h)
	h.next++
	return nil
}

func newHold(pending int, mean time.Duration) *sim.Kernel {
	h, random := &hold{kernel: sim.New()}, sim.NewStream(1, "hold").Rand()
	delay := func() time.Duration { return time.Duration(float64(mean) * random.ExpFloat64()) }
	for i := range h.delays {
		h.delays[i] = delay()
	}
	for range pending {
		h.kernel.Schedule(delay(), 0, h)
	}
	return h.kernel
}

const slot = 500 * time.Microsecond

// cycle is an actor that goes through five phases in every slot.
type cycle struct {
	kernel *sim.Kernel
	phase  sim.Phase
}

func (c *cycle) Handle(now time.Duration) error {
	if c.phase++; c.phase == 5 {
		c.phase, now = 0, now+slot
	}
	c.kernel.Schedule(now, c.phase, c)
	return nil
}

func newBursts(actors int) *sim.Kernel {
	k := sim.New()
	for range actors {
		k.Schedule(0, 0, &cycle{kernel: k})
	}
	return k
}

// newTicks keeps a few events pending, one slot apart.
func newTicks(pending int) *sim.Kernel {
	k := sim.New()
	var tick sim.HandlerFunc
	tick = func(now time.Duration) error {
		k.Schedule(now+time.Duration(pending)*slot, 0, tick)
		return nil
	}
	for i := range pending {
		k.Schedule(time.Duration(i)*slot, 0, tick)
	}
	return k
}

func step(tb testing.TB, k *sim.Kernel, events int) {
	for range events {
		if ran, err := k.Step(); !ran || err != nil {
			tb.Fatalf("Step() = %v, %v", ran, err)
		}
	}
}

// benchmarkEvents times one event an op, once every pending event has been replaced twice over.
func benchmarkEvents(b *testing.B, build func(pending int) *sim.Kernel, sizes ...int) {
	for _, pending := range sizes {
		var k *sim.Kernel
		b.Run(fmt.Sprintf("N=%d", pending), func(b *testing.B) {
			if k == nil {
				k = build(pending)
				step(b, k, 2*pending+100_000)
			}
			b.ReportAllocs()
			b.ResetTimer()
			step(b, k, b.N)
		})
	}
}

func BenchmarkHold(b *testing.B) {
	benchmarkEvents(b, func(n int) *sim.Kernel { return newHold(n, time.Second) }, 1000, 100_000, 1_000_000)
}

func BenchmarkBursts(b *testing.B) { benchmarkEvents(b, newBursts, 1, 5000) }

func BenchmarkTicks(b *testing.B) { benchmarkEvents(b, newTicks, 1, 8) }

func BenchmarkStreamAt(b *testing.B) {
	s := sim.NewStream(1, "bench")
	for i := uint64(0); b.Loop(); i++ {
		s.At(i)
	}
}
