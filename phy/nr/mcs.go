// Package nr holds the tables and sizes of the NR downlink in frequency range 1.
package nr

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// MCS is one modulation and coding scheme.
type MCS struct {
	Index         int
	BitsPerSymbol int     // Qm
	CodeRate      float64 // R
}

// LookupMCS returns a row of MCS table 1, 2 or 3 of TS 38.214, 5.1.3.1.
func LookupMCS(table, index int) (MCS, error) {
	if table < 1 || table > len(mcsTables) {
		return MCS{}, fmt.Errorf("MCS table %d: want 1, 2 or 3", table)
	}
	rows := mcsTables[table-1]
	if index < 0 || index >= len(rows) {
		return MCS{}, fmt.Errorf("MCS %d: table %d has indices 0 to %d", index, table, len(rows)-1)
	}
	return MCS{Index: index, BitsPerSymbol: rows[index].qm, CodeRate: rows[index].rateX1024 / 1024}, nil
}

// Grant is the resource of one transport block.
type Grant struct {
	PRBs      int
	REsPerPRB int // data elements: 12 × symbols − DMRS − overhead
	Layers    int
}

// InformationBits returns N_info = min(156, REs per PRB) × PRBs × R × Qm × layers. It is exact: R is a multiple of 1/2048.
func (m MCS) InformationBits(g Grant) float64 {
	return float64(min(156, g.REsPerPRB)*g.PRBs*m.BitsPerSymbol*g.Layers) * m.CodeRate
}

// TransportBlockBits returns the transport block size of TS 38.214, 5.1.3.2.
func (m MCS) TransportBlockBits(g Grant) int {
	info := m.InformationBits(g)
	if info <= 3824 {
		n := max(3, bits.Len(uint(info))-1-6)
		i, _ := slices.BinarySearch(smallBlockBits[:], int(info)>>n<<n)
		return smallBlockBits[i]
	}
	n := bits.Len(uint(info-24)) - 1 - 5
	withCRC := max(3840, int(math.Round((info-24)/float64(int(1)<<n)))<<n) + 24
	blocks := 1
	if m.CodeRate <= 0.25 {
		blocks = ceilDiv(withCRC, 3816)
	} else if withCRC-24 > 8424 {
		blocks = ceilDiv(withCRC, 8424)
	}
	return 8*blocks*ceilDiv(withCRC, 8*blocks) - 24
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
