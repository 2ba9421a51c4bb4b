package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

const (
	signBit = 1 << 31
	maxLLR  = 127
)

func softBits(t vec.Target, bitsPerSymbol int) {
	t.Func(fmt.Sprint("softBits", bitsPerSymbol),
		"func(low, high []uint32, amplitude, xRe, xIm, noiseRe, noiseIm []float32, halfSpacing, llrScale float32)")
	low, high, amplitudes := vec.Base("low"), vec.Base("high"), vec.Base("amplitude")
	xRe, xIm, noiseRe, noiseIm := vec.Base("xRe"), vec.Base("xIm"), vec.Base("noiseRe"), vec.Base("noiseIm")
	halfSpacing, scale, zero := t.Scalar("halfSpacing"), t.Mul(t.Scalar("llrScale"), t.Float(4)), t.Zero()
	t.Loop(vec.Len("amplitude"), func(at vec.At) {
		amplitude := t.Load(at(amplitudes))
		d := t.Mul(amplitude, halfSpacing)
		gain, spacing := t.Mul(d, scale), t.Add(d, d)
		words := [2]vec.Reg{t.Load(t.Bits(0x80808080)), t.Load(t.Bits(0x80808080))}
		for axis, from := range [2][2]operand.Mem{{at(xRe), at(noiseRe)}, {at(xIm), at(noiseIm)}} {
			y := t.Add(t.Mul(amplitude, from[0]), from[1])
			for bit, levels := axis, 1<<(bitsPerSymbol/2-1); levels > 0; bit, levels = bit+2, levels/2 {
				size := t.Apply(build.VANDPS, y, t.Bits(signBit-1))
				sum, rest := size, size
				for range levels - 1 {
					rest = t.Sub(rest, spacing)
					sum = t.Add(sum, t.Max(rest, zero))
				}
				soft := t.Xor(t.Min(t.Mul(sum, gain), t.Float(maxLLR)), t.Xor(y, size))
				build.VCVTPS2DQ(soft, soft)
				if bit%4 > 0 {
					soft = t.Apply(build.VPSLLD, soft, operand.U8(8*(bit%4)))
				}
				build.VPADDD(soft, words[bit/4], words[bit/4])
				if levels > 1 {
					y = t.Sub(t.Mul(d, t.Float(float64(levels))), size)
				}
			}
		}
		build.VMOVUPS(words[0], at(low))
		build.VMOVUPS(words[1], at(high))
	})
	t.Return()
}
