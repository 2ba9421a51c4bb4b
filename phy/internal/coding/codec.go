package coding

import (
	"fmt"
	"math"
	"slices"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/ldpc"
)

// LLRScale is the number of int8 units in one natural-log unit of an LLR. The decoder's rule
// depends on true magnitudes, so LLRs must be scaled by it and rounded.
const LLRScale = ldpc.LLRScale

// Codec encodes and decodes transport blocks of one format. It serves one goroutine, and
// allocates nothing once warm. Its methods panic on a slice of the wrong length, a block that
// does not exist, or a redundancy version rv outside 0 to 3.
type Codec struct {
	format   Format
	layout   Layout
	set      isa.Set
	code     *ldpc.Code
	buffer   circularBuffer
	blockCRC *crc
	encoder  *ldpc.Encoder
	decoder  *ldpc.Decoder
	soft     []softBuffer // by code block

	transport    []byte // the payload and its CRC
	block        []byte // K′ bits
	codeword     []byte // one bit a byte
	selectedBits []byte // a block's transmission before interleaving
	selectedLLRs []int8
	runs         []run
}

// softBuffer is what has been received of one codeword.
type softBuffer struct {
	llr  []int8 // made at first use
	end  int    // nothing was received from here on
	rows ldpc.RowSet
}

// NewCodec returns a codec with empty soft buffers.
func NewCodec(f Format, set isa.Set) (*Codec, error) {
	if !slices.Contains(isa.Available(), set) {
		return nil, fmt.Errorf("instruction set %v: this processor or build runs only %v", set, isa.Available())
	}
	if err := f.check(); err != nil {
		return nil, err
	}
	layout, code, err := f.segment()
	if err != nil {
		return nil, err
	}
	if least := layout.CodeBlocks * f.bitsPerElement(); f.CodedBits < least {
		return nil, fmt.Errorf("%d coded bits: want at least %d, a symbol on each layer for each code block", f.CodedBits, least)
	}
	c := &Codec{format: f, layout: layout, set: set, code: code, blockCRC: crc24B}
	if c.buffer, err = newCircularBuffer(layout, code, f.BufferLimitBits); err != nil {
		return nil, err
	}
	if layout.CodeBlocks == 1 {
		c.blockCRC = f.transportCRC()
	}
	c.encoder, c.decoder = ldpc.NewEncoder(code, set), ldpc.NewDecoder(code, set)
	c.soft = make([]softBuffer, layout.CodeBlocks)
	c.transport = make([]byte, f.PayloadBits/8+f.transportCRC().bytes)
	c.block = make([]byte, layout.KPrime/8)
	c.codeword = make([]byte, code.CodewordBits())
	from, to := c.BlockSpan(layout.CodeBlocks - 1) // the longest
	c.selectedBits, c.selectedLLRs = make([]byte, to-from), make([]int8, to-from)
	return c, nil
}

// Layout returns the segmentation.
func (c *Codec) Layout() Layout { return c.layout }

// BlockSpan returns the run of the coded bits that carries code block r (TS 38.212, 5.4.2.1).
func (c *Codec) BlockSpan(r int) (from, to int) {
	blocks, unit := c.layout.CodeBlocks, c.format.bitsPerElement()
	elements := c.format.CodedBits / unit
	shortBlocks := blocks - elements%blocks
	start := func(r int) int { return unit * (r*(elements/blocks) + max(0, r-shortBlocks)) }
	return start(r), start(r + 1)
}

// segment returns the part of the payload and its CRC that code block r holds.
func (c *Codec) segment(r int) []byte {
	n := len(c.transport) / c.layout.CodeBlocks
	return c.transport[r*n:][:n]
}

// selectRuns sets c.runs to a transmission of n bits, and returns the rows whose parity is in it.
func (c *Codec) selectRuns(rv, n int) (rows ldpc.RowSet) {
	c.runs = c.buffer.appendRuns(c.runs[:0], rv, n)
	for _, run := range c.runs {
		rows |= c.code.RowsCovering(run.from, run.to)
	}
	return rows
}

