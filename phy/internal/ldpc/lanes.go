package ldpc

import "example.org/vransim.git/phy/internal/isa"

// Slack is how many bytes the vector kernels may read past the end of a codeword.
const Slack = 64

// lanes lays the core columns out for vectors, a byte for each bit. A column is followed by a
// copy of its first vector, so a load at any place in it wraps round and a cyclic shift is free.
type lanes struct {
	set     isa.Set
	z       int
	width   int // bytes in a vector; plain Go takes the whole column as one
	vectors int // in a column, the last perhaps in part
}

func newLanes(set isa.Set, z int) lanes {
	width := [...]int{isa.Off: z, isa.AVX2: 32, isa.AVX512: 64}[set]
	return lanes{set: set, z: z, width: width, vectors: (z + width - 1) / width}
}

// padded returns Z rounded up to whole vectors.
func (l *lanes) padded() int { return l.vectors * l.width }

// home returns where a column starts.
func (l *lanes) home(column int) int { return column * (l.padded() + l.width) }

// appendLoads appends, for each vector of a row and then each edge, where its load starts.
// Column j is stored from its bit rotation[j] on.
func (l *lanes) appendLoads(loads []uint16, edges []edge, rotation []int) []uint16 {
	for v := range l.vectors {
		for _, e := range edges {
			loads = append(loads, uint16(l.home(e.column)+(v*l.width+e.shift-rotation[e.column]+l.z)%l.z))
		}
	}
	return loads
}

// storeColumn stores the Z values of src as a column, starting from src[rotation].
func storeColumn[T byte | int8](l *lanes, columns []T, column int, src []T, rotation int) {
	dst := columns[l.home(column):]
	copy(dst, src[rotation:l.z])
	copy(dst[l.z-rotation:], src[:rotation])
	copy(dst[l.z:], dst[:l.width])
}
