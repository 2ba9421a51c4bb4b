package sim

import "time"

// entry is an event as the queue sees it. It holds no pointer, so it is cheap to move.
type entry struct {
	at     time.Duration
	record int32
	phase  Phase
}

const (
	sortLimit     = 24   // a bucket of up to so many entries is sorted, a larger one spread
	prefetchLimit = 2048 // the entries of a bucket no larger run before the cache has forgotten them
)

// queue yields entries by time, then phase, then arrival. It orders them only as their time nears,
// in three stages. Every move keeps the order of arrival, so no sequence number is compared.
//
//	later    after horizon     in buckets of time
//	soon     up to horizon     sorted by time
//	present  at now            in a line for each phase
type queue struct {
	now, horizon time.Duration
	next, end    int // soon[next:end] is in use
	soon         [2 * sortLimit]entry
	prefetch     func([]entry) // is told of entries a little before their time
	present      instant
	later        wheel
}

// push adds an entry. Its time must not precede that of the last one popped, nor the bound of a
// pop that found nothing.
func (q *queue) push(e entry) {
	switch {
	case e.at > q.horizon:
		q.later.push(e)
	case e.at == q.now:
		q.present.push(e)
	case q.end < len(q.soon):
		q.end++
		insertSorted(q.soon[q.next:q.end], e)
	default: // too many to keep sorted
		for _, waiting := range q.soon[q.next:] {
			q.later.push(waiting)
		}
		q.later.push(e)
		q.next, q.horizon = q.end, q.now
	}
}

// insertSorted puts e after the entries that are no later. The last place of sorted is vacant.
func insertSorted(sorted []entry, e entry) {
	i := len(sorted) - 1
	for ; i > 0 && sorted[i-1].at > e.at; i-- {
		sorted[i] = sorted[i-1]
	}
	sorted[i] = e
}

// pop removes the first entry, sets now to its time and returns its record. It returns noRecord
// if none is due by latest, which must not precede now.
func (q *queue) pop(latest time.Duration) int32 {
	for q.present.count == 0 {
		if q.next == q.end {
			if !q.takeBucket(latest) {
				return noRecord
			}
			continue
		}
		first := &q.soon[q.next]
		if first.at > latest {
			return noRecord
		}
		q.now = first.at
		if q.next+1 == q.end || q.soon[q.next+1].at != q.now { // alone in its instant
			q.next++
			return first.record
		}
		for ; q.next < q.end && q.soon[q.next].at == q.now; q.next++ {
			q.present.push(q.soon[q.next])
		}
	}
	return q.present.pop()
}

// takeBucket moves the wheel's first bucket one step on, if it starts by latest.
func (q *queue) takeBucket(latest time.Duration) bool {
	w := &q.later
	b, level := w.takeFirst(latest)
	if b == nil {
		return false
	}
	switch size := b.len(); {
	case size <= sortLimit: // and so within one chunk
		b.drain(&w.pool, func(entries []entry) {
			for i, e := range entries {
				insertSorted(q.soon[:i+1], e)
			}
		})
		q.next, q.end, q.horizon = 0, size, q.soon[size-1].at
	case level == 0: // one nanosecond wide
		q.now, q.horizon = w.base, w.base
		b.drain(&w.pool, func(entries []entry) {
			for _, e := range entries {
				q.present.push(e)
			}
		})
	default:
		b.drain(&w.pool, func(entries []entry) {
			if size <= prefetchLimit {
				q.prefetch(entries)
			}
			w.spread(entries, level-1)
		})
	}
	return true
}
