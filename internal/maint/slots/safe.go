package slots

import "os"

// wasSafe is an empty file that exists while the running unit is in Safe.
const wasSafe record = "safe"

// NoteSafe records whether the unit is in Safe, for a guard that the loader starts after this one has
// died. The record need not outlast the machine, since starting the program again ends Safe anyway.
func (s *Store) NoteSafe(safe bool) error {
	if safe {
		return os.WriteFile(s.path(wasSafe), nil, 0o600)
	}
	return os.RemoveAll(s.path(wasSafe))
}

// WasSafe reports whether the last call of NoteSafe, in any process, said that the unit is in Safe.
func (s *Store) WasSafe() bool { return s.exists(wasSafe) }
