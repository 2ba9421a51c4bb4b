package ofdm

import (
	"gonum.org/v1/gonum/dsp/fourier"
)

// oversampling is how many frequencies of a Multipath fall to each subcarrier. Sixteen symbols without prefixes
// are longer than a slot by about a symbol, so the slot's echoes do not wrap round.
const oversampling = 16

// Multipath convolves the samples of a whole slot with channels whose delays need not lie on the sample grid.
// It knows nothing of symbols, so an echo later than the prefix does interfere.
type Multipath struct{ modulator *Modulator }

// Multipath returns the convolver of this modulator's slots.
func (m *Modulator) Multipath() Multipath { return Multipath{m} }

// Frequencies returns the number and the spacing of the frequencies at which a response is wanted, from the lowest up.
// They span the sample rate about the carrier.
func (p Multipath) Frequencies() (count int, spacingHz float64) {
	return oversampling * p.modulator.FFTSize(), p.modulator.carrier.SpacingHz() / oversampling
}

// Subcarrier returns which of the Frequencies subcarrier k lies on.
func (p Multipath) Subcarrier(k int) int {
	return oversampling * (p.modulator.FFTSize()/2 + p.modulator.offset(k))
}

// Apply returns each receive antenna's samples, given responses[rx][tx] at the Frequencies.
func (p Multipath) Apply(responses [][][]complex64, sent [][]complex128) (received [][]complex128) {
	count, _ := p.Frequencies()
	spectra := make([][]complex128, len(sent))
	for tx, samples := range sent {
		spectra[tx] = make([]complex128, count)
		copy(spectra[tx], samples)
		fourier.CoefficientsRadix2(spectra[tx])
	}
	scale := complex(1/float64(count), 0)
	for _, byTx := range responses {
		sum := make([]complex128, count)
		for tx, response := range byTx {
			for bin, value := range spectra[tx] {
				sum[bin] += scale * value * complex128(response[(bin+count/2)%count])
			}
		}
		received = append(received, fourier.SequenceRadix2(sum)[:len(sent[0])])
	}
	return received
}
