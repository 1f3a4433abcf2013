// Package shared is memory that a process and its child both have mapped. It is freed when both have
// ended, and needs no room on a disk where the system allows that.
package shared

import "os"

// Memory is a mapping. A child gets to it with the same Key, and File if there is one.
type Memory struct {
	Bytes []byte
	Key   int
	File  *os.File

	release func()
}

// Close unmaps the memory.
func (m *Memory) Close() { m.release() }
