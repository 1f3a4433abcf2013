package tomlfile

import (
	"bytes"
	"fmt"

	"github.com/pelletier/go-toml/v2/unstable"
)

// locator finds the line of every key, which the decoder does not tell, and holds a text to the
// limits before the decoder sees it. A path reads "dmi.cycle" or "fault[2].name".
type locator struct {
	text     []byte
	offset   int
	line     int // of offset
	keys     int
	lines    map[string]int
	elements map[string]int // so far, of each array of tables
	excess   *problem
}

// locateKeys stops quietly at a syntax error, which is the decoder's to report.
func locateKeys(text []byte) (lines map[string]int, excess *problem) {
	l := locator{text: text, line: 1, lines: map[string]int{}, elements: map[string]int{}}
	var parser unstable.Parser
	parser.Reset(text)
	path, depth := "", 0
	for l.excess == nil && parser.NextExpression() {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			l.keyValue(node, path, depth)
		} else {
			path, depth = l.header(node)
		}
	}
	return l.lines, l.excess
}

func (l *locator) header(node *unstable.Node) (path string, depth int) {
	for parts := node.Key(); l.excess == nil && parts.Next(); {
		depth++
		path = l.key(parts.Node(), path, depth)
		if node.Kind == unstable.ArrayTable && parts.IsLast() {
			l.elements[path]++
		}
		if count := l.elements[path]; count > 0 {
			path = elementPath(path, count)
			l.note(path, depth)
		}
	}
	return path, depth
}

func (l *locator) keyValue(node *unstable.Node, path string, depth int) {
	for parts := node.Key(); l.excess == nil && parts.Next(); {
		depth++
		path = l.key(parts.Node(), path, depth)
	}
	l.value(node.Value(), path, depth)
}

func (l *locator) value(node *unstable.Node, path string, depth int) {
	count := 0
	for children := node.Children(); l.excess == nil && children.Next(); {
		if node.Kind == unstable.InlineTable {
			l.keyValue(children.Node(), path, depth)
			continue
		}
		count++
		l.advance(children.Node())
		l.note(elementPath(path, count), depth+1)
		l.value(children.Node(), elementPath(path, count), depth+1)
	}
}

func (l *locator) key(node *unstable.Node, parent string, depth int) string {
	l.advance(node)
	path := KeyPath(parent, string(node.Data))
	l.note(path, depth)
	return path
}

func (l *locator) advance(to *unstable.Node) {
	if offset := int(to.Raw.Offset); offset > l.offset {
		l.line += bytes.Count(l.text[l.offset:offset], []byte("\n"))
		l.offset = offset
	}
}

func (l *locator) note(path string, depth int) {
	if l.keys++; l.keys > tomlKeysMax {
		l.excess = &problem{l.line, fmt.Sprintf("the file has more than %d keys and values, which is the limit", tomlKeysMax)}
	} else if depth > tomlNestingMax {
		l.excess = &problem{l.line, fmt.Sprintf("nested more than %d deep, which is the limit", tomlNestingMax)}
	} else if l.lines[path] == 0 {
		l.lines[path] = l.line
	}
}

// KeyPath cuts an absurdly long key, which would otherwise be copied into every path below it.
func KeyPath(parent, key string) string {
	if parent == "" {
		return fmt.Sprintf("%.64s", key)
	}
	return fmt.Sprintf("%s.%.64s", parent, key)
}

// elementPath numbers from 1, as people do.
func elementPath(array string, number int) string { return fmt.Sprintf("%s[%d]", array, number) }
