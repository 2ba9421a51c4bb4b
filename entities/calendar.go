package entities

import (
	"iter"
	"time"
)

// period is cut into equal parts, and one sampled slot stands for each.
type period struct {
	start, duration time.Duration
	slots           int
	hold            bool
}

type slot struct {
	number   int64 // in the run, from 1
	index    int   // in the period
	start    time.Duration
	seconds  float64       // that it stands for
	lookedAt time.Duration // when its positions and demand are taken
}

// periodFrom returns a period of no duration at the end of the run.
func (c *Config) periodFrom(start time.Duration) period {
	duration := min(c.Period, c.Start+c.Duration-start)
	return period{start: start, duration: duration, slots: int(min(int64(c.SlotsPerPeriod), int64(duration))), hold: c.Hold}
}

func (p period) end() time.Duration { return p.start + p.duration }

func (p period) slotStart(index int) time.Duration {
	i, n := time.Duration(index), time.Duration(p.slots)
	return p.start + p.duration/n*i + p.duration%n*i/n
}

func (p period) slot(index int, number int64) slot {
	start, end := p.slotStart(index), p.slotStart(index+1)
	s := slot{number: number, index: index, start: start, seconds: (end - start).Seconds(), lookedAt: start + (end-start)/2}
	if p.hold {
		s.lookedAt = p.start
	}
	return s
}

// Samples yields each moment at which a run takes positions and demand, and the seconds that it stands for.
func (c Config) Samples() iter.Seq2[time.Duration, float64] {
	return func(yield func(time.Duration, float64) bool) {
		for p := c.periodFrom(c.Start); p.duration > 0; p = c.periodFrom(p.start + p.duration) {
			for i := range p.slots {
				if s := p.slot(i, 0); !yield(s.lookedAt, s.seconds) {
					return
				}
			}
		}
	}
}
