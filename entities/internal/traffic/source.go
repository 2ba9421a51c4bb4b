package traffic

import (
	"math"
	"time"

	"example.org/vransim.git/sim"
)

// Never is when a source that is silent next has a packet.
const Never = time.Duration(math.MaxInt64 / 2)

// Source makes packets at a mean rate that changes in steps. It is no event of its own: whoever needs the queue
// first fills it up to the present.
type Source interface {
	// SetRate changes the mean rate from now. The queue has been filled up to now, unless the rate was 0.
	SetRate(now time.Duration, bps float64)
	// Fill offers the queue the packets that arrive up to now.
	Fill(q *Queue, now time.Duration)
	// Next returns when Fill will next offer one.
	Next() time.Duration
}

// pace counts down the bits' worth of time to the next packet.
type pace struct {
	since     time.Duration
	bitsPerNS float64
	dueBits   float64 // at since
}

func (p *pace) SetRate(now time.Duration, bps float64) { p.since, p.bitsPerNS = now, bps/1e9 }

func (p *pace) Next() time.Duration {
	if wait := p.dueBits / p.bitsPerNS; p.bitsPerNS > 0 && wait < float64(Never/2) {
		return p.since + time.Duration(math.Ceil(wait))
	}
	return Never
}

// advance moves to now. A packet has arrived if dueBits is then 0 or less.
func (p *pace) advance(now time.Duration) (running bool) {
	p.dueBits -= p.bitsPerNS * float64(now-p.since)
	p.since = now
	return p.bitsPerNS > 0
}

// arrival returns the time of a packet that has arrived.
func (p *pace) arrival() time.Duration { return p.since + time.Duration(p.dueBits/p.bitsPerNS) }

// Constant returns a source of evenly spaced packets, from a random phase.
func Constant(random sim.Stream, packetBits int64) Source {
	return &constant{pace{dueBits: (1 - random.Uniform()) * float64(packetBits)}, packetBits}
}

type constant struct {
	pace
	packetBits int64
}

func (c *constant) Fill(q *Queue, now time.Duration) {
	size := float64(c.packetBits)
	for running := c.advance(now); running && c.dueBits <= 0; c.dueBits += size {
		if !q.Offer(c.arrival(), c.packetBits) { // nor will the rest fit
			rest := math.Floor(-c.dueBits / size)
			q.refuse(int64(rest) * c.packetBits)
			c.dueBits += rest * size
		}
	}
}

// Poisson returns a source of files whose arrivals are a Poisson process: 3GPP's FTP model 3.
func Poisson(random sim.Stream, fileBits int64) Source {
	p := &poisson{random: random, fileBits: fileBits}
	p.drawGap()
	return p
}

type poisson struct {
	pace
	random   sim.Stream
	fileBits int64
	files    uint64
}

func (p *poisson) drawGap() {
	p.dueBits -= math.Log1p(-p.random.At(p.files).Uniform()) * float64(p.fileBits)
	p.files++
}

func (p *poisson) Fill(q *Queue, now time.Duration) {
	for running := p.advance(now); running && p.dueBits <= 0; p.drawGap() {
		q.Offer(p.arrival(), p.fileBits)
	}
}

// None returns a source that has no packets.
func None() Source { return none{} }

type none struct{}

func (none) SetRate(time.Duration, float64) {}
func (none) Fill(*Queue, time.Duration)     {}
func (none) Next() time.Duration            { return Never }
