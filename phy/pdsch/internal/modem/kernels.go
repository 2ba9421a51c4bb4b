package modem

//go:generate go -C ../../../internal/asmgen run ./modem -out ../../pdsch/internal/modem/kernels_amd64.s -stubs ../../pdsch/internal/modem/kernels_amd64.go -pkg modem

// kernels is one instruction set's routines. Each takes a positive whole number of simd.Blocks of symbols, and its
// plain Go twin says what it computes.
type kernels struct {
	symbols  func(re, im []float32, bits []byte)
	softBits softBitsKernel
	pack     func(out []byte, low, high []uint32)
}

type softBitsKernel func(low, high []uint32, amplitude, xRe, xIm, noiseRe, noiseIm []float32, halfSpacing, llrScale float32)

func (m *Modem) plainKernels() kernels {
	return kernels{symbols: m.symbolsGo, softBits: m.softBitsGo, pack: m.packGo}
}
