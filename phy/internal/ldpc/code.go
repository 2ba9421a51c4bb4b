// Package ldpc encodes and decodes the quasi-cyclic LDPC codes of NR (TS 38.212, 5.3.2).
//
// A codeword is a run of columns of Z bits: the information columns, four core parity columns,
// and one extension column for each row of the base graph after the four core rows.
package ldpc

import (
	"fmt"
	"math/bits"
	"slices"
)

const (
	// PuncturedColumns is the number of leading columns that are never sent.
	PuncturedColumns = 2

	coreRows       = 4
	maxLiftingSize = 384
)

// entry is a non-zero block of a base graph, with its shift V for each lifting set.
type entry struct {
	row, column uint8
	shifts      [8]uint16
}

// edge joins check t of a row to bit (t + shift) mod Z of a column.
type edge struct{ column, shift int }

// Code is a base graph lifted by Z.
type Code struct {
	z, infoColumns int
	rows           [][]edge // without the extension columns, whose shift is always 0
}

// RowSet holds row i of a base graph in bit i. The core rows count as members of every set.
type RowSet uint64

// AllRows selects the whole graph.
const AllRows = ^RowSet(0)

func (s RowSet) has(row int) bool { return row < coreRows || s>>row&1 != 0 }

// NewCode returns base graph 1 or 2 lifted by z.
func NewCode(baseGraph, z int) (*Code, error) {
	set := liftingSet(z)
	if set < 0 {
		return nil, fmt.Errorf("lifting size %d: want 2, 3, 5, 7, 9, 11, 13 or 15 times a power of two, up to %d", z, maxLiftingSize)
	}
	c := &Code{z: z}
	var entries []entry
	switch baseGraph {
	case 1:
		entries, c.infoColumns, c.rows = graph1Entries[:], 22, make([][]edge, 46)
	case 2:
		entries, c.infoColumns, c.rows = graph2Entries[:], 10, make([][]edge, 42)
	default:
		return nil, fmt.Errorf("base graph %d: want 1 or 2", baseGraph)
	}
	for _, e := range entries {
		if int(e.column) < c.coreColumns() {
			c.rows[e.row] = append(c.rows[e.row], edge{int(e.column), int(e.shifts[set]) % z})
		}
	}
	return c, nil
}

// liftingSet returns the set of table 5.3.2-1 that holds z, or −1.
func liftingSet(z int) int {
	if z < 2 || z > maxLiftingSize {
		return -1
	}
	return slices.Index([]int{1, 3, 5, 7, 9, 11, 13, 15}, z>>bits.TrailingZeros(uint(z)))
}

// LiftingSizeAtLeast returns the smallest lifting size that is n or more, or 0 if there is none.
func LiftingSizeAtLeast(n int) int {
	for z := n; z <= maxLiftingSize; z++ {
		if liftingSet(z) >= 0 {
			return z
		}
	}
	return 0
}

// InformationBits returns K, fillers included.
func (c *Code) InformationBits() int { return c.infoColumns * c.z }

// CodewordBits returns the length of a codeword with its punctured columns, N + 2Z.
func (c *Code) CodewordBits() int { return (c.infoColumns + len(c.rows)) * c.z }

// RowsCovering returns the rows whose parity column overlaps the codeword's bits from to to−1.
// A row whose column is not sent tells the decoder nothing, so both ends can skip it.
func (c *Code) RowsCovering(from, to int) RowSet {
	first, end := max(0, from/c.z-c.infoColumns), max(0, (to+c.z-1)/c.z-c.infoColumns)
	return RowSet(1)<<end - RowSet(1)<<first
}

// coreColumns counts the columns that more than one row checks.
func (c *Code) coreColumns() int { return c.infoColumns + coreRows }

// parityColumn returns where the parity column of a row starts in a codeword.
func (c *Code) parityColumn(row int) int { return (c.infoColumns + row) * c.z }
