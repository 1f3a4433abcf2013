// Package tree reads JSON and YAML into values that know their line.
package tree

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// The limits of a file, each far above what a real line needs.
const (
	MaxEntries   = 200_000 // of one list
	MaxYAMLBytes = 1 << 20 // The YAML parser needs some hundred times a file's size in memory.
	MaxLineBytes = 64 << 10
	maxDepth     = 32
	maxJSONKeys  = 1_000_000
)

var tooDeep = fmt.Sprintf("values are nested deeper than the limit of %d; a line needs 5", maxDepth)

type kind uint8

const (
	scalar kind = iota
	list
	mapping
)

// Node is a value of a JSON or YAML file. The methods of a nil node find nothing.
type Node struct {
	Line    int
	text    string // a scalar's value, or the source of a JSON list or mapping
	members *members
	file    *Reader
	kind    kind
}

type members struct {
	items []*Node
	keys  []string // of a mapping's items
	// index finds the keys of a large mapping. A map in each small one would double a file's memory.
	index map[string]*Node
}

const smallMapping = 50

func (m *members) get(key string) *Node {
	if m.index != nil {
		return m.index[key]
	}
	if i := slices.Index(m.keys, key); i >= 0 {
		return m.items[i]
	}
	return nil
}

// Reader reads one file, and notes where a value is not as wanted.
type Reader struct {
	remarks.List
	keys int // of the JSON mappings that were opened
}

// Get gives a mapping's value for a key.
func (n *Node) Get(key string) *Node {
	if !n.IsMapping() {
		return nil
	}
	return n.open().get(key)
}

// Keys gives a mapping's keys in the order of the file.
func (n *Node) Keys() []string {
	if !n.IsMapping() {
		return nil
	}
	return n.open().keys
}

// IsMapping reports whether the node has keys.
func (n *Node) IsMapping() bool { return n != nil && n.kind == mapping }

// Word gives a scalar's text.
func (n *Node) Word() string {
	if n == nil || n.kind != scalar {
		return ""
	}
	return strings.TrimSpace(n.text)
}

// Describe names the value for a message.
func (n *Node) Describe() string {
	switch {
	case n.kind == list:
		return "a list"
	case n.kind == mapping:
		return "a mapping"
	case n.Word() == "":
		return "empty"
	}
	return remarks.Quote(n.text)
}

func (r *Reader) setField(m *members, key string, value *Node) {
	if m.get(key) != nil {
		r.Refuse(value.Line, "%s is given twice; remove one", remarks.Quote(key))
	}
	if m.items, m.keys = append(m.items, value), append(m.keys, key); m.index != nil {
		m.index[key] = value
	} else if len(m.keys) > smallMapping {
		m.index = map[string]*Node{}
		for i, key := range m.keys {
			m.index[key] = m.items[i]
		}
	}
}

// Need gives the value of a key that must be there.
func (r *Reader) Need(n *Node, key string) *Node {
	value := n.Get(key)
	if value == nil && n != nil {
		r.Refuse(n.Line, "%s is missing; add it", remarks.Quote(key))
	}
	return value
}

// Items gives the items of a list that must have at least so many.
func (r *Reader) Items(n *Node, what string, least int) []*Node {
	if n == nil {
		return nil
	}
	if n.kind != list {
		r.Refuse(n.Line, "%s must be a list, but is %s", what, n.Describe())
		return nil
	}
	switch items := n.open().items; {
	case len(items) < least:
		r.Refuse(n.Line, "%s has %d entries; it needs at least %d", what, len(items), least)
	case len(items) > MaxEntries:
		r.Refuse(n.Line, "%s has more than the limit of %d entries", what, MaxEntries)
	default:
		return items
	}
	return nil
}

// Optional gives the items of the list under a key that may be absent or null.
func (r *Reader) Optional(n *Node, key string) []*Node {
	if value := n.Get(key); value != nil && (value.kind != scalar || value.text != "") {
		return r.Items(value, strconv.Quote(key), 0)
	}
	return nil
}

// Tuple gives the items of a list whose shape is like "[position, limit]".
func (r *Reader) Tuple(n *Node, shape string) ([]*Node, bool) {
	if n.kind == list {
		if items := n.open().items; len(items) == strings.Count(shape, ",")+1 {
			return items, true
		}
	}
	r.Refuse(n.Line, "an entry must be %s, with a point as the decimal mark", shape)
	return nil, false
}

// ParseDecimal reads a number as programs write it, of a size that a railway could need.
func ParseDecimal(text string) (float64, bool) {
	if len(text) > 64 || strings.Trim(text, "0123456789+-.eE") != "" || strings.ContainsAny(text, "xX_") {
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && math.Abs(value) < 1e15
}

// Number gives a scalar's value, if there is a node.
func (r *Reader) Number(n *Node, what string) (float64, bool) {
	if n == nil {
		return 0, false
	}
	value, ok := ParseDecimal(n.Word())
	if !ok {
		r.Refuse(n.Line, "the %s is %s; it must be a number such as 12.5", what, n.Describe())
	}
	return value, ok
}

// CheckSpelling refuses a key that looks like a known one which is absent, since the result would
// silently lack what it holds. Other unknown keys do no harm.
func (r *Reader) CheckSpelling(n *Node, known ...string) {
	const keysMax = 20 // An alias can repeat a large mapping in every row.
	keys := n.Keys()
	for _, key := range keys[:min(len(keys), keysMax)] {
		if slices.Contains(known, key) {
			continue
		}
		if meant, ok := suggest.Nearest(remarks.Shorten(key, 40), known); ok && n.Get(meant) == nil {
			r.Refuse(n.Get(key).Line, "unknown key %s; did you mean %q?", remarks.Quote(key), meant)
		}
	}
}

// ShortLines refuses a line of text on which a parser would spend far more than its size.
func ShortLines(problems remarks.List, text string) bool {
	number := 0
	for line := range strings.Lines(text) {
		if number++; len(line) > MaxLineBytes {
			problems.Refuse(number, "it is longer than the limit of %d KiB; check that the file is the right one",
				MaxLineBytes>>10)
			return false
		}
	}
	return true
}

// Split parts FILE#ID, unless a file has that very name.
func Split(path string) (file, id string) {
	exists := func(path string) bool {
		_, err := os.Stat(path)
		return err == nil
	}
	if i := strings.LastIndex(path, "#"); i > 0 && !exists(path) && exists(path[:i]) {
		return path[:i], path[i+1:]
	}
	return path, ""
}
