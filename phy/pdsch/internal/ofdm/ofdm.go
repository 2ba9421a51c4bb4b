// Package ofdm turns a slot's resource grid into samples and back, and makes its reference signal.
package ofdm

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"example.org/vransim.git/phy/nr"
)

// SymbolsPerSlot is the length of a slot with the normal cyclic prefix.
const SymbolsPerSlot = 14

// minFFTSize oversamples a narrow carrier, so that its prefix is many samples long.
const minFFTSize = 1024

// Grid is one antenna's slot, by symbol and then subcarrier.
type Grid [SymbolsPerSlot][]complex128

// NewGrid returns an empty grid.
func NewGrid(subcarriers int) (g Grid) {
	for l := range g {
		g[l] = make([]complex128, subcarriers)
	}
	return g
}

// Modulator is the OFDM of TS 38.211, 5.3.1, for slot 0 of a subframe. Its transforms keep power.
type Modulator struct {
	carrier nr.Carrier
	fft     *fourier.CmplxFFT
	bins    []complex128
}

// NewModulator returns the modulator of a carrier.
func NewModulator(carrier nr.Carrier) *Modulator {
	size := max(carrier.FFTSize(), minFFTSize)
	return &Modulator{carrier: carrier, fft: fourier.NewCmplxFFT(size), bins: make([]complex128, size)}
}

// FFTSize returns the samples of a symbol without its prefix.
func (m *Modulator) FFTSize() int { return len(m.bins) }

// prefix returns N_cp of symbol l: longer at the start of each half millisecond.
func (m *Modulator) prefix(l int) int {
	units := 144
	if l%(7<<m.carrier.Numerology) == 0 {
		units += 16 << m.carrier.Numerology
	}
	return units * len(m.bins) / 2048
}

// offset returns how many spacings subcarrier k lies from the carrier.
func (m *Modulator) offset(k int) int { return k - m.carrier.Subcarriers()/2 }

func (m *Modulator) bin(k int) int { return (m.offset(k) + len(m.bins)) % len(m.bins) }

// Modulate returns the slot's samples.
func (m *Modulator) Modulate(grid Grid) (samples []complex128) {
	size := len(m.bins)
	scale := complex(1/math.Sqrt(float64(size)), 0)
	for l, symbol := range grid {
		clear(m.bins)
		for k, value := range symbol {
			m.bins[m.bin(k)] = value * scale
		}
		m.fft.Sequence(m.bins, m.bins)
		samples = append(samples, m.bins[size-m.prefix(l):]...)
		samples = append(samples, m.bins...)
	}
	return samples
}

// Demodulate undoes Modulate. As real receivers do, it opens its window a little early, a quarter of the way back
// into the prefix, to keep clear of the next symbol's edge, and takes out the phase slope that this causes.
func (m *Modulator) Demodulate(samples []complex128) Grid {
	size, early := len(m.bins), m.prefix(1)/4
	grid := NewGrid(m.carrier.Subcarriers())
	turn := make([]complex128, m.carrier.Subcarriers())
	for k := range turn {
		turn[k] = cmplx.Rect(1/math.Sqrt(float64(size)), 2*math.Pi*float64(m.offset(k)*early)/float64(size))
	}
	for l, symbol := range grid {
		start := m.prefix(l) - early
		m.fft.Coefficients(m.bins, samples[start:start+size])
		for k := range symbol {
			symbol[k] = m.bins[m.bin(k)] * turn[k]
		}
		samples = samples[m.prefix(l)+size:]
	}
	return grid
}
