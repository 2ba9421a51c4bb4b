// Package coding is the channel coding of the NR downlink shared channel: CRCs, segmentation,
// LDPC coding and rate matching (TS 38.212, 7.2), and scrambling (TS 38.211, 7.3.1.1).
package coding

import (
	"fmt"
	"slices"

	"example.org/vransim.git/phy/internal/ldpc"
)

// Format describes a transport block and the resource that carries it.
type Format struct {
	PayloadBits     int     // A
	CodedBits       int     // G
	BitsPerSymbol   int     // Qm
	Layers          int     // v
	CodeRate        float64 // R of the MCS table, which chooses the base graph
	BufferLimitBits int     // N_ref; 0 is unlimited
}

// Layout is how a transport block is cut into code blocks.
type Layout struct {
	BaseGraph  int
	CodeBlocks int // C
	Z          int // the lifting size
	KPrime     int // bits in a code block with its CRC, without fillers
	Fillers    int // in each code block
}

func (f Format) check() error {
	switch {
	case f.PayloadBits <= 0 || f.PayloadBits%8 != 0:
		return fmt.Errorf("payload of %d bits: want a positive multiple of 8", f.PayloadBits)
	case !slices.Contains([]int{2, 4, 6, 8}, f.BitsPerSymbol):
		return fmt.Errorf("%d bits per symbol: want 2, 4, 6 or 8", f.BitsPerSymbol)
	case f.Layers < 1 || f.Layers > 4:
		return fmt.Errorf("%d layers: want 1 to 4", f.Layers)
	case f.CodedBits <= 0 || f.CodedBits%f.bitsPerElement() != 0:
		return fmt.Errorf("%d coded bits: want a positive multiple of %d, the bits per symbol times the layers", f.CodedBits, f.bitsPerElement())
	case f.BufferLimitBits < 0:
		return fmt.Errorf("buffer limit of %d bits: want a positive number, or 0 for none", f.BufferLimitBits)
	case f.CodeRate > 0 && f.CodeRate < 1: // false for NaN too
		return nil
	}
	return fmt.Errorf("code rate %g: want a fraction in (0, 1)", f.CodeRate)
}

// bitsPerElement returns the coded bits that one resource element carries on all layers.
func (f Format) bitsPerElement() int { return f.BitsPerSymbol * f.Layers }

// transportCRC returns the CRC of the whole payload (7.2.1).
func (f Format) transportCRC() *crc {
	if f.PayloadBits > 3824 {
		return crc24A
	}
	return crc16
}

// segment chooses the base graph (7.2.2) and the code blocks (5.2.2), and so the code.
func (f Format) segment() (Layout, *ldpc.Code, error) {
	a := f.PayloadBits
	b := a + 8*f.transportCRC().bytes
	l, maxBlockBits, usedColumns := Layout{BaseGraph: 1, CodeBlocks: 1, KPrime: b}, 8448, 22
	if a <= 292 || (a <= 3824 && f.CodeRate <= 0.67) || f.CodeRate <= 0.25 {
		l.BaseGraph, maxBlockBits = 2, 3840
		switch {
		case b > 640:
			usedColumns = 10
		case b > 560:
			usedColumns = 9
		case b > 192:
			usedColumns = 8
		default:
			usedColumns = 6
		}
	}
	if b > maxBlockBits {
		crcBits := 8 * crc24B.bytes
		l.CodeBlocks = (b-1)/(maxBlockBits-crcBits) + 1
		if b%(8*l.CodeBlocks) != 0 {
			return l, nil, fmt.Errorf("payload of %d bits: with its CRC it does not split into %d code blocks of whole bytes; want a transport block size of TS 38.214", a, l.CodeBlocks)
		}
		l.KPrime = b/l.CodeBlocks + crcBits
	}
	l.Z = ldpc.LiftingSizeAtLeast((l.KPrime-1)/usedColumns + 1)
	code, err := ldpc.NewCode(l.BaseGraph, l.Z)
	if err != nil {
		return l, nil, err
	}
	l.Fillers = code.InformationBits() - l.KPrime
	return l, code, nil
}
