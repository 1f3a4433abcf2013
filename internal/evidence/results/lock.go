package results

import "os"

// lock keeps every other campaign from a results file, under whatever name it reaches it, until the
// file is closed or the process ends. It leaves nothing behind. A pipe or a device needs no lock, and
// a file system that has none is used without.
func lock(file *os.File) error {
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && heldByAnother(file) {
		return Unfitf("another campaign is writing to %s; wait for it to end, or give each shard a file of its own with --out", file.Name())
	}
	return nil
}
