package sim

import "math"

// instant orders the events of one moment, with a first-in, first-out line for each phase.
type instant struct {
	count  int
	lowest Phase // no lower phase has an event
	lines  [math.MaxUint8 + 1]struct {
		records []int32
		served  int
	}
}

// makeRoom lets the few events that meet by chance do so without an allocation.
func (in *instant) makeRoom() {
	room := new([len(in.lines)][4]int32)
	for phase := range in.lines {
		in.lines[phase].records = room[phase][:0]
	}
}

func (in *instant) push(e entry) {
	if in.count == 0 || e.phase < in.lowest {
		in.lowest = e.phase
	}
	in.count++
	line := &in.lines[e.phase]
	line.records = append(line.records, e.record)
}

// pop removes the first event, which must exist.
func (in *instant) pop() int32 {
	for len(in.lines[in.lowest].records) == 0 {
		in.lowest++
	}
	in.count--
	line := &in.lines[in.lowest]
	record := line.records[line.served]
	line.served++
	if line.served == len(line.records) {
		line.records, line.served = line.records[:0], 0
	}
	return record
}
