package simd

// Synthesize computes the frequency responses H(f) = Σ_n a_n (cos θ_n(f) − j sin θ_n(f)) of two sets of taps a,
// at 2 × half frequencies that mirror one another about zero, so that +f and −f share their products.
//
// The basis covers the positive frequencies: for each Block of them, for each tap, the cosines and then the sines.
// h receives four planes, stride apart, by rising frequency: the first response's real and imaginary parts,
// then the second's.
func Synthesize(h, basis, tapsRe, tapsIm []float32, stride, half, taps int) {
	_, _, _, _ = h[3*stride+2*whole(half)-1], basis[2*half*taps-1], tapsRe[2*taps-1], tapsIm[2*taps-1]
	active.synthesize(h, basis, tapsRe, tapsIm, stride, half, taps)
}

func synthesizeGo(h, basis, tapsRe, tapsIm []float32, stride, half, taps int) {
	for rx := range 2 {
		res, ims := tapsRe[rx*taps:][:taps], tapsIm[rx*taps:][:taps]
		outRe, outIm := h[2*rx*stride:], h[(2*rx+1)*stride:]
		for k := range half {
			rows, lane := basis[k/Block*2*Block*taps:], k%Block
			var reCos, imSin, imCos, reSin float32
			for n, re := range res {
				im, cos, sin := ims[n], rows[2*Block*n+lane], rows[2*Block*n+Block+lane]
				reCos += re * cos
				imSin += im * sin
				imCos += im * cos
				reSin += re * sin
			}
			outRe[half+k], outRe[half-1-k] = reCos+imSin, reCos-imSin
			outIm[half+k], outIm[half-1-k] = imCos-reSin, imCos+reSin
		}
	}
}

// AddOuter adds gain × h hᴴ, for one transmit antenna's h as Synthesize lays it out, to a 2 × 2 Hermitian
// matrix W on each subcarrier. gram has four planes: W00, W11, Re W01 and Im W01.
func AddOuter(gram, h []float32, stride int, gain float32) {
	_ = h[3*stride+whole(len(gram)/4)-1]
	active.addOuter(gram, h, stride, gain)
}

func outer(h []float32, stride, k int) (w00, w11, re, im float32) {
	re0, im0, re1, im1 := h[k], h[stride+k], h[2*stride+k], h[3*stride+k]
	return re0*re0 + im0*im0, re1*re1 + im1*im1, re0*re1 + im0*im1, im0*re1 - re0*im1
}

func addOuterGo(gram, h []float32, stride int, gain float32) {
	n := len(gram) / 4
	for k := range n {
		w00, w11, re, im := outer(h, stride, k)
		gram[k] += gain * w00
		gram[n+k] += gain * w11
		gram[2*n+k] += gain * re
		gram[3*n+k] += gain * im
	}
}

// Eigen writes the two eigenvalues, (W00 + W11)/2 ± √((W00 − W11)²/4 + |W01|²), as two planes, the greater first.
// The lesser is kept at 2^−24 of the greater or more, since below that it is rounding error.
// It replaces gram by the axis of the eigenvectors, for AddShares.
func Eigen(values, gram []float32) {
	active.eigen(values[:2*whole(len(gram)/4)], gram)
}

func eigenGo(values, gram []float32) {
	n := len(gram) / 4
	for k := range n {
		mean, skew, re, im := (gram[k]+gram[n+k])/2, (gram[k]-gram[n+k])/2, gram[2*n+k], gram[3*n+k]
		radius := sqrt(0x1p-120 + skew*skew + re*re + im*im)
		values[k], values[n+k] = mean+radius, atLeast(mean-radius, (mean+radius)*0x1p-24)
		inverse := 1 / radius
		gram[k], gram[2*n+k], gram[3*n+k] = skew*inverse/2, re*inverse, im*inverse
	}
}

// AddShares adds one transmit antenna's part of each stream's unit precoder, |v_q|² = gain |u_qᴴ h|² / σ_q²,
// to the two planes of shares. values and axis come from Eigen.
func AddShares(shares, values, axis, h []float32, stride int, gain float32) {
	n := whole(len(values) / 2)
	_, _, _ = shares[2*n-1], axis[4*n-1], h[3*stride+n-1]
	active.addShares(shares, values, axis, h, stride, gain)
}

func addSharesGo(shares, values, axis, h []float32, stride int, gain float32) {
	n := len(values) / 2
	for k := range n {
		w00, w11, re, im := outer(h, stride, k)
		mean, along := (w00+w11)/2, (w00-w11)*axis[k]+re*axis[2*n+k]+im*axis[3*n+k]
		shares[k] += gain * atLeast(mean+along, 0) / values[k]
		shares[n+k] += gain * atLeast(mean-along, 0) / values[n+k]
	}
}

// Dot returns Σ a[i] b[i].
func Dot(a, b []float32) float32 { return active.dot(a, b[:whole(len(a))]) }

func dotGo(a, b []float32) float32 {
	var sum float64
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return float32(sum)
}
