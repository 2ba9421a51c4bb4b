package arrowfile

import (
	"cmp"
	"fmt"
	"sync"
)

const (
	maxBufferBytes = 1 << 31
	keptBuffers    = 64
	// A buffer may be so much larger than its file. LZ4 packs at most 255 to 1, and the spare is for other codecs.
	maxInflation, spareBytes = 256, 1 << 26
)

// recycler is an Arrow allocator that hands one batch's buffers to the next. It also refuses the
// absurd sizes in a damaged file, with a panic that can be caught, unlike running out of memory.
type recycler struct {
	maxBytes int64 // of a buffer, if above 0
	mu       sync.Mutex
	free     [][]byte
}

func recyclerToRead(fileBytes int64) *recycler {
	return &recycler{maxBytes: min(maxBufferBytes, spareBytes+maxInflation*fileBytes)}
}

func (r *recycler) Allocate(size int) []byte {
	if size < 0 || int64(size) > cmp.Or(r.maxBytes, maxBufferBytes) {
		panic(fmt.Sprintf("a buffer of %d bytes", size))
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for i, buffer := range r.free {
		if cap(buffer) == size {
			r.free = append(r.free[:i], r.free[i+1:]...)
			clear(buffer[:size])
			return buffer[:size]
		}
	}
	return make([]byte, size)
}

func (r *recycler) Reallocate(size int, old []byte) []byte {
	if size >= 0 && size <= len(old) { // after compression; it keeps its capacity for the next batch
		return old[:size]
	}
	buffer := r.Allocate(size)
	copy(buffer, old)
	return buffer
}

func (r *recycler) Free(buffer []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.free) == keptBuffers {
		r.free = append(r.free[:0], r.free[1:]...)
	}
	r.free = append(r.free, buffer)
}
