package ldpc

import (
	"slices"

	"example.org/vransim.git/phy/internal/isa"
)

// Encoder computes parity bits. It serves one goroutine.
type Encoder struct {
	code    *Code
	lanes   lanes
	columns []byte
	sum     []byte
	// sums[i] loads the terms whose XOR is parity column i; sums[0] gives it rotated by firstShift.
	sums       [][]uint16
	firstShift int
}

// NewEncoder returns an encoder that runs on an available instruction set.
func NewEncoder(code *Code, set isa.Set) *Encoder {
	e := &Encoder{code: code, lanes: newLanes(set, code.z)}
	e.columns = make([]byte, e.lanes.home(code.coreColumns()))
	e.sum = make([]byte, e.lanes.padded())

	// In the sum of the core rows equal edges cancel, which leaves one edge of the first parity column.
	var first []edge
	for _, term := range slices.Concat(code.rows[:coreRows]...) {
		if i := slices.Index(first, term); i >= 0 {
			first = slices.Delete(first, i, i+1)
		} else {
			first = append(first, term)
		}
	}
	unknown := slices.IndexFunc(first, func(term edge) bool { return term.column == code.infoColumns })
	e.firstShift = first[unknown].shift
	terms := [][]edge{slices.Delete(first, unknown, unknown+1)}
	// The last edge of core row i is parity column i+1, unshifted.
	for _, row := range code.rows[:coreRows-1] {
		terms = append(terms, row[:len(row)-1])
	}
	unrotated := make([]int, code.coreColumns())
	for _, edges := range append(terms, code.rows[coreRows:]...) {
		e.sums = append(e.sums, e.lanes.appendLoads(nil, edges, unrotated))
	}
	return e
}

// Encode fills in the parity columns of the given rows. The codeword holds one bit a byte, and
// starts with its information bits; the columns of other rows are left as they are.
func (e *Encoder) Encode(codeword []byte, rows RowSet) {
	c, z := e.code, e.code.z
	for j := range c.infoColumns {
		storeColumn(&e.lanes, e.columns, j, codeword[j*z:], 0)
	}
	for i, loads := range e.sums {
		if !rows.has(i) {
			continue
		}
		e.lanes.xorEdges(e.sum, e.columns, loads)
		parity := codeword[c.parityColumn(i):][:z]
		if i == 0 {
			unrotate(parity, e.sum, e.firstShift)
		} else {
			copy(parity, e.sum)
		}
		if i < coreRows {
			storeColumn(&e.lanes, e.columns, c.infoColumns+i, parity, 0)
		}
	}
}

// unrotate sets dst[(t + rotation) mod len(dst)] = src[t].
func unrotate[T byte | int8](dst, src []T, rotation int) {
	n := copy(dst[rotation:], src)
	copy(dst[:rotation], src[n:])
}