// Encode turns a payload, packed top bit first, into the coded bits before scrambling, one a byte.
func (c *Codec) Encode(codedBits, payload []byte, rv int) {
	mustHold("codedBits", len(codedBits), c.format.CodedBits)
	mustHold("payload", len(payload), c.format.PayloadBits/8)
	copy(c.transport, payload)
	c.format.transportCRC().seal(c.transport)
	for r := range c.layout.CodeBlocks {
		if copy(c.block, c.segment(r)) < len(c.block) {
			c.blockCRC.seal(c.block)
		}
		unpackBits(c.set, c.codeword, c.block) // the fillers stay 0
		from, to := c.BlockSpan(r)
		c.encoder.Encode(c.codeword, c.selectRuns(rv, to-from))
		selected := c.selectedBits[:0]
		for _, run := range c.runs {
			selected = append(selected, c.codeword[run.from:run.to]...)
		}
		interleave(c.set, codedBits[from:to], selected, c.format.BitsPerSymbol)
	}
}

// Reset empties the soft buffers for a new transport block.
func (c *Codec) Reset() {
	for r := range c.soft {
		c.ResetBlock(r)
	}
}

// ResetBlock empties the soft buffer of code block r.
func (c *Codec) ResetBlock(r int) {
	s, fillers := &c.soft[r], c.buffer.fillers
	clear(s.llr[:min(s.end, fillers.from)])
	if s.end > fillers.to {
		clear(s.llr[fillers.to:s.end])
	}
	s.end, s.rows = 0, 0
}

// Combine adds a transmission to the soft buffers: a descrambled LLR for each coded bit, positive for 0.
func (c *Codec) Combine(llr []int8, rv int) {
	mustHold("llr", len(llr), c.format.CodedBits)
	for r := range c.soft {
		from, to := c.BlockSpan(r)
		c.CombineBlock(r, llr[from:to], rv)
	}
}

// CombineBlock is Combine for code block r alone; llr holds only the run that BlockSpan gives.
func (c *Codec) CombineBlock(r int, llr []int8, rv int) {
	s := &c.soft[r]
	from, to := c.BlockSpan(r)
	mustHold("llr", len(llr), to-from)
	if s.llr == nil {
		s.llr = make([]int8, c.code.CodewordBits()+ldpc.Slack)
		for i := c.buffer.fillers.from; i < c.buffer.fillers.to; i++ {
			s.llr[i] = math.MaxInt8
		}
	}
	s.rows |= c.selectRuns(rv, len(llr))
	selected := c.selectedLLRs
	deinterleave(c.set, selected, llr, c.format.BitsPerSymbol)
	for _, run := range c.runs {
		accumulate(c.set, s.llr[run.from:run.to], selected)
		selected, s.end = selected[run.to-run.from:], max(s.end, run.to)
	}
}

// Decode decodes the soft buffers and reports whether all CRCs hold; only then does it write the
// payload. It gives up at the first code block that fails. The soft buffers stay as they are.
func (c *Codec) Decode(payload []byte, maxIterations int) (ok bool) {
	mustHold("payload", len(payload), c.format.PayloadBits/8)
	for r := range c.soft {
		if !c.DecodeBlock(r, maxIterations) {
			return false
		}
		copy(c.segment(r), c.block)
	}
	if !c.format.transportCRC().valid(c.transport) {
		return false
	}
	copy(payload, c.transport)
	return true
}

// DecodeBlock reports whether the soft buffer of code block r decodes to bits whose CRC holds.
func (c *Codec) DecodeBlock(r, maxIterations int) (ok bool) {
	s := &c.soft[r]
	if s.end == 0 {
		return false
	}
	_, ok = c.decoder.Decode(c.block, s.llr, s.rows, maxIterations, c.blockCRC.valid)
	return ok
}

func mustHold(name string, length, want int) {
	if length != want {
		panic(fmt.Sprintf("coding: %s has length %d, want %d", name, length, want))
	}
}
