package code

import (
	"hash/crc32"
	"reflect"
	"unsafe"
)

// Go has no constant arrays or structs, so a program's constant tables lie in writable memory, outside
// its machine code. A seal covers those that it is given.

// piecesOf lists the memory of the values that some pointers lead to, with the strings, slices and further
// pointers in them. The values must hold no cycle of pointers.
func piecesOf(tables []any) (pieces [][]byte) {
	for _, table := range tables {
		pieces = appendPieces(pieces, reflect.ValueOf(table))
	}
	return pieces
}

func appendPieces(pieces [][]byte, v reflect.Value) [][]byte {
	piece := func(size int) []byte { return unsafe.Slice((*byte)(v.UnsafePointer()), size) }
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			pieces = appendPieces(append(pieces, piece(int(v.Type().Elem().Size()))), v.Elem())
		}
	case reflect.String:
		pieces = append(pieces, piece(v.Len()))
	case reflect.Slice:
		pieces = append(pieces, piece(v.Len()*int(v.Type().Elem().Size())))
		fallthrough
	case reflect.Array:
		for i := range v.Len() {
			pieces = appendPieces(pieces, v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			pieces = appendPieces(pieces, v.Field(i))
		}
	default: // It lies wholly in a piece that has been listed.
	}
	return pieces
}

func sumOfAll(pieces [][]byte) (sum uint32) {
	castagnoli := crc32.MakeTable(crc32.Castagnoli)
	for _, piece := range pieces {
		sum = crc32.Update(sum, castagnoli, piece)
	}
	return sum
}
