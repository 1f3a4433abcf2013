package sl

import (
	"encoding/binary"
	"hash/crc64"
)

// jones is the polynomial 0xAD93D23594C935A9, reflected.
const jones = 0x95AC9329AC4BC9B5

// slices[k][b] is what byte b adds to the CRC when k more bytes follow it.
var slices = func() (t [16]crc64.Table) {
	t[0] = *crc64.MakeTable(jones)
	for k := 1; k < len(t); k++ {
		for b, crc := range t[k-1] {
			t[k][b] = t[0][byte(crc)] ^ crc>>8
		}
	}
	return t
}()

// CRC is CRC-64/Jones: reflected, starting from all ones, with no final XOR. It takes 16 bytes a
// step, where hash/crc64 would take one for this polynomial and a frame below 2 KiB.
func CRC(data []byte) uint64 {
	crc := ^uint64(0)
	for ; len(data) >= 16; data = data[16:] {
		ahead := fold((*[8]crc64.Table)(slices[:8]), binary.LittleEndian.Uint64(data[8:]))
		crc = ahead ^ fold((*[8]crc64.Table)(slices[8:]), crc^binary.LittleEndian.Uint64(data))
	}
	if len(data) >= 8 {
		crc, data = fold((*[8]crc64.Table)(slices[:8]), crc^binary.LittleEndian.Uint64(data)), data[8:]
	}
	for _, b := range data {
		crc = slices[0][byte(crc)^b] ^ crc>>8
	}
	return crc
}

func fold(t *[8]crc64.Table, w uint64) uint64 {
	return t[7][byte(w)] ^ t[6][byte(w>>8)] ^ t[5][byte(w>>16)] ^ t[4][byte(w>>24)] ^
		t[3][byte(w>>32)] ^ t[2][byte(w>>40)] ^ t[1][byte(w>>48)] ^ t[0][w>>56]
}
