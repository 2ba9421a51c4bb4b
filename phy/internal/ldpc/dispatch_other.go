//go:build !amd64 || noasm

package ldpc

func (l *lanes) updateRow(y *layer, posterior, previous, extension, _ []int8) {
	updateRowGo(y, posterior, previous, extension, l.z)
}

func (l *lanes) xorEdges(sum, columns []byte, loads []uint16) { xorEdgesGo(sum, columns, loads) }

func (l *lanes) signsCancel(posterior []int8, loads []uint16) bool {
	return signsCancelGo(posterior, loads, l.z)
}

func (l *lanes) packSigns(dst []byte, llr []int8) { packSignsGo(dst, llr) }
