//go:build long

package timeline

func init() { longMixes = 1200 }
