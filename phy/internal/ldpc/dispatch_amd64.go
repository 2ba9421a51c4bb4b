//go:build !noasm

package ldpc

import "example.org/vransim.git/phy/internal/isa"

func (l *lanes) updateRow(y *layer, posterior, previous, extension, scratch []int8) {
	rule, degree := &y.rule.correction[0], len(y.homes)
	switch l.set {
	case isa.AVX512:
		updateRowAVX512(&posterior[0], &previous[0], &y.messages[0], &extension[0], &scratch[0], &y.loads[0], &y.homes[0], rule, degree, l.vectors, l.z)
	case isa.AVX2:
		updateRowAVX2(&posterior[0], &previous[0], &y.messages[0], &extension[0], &scratch[0], &y.loads[0], &y.homes[0], rule, degree, l.vectors, l.z)
	default:
		updateRowGo(y, posterior, previous, extension, l.z)
	}
}

func (l *lanes) xorEdges(sum, columns []byte, loads []uint16) {
	switch degree := len(loads) / l.vectors; l.set {
	case isa.AVX512:
		xorEdgesAVX512(&sum[0], &columns[0], &loads[0], degree, l.vectors)
	case isa.AVX2:
		xorEdgesAVX2(&sum[0], &columns[0], &loads[0], degree, l.vectors)
	default:
		xorEdgesGo(sum, columns, loads)
	}
}

func (l *lanes) signsCancel(posterior []int8, loads []uint16) bool {
	degree, keptLanes := len(loads)/l.vectors, uint64(1)<<l.z-1
	switch l.set {
	case isa.AVX512:
		return signsCancelAVX512(&posterior[0], &loads[0], degree, l.vectors, keptLanes)
	case isa.AVX2:
		return signsCancelAVX2(&posterior[0], &loads[0], degree, l.vectors, keptLanes)
	default:
		return signsCancelGo(posterior, loads, l.z)
	}
}

func (l *lanes) packSigns(dst []byte, llr []int8) {
	if vectors := len(dst) / 4; l.set != isa.Off && vectors > 0 {
		packSignsAVX2(&dst[0], &llr[0], vectors)
		dst, llr = dst[4*vectors:], llr[32*vectors:]
	}
	packSignsGo(dst, llr)
}
