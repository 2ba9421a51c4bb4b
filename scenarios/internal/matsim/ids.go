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
	slots []int32  // open addressing: an id's number plus 1, or 0 if free
	seed  maphash.Seed
}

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
	number = *t.slot(id) - 1
	return number, number >= 0
}

// Add returns the number of an id and whether it is new. It fails past the limit on ids.
func (t *IDs) Add(id []byte) (number int32, isNew bool, err error) {
	if 2*len(t.ends) >= len(t.slots) {
		t.grow()
	}
	slot := t.slot(id)
	if *slot != 0 {
		return *slot - 1, false, nil
	}
	if len(t.ends) == maxIDs || len(t.text) > maxIDBytes {
		return 0, false, fmt.Errorf("more ids of one kind than the limit of %d, or %d MiB together: use a sample or a part of the region", maxIDs, maxIDBytes>>20)
	}
	t.text = append(t.text, id...)
	t.ends = append(t.ends, uint32(len(t.text)))
	*slot = int32(len(t.ends))
	return *slot - 1, true, nil
}

func (t *IDs) slot(id []byte) *int32 {
	mask := uint64(len(t.slots) - 1)
	for i := maphash.Bytes(t.seed, id); ; i++ {
		if slot := &t.slots[i&mask]; *slot == 0 || bytes.Equal(t.Name(*slot-1), id) {
			return slot
		}
	}
}

func (t *IDs) grow() {
	t.seed, t.slots = maphash.MakeSeed(), make([]int32, max(16, 2*len(t.slots)))
	for number := range int32(len(t.ends)) {
		*t.slot(t.Name(number)) = number + 1
	}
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
