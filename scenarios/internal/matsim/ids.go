package matsim

import (
	"bytes"
	"fmt"
	"hash/maphash"
)

// IDs numbers distinct ids from 0, in order of appearance. It takes a third of the memory of
// a map of strings and holds no pointers for the collector to follow. The zero value is empty.
type IDs struct {
	text  []byte   // all ids, end to end
	ends  []uint32 // where each ends in text
	slots []uint32 // open addressing; 0 if free, else a hash's top byte above an id's number plus 1
	seed  maphash.Seed
}

const numberMask = 1<<24 - 1 // above maxIDs

func numberIn(slot uint32) int32 { return int32(slot&numberMask) - 1 }

func slotFor(hash uint64, number int32) uint32 { return uint32(hash>>56)<<24 | uint32(number+1) }

// Len returns how many ids there are.
func (t *IDs) Len() int { return len(t.ends) }

// Name returns the id of a number.
func (t *IDs) Name(number int32) []byte {
	if number == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[number-1]:t.ends[number]]
}

// Find returns the number of an id.
func (t *IDs) Find(id []byte) (number int32, found bool) {
	if len(t.slots) == 0 {
		return -1, false
	}
	number = numberIn(*t.slot(id, maphash.Bytes(t.seed, id)))
	return number, number >= 0
}

// Add returns the number of an id and whether it is new. It fails past the limit on ids.
func (t *IDs) Add(id []byte) (number int32, isNew bool, err error) {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	hash := maphash.Bytes(t.seed, id)
	slot := t.slot(id, hash)
	if *slot != 0 {
		return numberIn(*slot), false, nil
	}
	if len(t.ends) == maxIDs || len(t.text) > maxIDBytes {
		return 0, false, fmt.Errorf("more ids of one kind than the limit of %d, or %d MiB together: use a sample or a part of the region", maxIDs, maxIDBytes>>20)
	}
	t.text = append(t.text, id...)
	t.ends = append(t.ends, uint32(len(t.text)))
	*slot = slotFor(hash, int32(len(t.ends)-1))
	return numberIn(*slot), true, nil
}

// slot returns the id's slot, or else the free one that it would take.
func (t *IDs) slot(id []byte, hash uint64) *uint32 {
	for i := t.probe(hash, hash); ; i = t.probe(hash, i+1) {
		if slot := &t.slots[i]; *slot == 0 || bytes.Equal(t.Name(numberIn(*slot)), id) {
			return slot
		}
	}
}

// probe returns the first slot from i on that is free or has the hash's top byte.
func (t *IDs) probe(hash, i uint64) uint64 {
	for mask := uint64(len(t.slots) - 1); ; i++ {
		if slot := t.slots[i&mask]; slot == 0 || slot>>24 == uint32(hash>>56) {
			return i & mask
		}
	}
}

func (t *IDs) grow() {
	t.seed, t.slots = maphash.MakeSeed(), make([]uint32, max(16, 2*len(t.slots)))
	for number := range int32(len(t.ends)) {
		hash := maphash.Bytes(t.seed, t.Name(number))
		*t.slot(t.Name(number), hash) = slotFor(hash, number)
	}
}

// FindAll appends the numbers of the ids in a list with spaces between them. It stops at the
// first that is unknown, and returns that too.
//
// In a large table each step of a search misses the cache. Taking one step for many ids before
// the next lets those misses overlap.
func (t *IDs) FindAll(numbers []int32, list []byte) (_ []int32, unknown []byte) {
	if id, _ := nextID(list); len(id) > 0 && t.Len() == 0 {
		return numbers, id
	}
	const batch = 32
	var (
		ids, names [batch][]byte
		hashes     [batch]uint64
		slots      [batch]uint32
	)
	for n := batch; n == batch; {
		for n = 0; n < batch; n++ {
			if ids[n], list = nextID(list); len(ids[n]) == 0 {
				break
			}
			hashes[n] = maphash.Bytes(t.seed, ids[n])
		}
		for i, hash := range hashes[:n] {
			slots[i] = t.slots[hash&uint64(len(t.slots)-1)]
		}
		for i, hash := range hashes[:n] {
			if slots[i]>>24 != uint32(hash>>56) {
				slots[i] = t.slots[t.probe(hash, hash)]
			}
		}
		for i, slot := range slots[:n] {
			names[i] = t.Name(max(0, numberIn(slot)))
		}
		for i, slot := range slots[:n] {
			if slot == 0 || !bytes.Equal(names[i], ids[i]) {
				if slot = *t.slot(ids[i], hashes[i]); slot == 0 {
					return numbers, ids[i]
				}
			}
			numbers = append(numbers, numberIn(slot))
		}
	}
	return numbers, nil
}

// nextID splits the first id off a list. It is empty at the end.
func nextID(list []byte) (id, rest []byte) {
	start := skipSpace(list, 0)
	end := start
	for end < len(list) && !isSpace(list[end]) {
		end++
	}
	return list[start:end], list[end:]
}

// define adds the id of the latest tag to a table in which it must be new.
func (s *scanner) define(table *IDs) int32 {
	id := s.id("id")
	number, isNew, err := table.Add(id)
	switch {
	case err != nil:
		s.failf("%v", err)
	case !isNew:
		s.failf("%s %q appears twice: give each its own id", s.name, id)
	}
	return number
}
