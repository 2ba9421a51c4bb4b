package channel

import (
	"math"
	"math/cmplx"

	"example.org/vransim.git/phy/internal/hermitian"
)

// Reception is what a UE gets when the precoder V was made for another channel than the true one, H.
// Its zero value is ready for Set, which reuses its memory.
type Reception struct {
	rank, samples int
	grams         []complex128 // (H V)ᴴ (H V) by sample, row and column
	weights       []complex128 // by antenna
}

// Set takes the streams that were decomposed from the estimate, and the true antennas in the same order.
func (r *Reception) Set(s *Streams, estimate, truth []Antenna, rank int) {
	size := s.fading.spec.UEAntennas
	r.rank, r.samples = rank, s.fading.spec.Samples
	r.grams, r.weights = resized(r.grams, r.samples*rank*rank), resized(r.weights, len(truth))
	for a := range truth {
		r.weights[a] = cmplx.Rect(math.Sqrt(float64(truth[a].Gain)*float64(estimate[a].Gain)), float64(truth[a].PhaseRad-estimate[a].PhaseRad))
	}
	var vectors, columns hermitian.Matrix // u_q and H v_q, as rows
	for k := range r.samples {
		s.leftVectors(&vectors, k)
		for q := range rank {
			columns[q] = [hermitian.MaxSize]complex128{}
			inverseSigma := complex(1/math.Sqrt(float64(s.gains[q][k])), 0)
			for a := range truth {
				var v complex128 // v_q = Ĥᴴ u_q / σ_q
				for i := range size {
					v += cmplx.Conj(complex128(estimate[a].Response.At(i, k))) * vectors[q][i]
				}
				v *= r.weights[a] * inverseSigma
				for i := range size {
					columns[q][i] += complex128(truth[a].Response.At(i, k)) * v
				}
			}
		}
		gram := r.grams[k*rank*rank:]
		for p := range rank {
			for q := range rank {
				var sum complex128
				for i := range size {
					sum += cmplx.Conj(columns[p][i]) * columns[q][i]
				}
				gram[p*rank+q] = sum
			}
		}
	}
}

// leftVectors writes u_q[k] as rows.
func (s *Streams) leftVectors(vectors *hermitian.Matrix, k int) {
	if s.fading.spec.UEAntennas > 2 {
		*vectors = s.vectors[k]
		return
	}
	cos, off := 2*float64(s.axis[k]), complex(float64(s.axis[s.padded+k]), float64(s.axis[2*s.padded+k]))
	first, second := complex(1+cos, 0), cmplx.Conj(off)
	if cos < 0 {
		first, second = off, complex(1-cos, 0)
	}
	scale := complex(1/math.Sqrt(real(first*cmplx.Conj(first)+second*cmplx.Conj(second))), 0)
	vectors[0][0], vectors[0][1] = first*scale, second*scale
	vectors[1][0], vectors[1][1] = -cmplx.Conj(vectors[0][1]), cmplx.Conj(vectors[0][0])
}

// SINR writes, by stream and sample, what an LMMSE receiver that knows H V gets: 1 / [(I + D G D)⁻¹]_qq − 1,
// where G is the Gram matrix and D² holds the streams' powers. A stream's power is scale × powers[k], or
// scale × powers[q × samples + k] if there are that many, in the inverse of the gains' unit.
func (r *Reception) SINR(dst, powers []float64, scale float64) {
	var m hermitian.Matrix
	for k := range r.samples {
		var amplitudes [hermitian.MaxSize]float64
		for q := range r.rank {
			amplitudes[q] = math.Sqrt(scale * powers[(q*r.samples+k)%len(powers)])
		}
		for p := range r.rank {
			for q := range r.rank {
				m[p][q] = r.grams[(k*r.rank+p)*r.rank+q] * complex(amplitudes[p]*amplitudes[q], 0)
			}
			m[p][p]++
		}
		hermitian.Invert(&m, r.rank)
		for q := range r.rank {
			dst[q*r.samples+k] = max(0, 1/real(m[q][q])-1)
		}
	}
}
