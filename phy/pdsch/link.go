// Package pdsch is a link-level simulator of the NR downlink shared channel: one transmitter, one receiver, one slot.
//
// A transport block fills the carrier for 13 symbols; the fourteenth holds the DMRS. The receiver knows the channel.
// After [Link.Transmit], the block reaches the receiver by one of two routes. [Link.SetSNR] is the short cut: SVD
// precoding and LMMSE detection leave each layer of each subcarrier a scalar Gaussian channel. [Link.Propagate] runs
// the whole waveform.
package pdsch

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"

	"example.org/vransim.git/phy/internal/coding"
	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/simd"
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/pdsch/internal/modem"
)

const (
	dataSymbols = 13
	// resPerPRB is the number of data elements in a PRB.
	resPerPRB = dataSymbols * nr.SubcarriersPerPRB
	maxPRBs   = 275
	maxRNTI   = 65519
)

// Config describes a link.
type Config struct {
	Carrier    nr.Carrier
	MCS        nr.MCS
	Layers     int // 1 to 4
	Iterations int // the most that the LDPC decoder may take
	// PayloadBits, if not 0, replaces the carrier's transport block by one of this size, a multiple of 8, on as many
	// elements as the MCS's rate asks for.
	PayloadBits int
}

// Link sends transport blocks and decodes them. It serves one goroutine.
type Link struct {
	config  Config
	codec   *coding.Codec
	modem   *modem.Modem
	symbols int // of the codeword, on all layers
	rv      int

	payload, decoded      []byte // the payload has room for whole words
	codedBits, scrambling []byte
	llr                   []int8
	signal, noise         modem.Symbols
	// amplitude is √SNR in the codeword's order. It repeats with each OFDM symbol, so it holds one period, and as much
	// of the following ones as a code block that starts in the first can reach.
	amplitude []float32
	period    int
	weakness  weakness
}

// NewLink returns a link, or says what is impossible about config.
func NewLink(config Config) (*Link, error) {
	switch {
	case config.Carrier.PRBs < 1 || config.Carrier.PRBs > maxPRBs:
		return nil, fmt.Errorf("%d PRBs: an NR carrier has 1 to %d", config.Carrier.PRBs, maxPRBs)
	case config.Layers < 1 || config.Layers > 4:
		return nil, fmt.Errorf("rank %d: one codeword has 1 to 4 layers", config.Layers)
	case config.Iterations < 1:
		return nil, fmt.Errorf("%d decoder iterations: want 1 or more", config.Iterations)
	}
	mcs := config.MCS
	elements, payloadBits := resPerPRB*config.Carrier.PRBs, config.PayloadBits
	if payloadBits == 0 {
		payloadBits = TransportBlockBits(mcs, config.Carrier.PRBs, config.Layers)
	} else {
		elements = int(math.Round(float64(payloadBits) / mcs.CodeRate / float64(mcs.BitsPerSymbol*config.Layers)))
	}
	l := &Link{config: config, symbols: elements * config.Layers, period: config.Carrier.Subcarriers() * config.Layers}
	codedBits := l.symbols * mcs.BitsPerSymbol
	var err error
	l.codec, err = coding.NewCodec(coding.Format{
		PayloadBits: payloadBits, CodedBits: codedBits, BitsPerSymbol: mcs.BitsPerSymbol, Layers: config.Layers, CodeRate: mcs.CodeRate,
	}, isa.Active())
	if err != nil {
		return nil, err
	}
	l.modem = modem.New(mcs.BitsPerSymbol, coding.LLRScale, isa.Active())
	l.payload, l.decoded = make([]byte, payloadBits/8, (payloadBits+63)/64*8), make([]byte, payloadBits/8)
	l.codedBits, l.scrambling = make([]byte, codedBits+modem.Padding), make([]byte, codedBits)
	l.signal, l.noise = modem.NewSymbols(l.symbols), modem.NewSymbols(l.symbols)
	from, to := l.span(l.CodeBlocks() - 1) // the longest
	l.llr = make([]int8, (to-from)*mcs.BitsPerSymbol+modem.Padding)
	l.amplitude = make([]float32, l.period+to-from+modem.Padding)
	return l, nil
}

// CodeBlocks returns how many code blocks a transport block has.
func (l *Link) CodeBlocks() int { return l.codec.Layout().CodeBlocks }

// CodeBlockBits returns K′, the size of a code block with its CRC.
func (l *Link) CodeBlockBits() int { return l.codec.Layout().KPrime }

// span returns the symbols of code block r.
func (l *Link) span(r int) (from, to int) {
	from, to = l.codec.BlockSpan(r)
	return from / l.config.MCS.BitsPerSymbol, to / l.config.MCS.BitsPerSymbol
}

// NewBlock draws a payload and a scrambling identity from key, and empties the receiver's soft buffers.
func (l *Link) NewBlock(key uint64) {
	source := rand.NewPCG(simd.Mix(key, 0), simd.Mix(key, 1))
	words := l.payload[:cap(l.payload)]
	for i := 0; i < len(words); i += 8 {
		binary.LittleEndian.PutUint64(words[i:], source.Uint64())
	}
	coding.Gold(l.scrambling, coding.ScramblingInit(1+int(source.Uint64()%maxRNTI), 0))
	l.codec.Reset()
}

// Transmit sends the present block with redundancy version rv, 0 to 3, and draws the noise that it meets from key.
func (l *Link) Transmit(rv int, key uint64) {
	l.rv = rv
	codedBits := l.codedBits[:len(l.scrambling)]
	l.codec.Encode(codedBits, l.payload, rv)
	coding.Scramble(codedBits, l.scrambling)
	l.modem.Map(l.signal, l.codedBits, l.symbols)
	simd.Normals(l.noise.Re, l.noise.Im, simd.Mix(key, 2))
}

// SetSNR sets the linear SNR of every layer on every subcarrier. It holds until it is set again.
func (l *Link) SetSNR(snr func(layer, subcarrier int) float32) {
	layers := l.config.Layers
	for q := range layers {
		for k := range l.config.Carrier.Subcarriers() {
			l.amplitude[k*layers+q] = float32(math.Sqrt(float64(snr(q, k))))
		}
	}
	for filled := l.period; filled < len(l.amplitude); {
		filled += copy(l.amplitude[filled:], l.amplitude[:filled])
	}
}

// combine adds the last transmission to the soft buffer of code block r.
func (l *Link) combine(r int) {
	from, to := l.span(r)
	qm := l.config.MCS.BitsPerSymbol
	l.modem.Demap(l.llr, l.signal.From(from), l.noise.From(from), l.amplitude[from%l.period:], to-from)
	llr := l.llr[:(to-from)*qm]
	coding.Descramble(llr, l.scrambling[from*qm:])
	l.codec.CombineBlock(r, llr, l.rv)
}

// Receive combines the last transmission with those received since NewBlock, and tells whether they decode to the payload.
func (l *Link) Receive() bool {
	for r := range l.CodeBlocks() {
		l.combine(r)
	}
	return l.codec.Decode(l.decoded, l.config.Iterations) && bytes.Equal(l.decoded, l.payload)
}

// TryCodeBlock tells whether code block r passes its CRC from the last transmission alone. It may be asked again after
// SetSNR, with the same noise. It discards what Receive has combined of that block.
func (l *Link) TryCodeBlock(r int) bool {
	l.codec.ResetBlock(r)
	l.combine(r)
	return l.codec.DecodeBlock(r, l.config.Iterations)
}
