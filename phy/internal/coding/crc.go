package coding

import "encoding/binary"

// crc is a cyclic redundancy check of TS 38.212, 5.1: top bit first, from a zero register.
type crc struct {
	bytes int
	// table[k][b] is the remainder of byte b followed by k zero bytes, at the top of 32 bits.
	table [8][256]uint32
}

// Never written after start-up.
var (
	crc24A = newCRC(0x864CFB, 3)
	crc24B = newCRC(0x800063, 3)
	crc16  = newCRC(0x1021, 2)
)

func newCRC(polynomial uint32, bytes int) *crc {
	c := &crc{bytes: bytes}
	polynomial <<= 32 - 8*bytes
	for b := range 256 {
		r := uint32(b) << 24
		for k := range c.table {
			for range 8 {
				r = r<<1 ^ r>>31*polynomial
			}
			c.table[k][b] = r
		}
	}
	return c
}

// remainder returns the CRC of data, at the top of 32 bits.
func (c *crc) remainder(data []byte) uint32 {
	var r uint32
	t := &c.table
	for ; len(data) >= 8; data = data[8:] {
		r ^= binary.BigEndian.Uint32(data)
		r = (t[3][data[4]] ^ t[2][data[5]] ^ t[1][data[6]] ^ t[0][data[7]]) ^
			(t[7][r>>24] ^ t[6][byte(r>>16)]) ^ (t[5][byte(r>>8)] ^ t[4][byte(r)])
	}
	for _, b := range data {
		r = r<<8 ^ t[0][byte(r>>24)^b]
	}
	return r
}

// seal overwrites the end of a block with the CRC of the rest.
func (c *crc) seal(block []byte) {
	n := len(block) - c.bytes
	var sum [4]byte
	binary.BigEndian.PutUint32(sum[:], c.remainder(block[:n]))
	copy(block[n:], sum[:])
}

// valid reports whether a block ends with the CRC of the rest.
func (c *crc) valid(block []byte) bool { return c.remainder(block) == 0 }
