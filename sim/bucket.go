package sim

// chunkLen makes a chunk 11 cache lines long. With an odd number, the heads of many buckets do not
// compete for the same cache sets.
const chunkLen = 43

type chunk struct {
	next    *chunk
	entries [chunkLen]entry
}

// chunkPool holds the chunks not in use, so that memory follows the entries from bucket to bucket.
type chunkPool struct{ top *chunk }

func (p *chunkPool) get() *chunk {
	c := p.top
	if c == nil {
		return new(chunk)
	}
	p.top = c.next
	return c
}

func (p *chunkPool) put(c *chunk) { c.next, p.top = p.top, c }

// bucket is a list of entries that is written and read in order.
type bucket struct {
	tail        []entry // the filled part of last
	first, last *chunk
	fullChunks  int // those before last
}

func (b *bucket) len() int { return b.fullChunks*chunkLen + len(b.tail) }

// tryAdd adds e if the last chunk has room. It is apart from extend so that it can be inlined.
func (b *bucket) tryAdd(e entry) bool {
	n := len(b.tail)
	if n >= cap(b.tail) {
		return false
	}
	b.tail = b.tail[:n+1]
	b.tail[n] = e
	return true
}

// extend adds e in a new chunk.
func (b *bucket) extend(pool *chunkPool, e entry) {
	c := pool.get()
	if b.last == nil {
		b.first = c
	} else {
		b.last.next = c
		b.fullChunks++
	}
	b.last, b.tail = c, append(c.entries[:0], e)
}

// drain empties a bucket that has entries, handing them to use one chunk at a time.
func (b *bucket) drain(pool *chunkPool, use func([]entry)) {
	for c := b.first; c != b.last; {
		use(c.entries[:])
		next := c.next
		pool.put(c)
		c = next
	}
	use(b.tail)
	pool.put(b.last)
	*b = bucket{}
}
