package livecampaign

import (
	"debug/elf"
	"debug/gosym"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
)

const module = "github.com/cabwatch/cabwatch/"

// targets lists, for each process, the packages that it runs to show a picture. Bits are flipped in
// their functions and in those of busyRuntime. As for the go command, /... includes the packages below.
var targets = map[string][]string{
	core: {
		module + "dmi/...", module + "etcs", module + "flow", module + "link/internal/sl",
		module + "internal/run/live", "hash/crc32",
	},
	guard: {
		module + "internal/guard/...", module + "internal/run/gate", module + "internal/run/lifecycle",
		module + "internal/run/unit", module + "internal/run/live",
		module + "tui", module + "tui/internal/terminal", module + "tui/internal/cells", module + "tui/internal/paint",
		module + "link/sfda", module + "link/internal/sl", module + "link/internal/sai",
	},
}

// busyRuntime has the beginnings of the names of the Go runtime's functions that run most.
var busyRuntime = []string{
	"runtime.memmove", "runtime.memequal", "runtime.memclr", "runtime.mallocgc", "runtime.selectgo",
	"runtime.chansend", "runtime.chanrecv", "runtime.schedule", "runtime.findRunnable", "runtime.nanotime",
}

// inPackage reports whether a function, given by its full name, belongs to an entry of targets.
func inPackage(function, pattern string) bool {
	path, below := strings.CutSuffix(pattern, "/...")
	return strings.HasPrefix(function, path+".") || below && strings.HasPrefix(function, path+"/")
}

// isTarget reports whether bits of a function may be flipped in a process.
func isTarget(process, function string) bool {
	return slices.ContainsFunc(targets[process], func(path string) bool { return inPackage(function, path) }) ||
		slices.ContainsFunc(busyRuntime, func(name string) bool { return strings.HasPrefix(function, name) })
}

// code is where the functions of dmi lie.
type code struct {
	text      span // as linked
	base      uint64
	movable   bool
	functions map[string][]gosym.Func // by process
	entries   map[uint64]bool
}

type span struct{ from, to uint64 }

func (s span) holds(address uint64) bool { return address >= s.from && address < s.to }

// readCode uses the runtime's own table, which a stripped program has too.
func readCode(path string) (*code, error) {
	file, err := elf.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // It was only read.
	text, lines := file.Section(".text"), file.Section(".gopclntab")
	if text == nil || lines == nil {
		return nil, errors.New("it is no Go program")
	}
	data, err := lines.Data()
	if err != nil {
		return nil, err
	}
	table, err := gosym.NewTable(nil, gosym.NewLineTable(data, text.Addr))
	if err != nil {
		return nil, err
	}
	c := &code{
		text: span{text.Addr, text.Addr + text.Size}, base: text.Addr - text.Offset, movable: file.Type == elf.ET_DYN,
		functions: map[string][]gosym.Func{}, entries: map[uint64]bool{},
	}
	for _, f := range table.Funcs {
		c.entries[f.Entry] = true
		for process := range targets {
			if isTarget(process, f.Name) {
				c.functions[process] = append(c.functions[process], f)
			}
		}
	}
	return c, nil
}

// pick gives each byte of a process's running functions the same chance.
func (c *code) pick(process string, rng *rand.Rand) (f gosym.Func, offset uint64) {
	var total uint64
	for _, f := range c.functions[process] {
		total += f.End - f.Entry
	}
	offset = rng.Uint64N(total)
	for _, f = range c.functions[process] {
		if offset < f.End-f.Entry {
			break
		}
		offset -= f.End - f.Entry
	}
	return f, offset
}
