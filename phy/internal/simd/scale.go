package simd

// AddScaled adds (a + jb) (re + j im) to sumRe + j sumIm.
func AddScaled(sumRe, sumIm, re, im []float32, a, b float32) {
	n := whole(len(sumRe))
	active.addScaled(sumRe, sumIm[:n], re[:n], im[:n], a, b)
}

func addScaledGo(sumRe, sumIm, re, im []float32, a, b float32) {
	for i := range sumRe {
		sumRe[i] += a*re[i] - b*im[i]
		sumIm[i] += a*im[i] + b*re[i]
	}
}
