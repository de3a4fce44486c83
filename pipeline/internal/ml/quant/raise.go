package quant

import (
	"encoding/binary"
	"unsafe"
)

// Raise sets each value of dst to the greater of itself and that of src. All must be from 0 to Max,
// which leaves each byte's top bit free for comparing eight at once.
func Raise(dst, src []int8) {
	const tops = 0x8080808080808080
	a, b := asBytes(dst), asBytes(src[:len(dst)])
	for ; len(a) >= 8 && len(b) >= 8; a, b = a[8:], b[8:] {
		x, y := binary.LittleEndian.Uint64(a), binary.LittleEndian.Uint64(b)
		lead := (x | tops) - y
		leads := lead & tops
		binary.LittleEndian.PutUint64(a, y+lead&(leads-leads>>7))
	}
	for i := range a {
		a[i] = max(a[i], b[i])
	}
}

func asBytes(values []int8) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}
