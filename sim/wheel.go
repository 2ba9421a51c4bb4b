package sim

import (
	"math/bits"
	"time"
)

// A time is read as a number of 11 digits in base 64.
const (
	digitBits = 6
	radix     = 1 << digitBits
	levels    = (63 + digitBits - 1) / digitBits
)

// wheel is a hierarchical timing wheel: it sorts entries by time, lazily, from the highest digit.
//
// An entry lies at the level of the highest digit in which its time differs from base, in the
// bucket of that digit. So the first bucket of the lowest level in use holds the earliest entries,
// and entries of equal time share a bucket, in the order in which they came.
type wheel struct {
	base        time.Duration  // no entry is earlier
	usedLevels  uint64         // one bit for each level that has entries
	usedBuckets [levels]uint64 // and for each bucket
	buckets     [levels][radix]bucket
	pool        chunkPool
}

// makeRoom is told each time that the most entries ever held rises by one. It keeps the pool large enough for
// however they fall into buckets: a chunk for each bucket in use, and one for each chunkLen entries besides.
func (w *wheel) makeRoom(entries int) {
	if entries <= levels*radix || entries%chunkLen == 0 {
		w.pool.put(new(chunk))
	}
}

func digit(at time.Duration, level uint) uint64 {
	return uint64(at) >> (level * digitBits % 64) % radix
}

func (w *wheel) push(e entry) {
	level := uint(bits.Len64(uint64(e.at^w.base)|1)-1) / digitBits
	d := digit(e.at, level)
	w.usedLevels |= 1 << (level % 64)
	w.usedBuckets[level] |= 1 << d
	if b := &w.buckets[level][d]; !b.tryAdd(e) {
		b.extend(&w.pool, e)
	}
}

// takeFirst moves base to the start of the first bucket and returns that bucket, which the caller
// must empty. It returns nil, and changes nothing, if no bucket starts by latest.
func (w *wheel) takeFirst(latest time.Duration) (b *bucket, level uint) {
	if w.usedLevels == 0 {
		return nil, 0
	}
	level = uint(bits.TrailingZeros64(w.usedLevels))
	d := bits.TrailingZeros64(w.usedBuckets[level])
	shift := level * digitBits % 64
	start := (w.base>>shift&^(radix-1) | time.Duration(d)) << shift
	if start > latest {
		return nil, 0
	}
	w.base = start
	if w.usedBuckets[level] &^= 1 << d; w.usedBuckets[level] == 0 {
		w.usedLevels &^= 1 << level
	}
	return &w.buckets[level][d], level
}

// spread deals entries of the bucket just taken into the given level, the one below theirs.
// Those of digit 0 belong lower still; takeFirst must follow, and always takes them.
func (w *wheel) spread(entries []entry, level uint) {
	row, used := &w.buckets[level], w.usedBuckets[level]
	for _, e := range entries {
		d := digit(e.at, level)
		used |= 1 << d
		if b := &row[d]; !b.tryAdd(e) {
			b.extend(&w.pool, e)
		}
	}
	w.usedBuckets[level] = used
	w.usedLevels |= 1 << level
}
