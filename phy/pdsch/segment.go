package pdsch

import "example.org/vransim.git/phy/nr"

// TransportBlockBits returns the size of the block that a Link sends on so many PRBs and layers.
func TransportBlockBits(mcs nr.MCS, prbs, layers int) int {
	return mcs.TransportBlockBits(nr.Grant{PRBs: prbs, REsPerPRB: resPerPRB, Layers: layers})
}

// CodeBlocks returns the size, with its CRC, and the number of a transport block's code blocks (TS 38.212, 5.2.2).
// Unlike a codec it costs a few operations and takes any size, such as one that TS 38.214 has not rounded.
func CodeBlocks(mcs nr.MCS, transportBlockBits int) (bits, count int) {
	const crcBits, shortCRCBits, longestShort = 24, 16, 3824
	if transportBlockBits <= longestShort {
		return transportBlockBits + shortCRCBits, 1
	}
	bits, most := transportBlockBits+crcBits, 8448
	if mcs.CodeRate <= 0.25 {
		most = 3840
	}
	if bits <= most {
		return bits, 1
	}
	count = (bits-1)/(most-crcBits) + 1
	return bits/count + crcBits, count
}
