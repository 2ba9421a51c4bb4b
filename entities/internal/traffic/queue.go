// Package traffic holds a UE's packets: where they come from, and the queue in which they wait.
package traffic

import (
	"sort"
	"time"
)

// Queue is a bounded queue of packets. The bits that it accepts are numbered from 0, and stay in it until they are
// released, on the air or not.
type Queue struct {
	LimitBits int64
	Count     Count // since the caller last cleared it

	packets           []packet // a ring whose length is a power of two
	first, length     int
	released, arrived int64
	spoilt            bool // part of the first packet was dropped
}

// Count says what became of bits. What was offered, and is neither delivered nor dropped, is in the queue.
type Count struct{ Offered, Delivered, Dropped int64 }

type packet struct {
	arrival time.Duration
	end     int64 // the bit after its last
}

func (q *Queue) at(i int) *packet { return &q.packets[(q.first+i)&(len(q.packets)-1)] }

// Arrived returns the bit after the last that it accepted.
func (q *Queue) Arrived() int64 { return q.arrived }

// Bits returns how many it holds.
func (q *Queue) Bits() int64 { return q.arrived - q.released }

// Offer adds a packet, or drops it whole if it does not fit.
func (q *Queue) Offer(arrival time.Duration, bits int64) (accepted bool) {
	if q.Bits()+bits > q.LimitBits {
		q.refuse(bits)
		return false
	}
	if q.length == len(q.packets) {
		grown := make([]packet, max(16, 2*q.length))
		for i := range q.length {
			grown[i] = *q.at(i)
		}
		q.packets, q.first = grown, 0
	}
	q.Count.Offered += bits
	q.arrived += bits
	*q.at(q.length) = packet{arrival, q.arrived}
	q.length++
	return true
}

func (q *Queue) refuse(bits int64) {
	q.Count.Offered += bits
	q.Count.Dropped += bits
}

// Oldest returns when the first packet arrived. There must be one.
func (q *Queue) Oldest() time.Duration { return q.at(0).arrival }

// ArrivalOf returns when a bit that it holds arrived.
func (q *Queue) ArrivalOf(bit int64) time.Duration {
	if q.at(0).end > bit {
		return q.Oldest()
	}
	return q.at(sort.Search(q.length, func(i int) bool { return q.at(i).end > bit })).arrival
}

// Deliver releases the bits before end, and counts the delay of each packet that is then received whole.
func (q *Queue) Deliver(end int64, now time.Duration, delays *Delays) {
	q.Count.Delivered += end - q.released
	for q.released = end; q.length > 0 && q.at(0).end <= end; q.pop() {
		if !q.spoilt {
			delays.Add(now - q.Oldest())
		}
		q.spoilt = false
	}
}

// Drop releases the bits before end as lost.
func (q *Queue) Drop(end int64) {
	q.Count.Dropped += end - q.released
	q.spoilt = q.spoilt || end > q.released
	for q.released = end; q.length > 0 && q.at(0).end <= end; q.pop() {
		q.spoilt = q.at(0).end < end
	}
}

func (q *Queue) pop() { q.first, q.length = q.first+1, q.length-1 }
