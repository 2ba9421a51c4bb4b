package channel

import (
	"math/cmplx"

	"example.org/vransim.git/phy/internal/hermitian"
	"example.org/vransim.git/phy/internal/simd"
)

// Antenna is one column of the joint channel H: √Gain × Response.
type Antenna struct {
	Response *Response
	Gain     float32 // relative: keep the greatest near 1
	PhaseRad float32 // turns it; only a Reception can tell
}

// Streams is the singular value decomposition of a joint channel, on each frequency sample.
// Its zero value is ready for Decompose, which reuses its memory.
type Streams struct {
	fading  *Fading
	padded  int
	values  []float32   // a plane per stream
	gains   [][]float32 // views of values
	axis    []float32   // with up to two UE antennas
	vectors []hermitian.Matrix
	columns []simd.Column
}

// Decompose finds the eigenvalues σ_q²[k] of H Hᴴ. All the responses must come from one Fading.
func (s *Streams) Decompose(antennas []Antenna) {
	f := antennas[0].Response.fading
	s.fading, s.padded = f, simd.Padded(f.spec.Samples)
	s.values = resized(s.values, max(2, f.spec.UEAntennas)*s.padded)
	s.gains = resized(s.gains, min(f.spec.UEAntennas, len(antennas)))
	for q := range s.gains {
		s.gains[q] = s.values[q*s.padded:][:f.spec.Samples]
	}
	if f.spec.UEAntennas > 2 {
		s.decomposeLarge(antennas)
		return
	}
	s.axis = resized(s.axis, 3*s.padded)
	simd.Eigen(s.values, s.axis, s.columnsOf(antennas), f.stride)
}

func (s *Streams) columnsOf(antennas []Antenna) []simd.Column {
	s.columns = resized(s.columns, len(antennas))
	for i, a := range antennas {
		s.columns[i] = simd.Column{H: a.Response.planes[s.fading.first:], Gain: a.Gain}
	}
	return s.columns
}

func (s *Streams) decomposeLarge(antennas []Antenna) {
	size := s.fading.spec.UEAntennas
	s.vectors = resized(s.vectors, s.fading.spec.Samples)
	for k := range s.vectors {
		var w hermitian.Matrix
		for _, a := range antennas {
			for i := range size {
				weighted := complex128(a.Response.At(i, k)) * complex(float64(a.Gain), 0)
				for j := range size {
					w[i][j] += weighted * cmplx.Conj(complex128(a.Response.At(j, k)))
				}
			}
		}
		var values [hermitian.MaxSize]float64
		values, s.vectors[k] = hermitian.Eigen(w, size)
		for q, gains := range s.gains {
			gains[k] = float32(max(values[q], values[0]*0x1p-40, simd.LeastGain))
		}
	}
}

// Gains returns σ_q²[k] by stream, the strongest first: as many streams as the smaller side has antennas.
// It is valid until the next Decompose.
func (s *Streams) Gains() [][]float32 { return s.gains }

// Shares returns the part of each stream's power that some of the antennas radiate under SVD precoding:
// Σ |V[antenna][q]|², which sums to 1 over all the antennas. It reuses dst. The result has a plane for each
// stream, padded as eesm.Allocator wants it.
func (s *Streams) Shares(dst []float32, antennas []Antenna) []float32 {
	f := s.fading
	dst = resized(dst, len(s.values))
	if f.spec.UEAntennas <= 2 && len(antennas) > 0 {
		simd.Shares(dst, s.values, s.axis, s.columnsOf(antennas), f.stride)
		return dst
	}
	clear(dst)
	for _, a := range antennas {
		for q, gains := range s.gains {
			for k, gain := range gains {
				var along complex128
				for i := range f.spec.UEAntennas {
					along += cmplx.Conj(s.vectors[k][q][i]) * complex128(a.Response.At(i, k))
				}
				dst[q*s.padded+k] += a.Gain * float32(real(along*cmplx.Conj(along))) / gain
			}
		}
	}
	return dst
}
