package tree

import (
	"encoding/json"
	"errors"
	"strings"
)

// JSON gives the top value of a text, or nil. The standard library checks the syntax. A list or a
// mapping is then taken apart only when it is asked for, so what is not used takes no memory.
func (r *Reader) JSON(text string) *Node {
	whole := cursor{text: text, line: 1}
	whole.skipSpace()
	top := whole.value(r)
	if whole.deepest > maxDepth {
		r.Refuse(whole.line, "%s", tooDeep)
		return nil
	}
	var syntax *json.SyntaxError
	if !errors.As(json.Unmarshal([]byte(text), new(unread)), &syntax) {
		return top
	}
	line := 1 + strings.Count(strings.TrimRight(text[:syntax.Offset], "\n"), "\n")
	if strings.HasSuffix(syntax.Error(), "after top-level value") {
		r.Refuse(line, "there is more after the closing bracket; a file holds one line")
	} else {
		r.Refuse(line, "this is not valid JSON: %v", syntax)
	}
	return nil
}

// unread has a value's syntax checked, and keeps nothing of it.
type unread struct{}

func (*unread) UnmarshalJSON([]byte) error { return nil }

// open gives the members of a list or a mapping. Those of a JSON list are not kept.
func (n *Node) open() *members {
	if n.members != nil {
		return n.members
	}
	m := &members{}
	if n.kind == mapping {
		n.members = m
	}
	c := cursor{text: n.text[1 : len(n.text)-1], line: n.Line}
	for c.skipSpace(); c.text != "" && (n.kind == mapping || len(m.items) <= MaxEntries); c.skipSpace() {
		first := c.value(n.file)
		if n.kind == list {
			m.items = append(m.items, first)
			continue
		}
		if n.file.keys++; n.file.keys > maxJSONKeys {
			n.file.Refuse(0, "the file has more than the limit of %d keys that matter; export a part of it",
				maxJSONKeys)
			break
		}
		c.skipSpace()
		n.file.setField(m, first.text, c.value(n.file))
	}
	return m
}

// cursor walks over JSON. It judges nothing, and is safe on any text.
type cursor struct {
	text          string
	line, deepest int
}

func (c *cursor) take(bytes int) (taken string) {
	taken, c.text = c.text[:bytes], c.text[bytes:]
	c.line += strings.Count(taken, "\n")
	return taken
}

func (c *cursor) skipSpace() { c.take(len(c.text) - len(strings.TrimLeft(c.text, " \t\r\n,:"))) }

func (c *cursor) value(file *Reader) *Node {
	n := &Node{Line: c.line, file: file}
	switch {
	case c.text == "":
	case c.text[0] == '[':
		n.kind, n.text = list, c.take(c.bracketsEnd())
	case c.text[0] == '{':
		n.kind, n.text = mapping, c.take(c.bracketsEnd())
	case c.text[0] == '"':
		n.text = unquote(c.take(stringEnd(c.text, 0)))
	default:
		end := strings.IndexAny(c.text, " \t\r\n,")
		if end < 0 {
			end = len(c.text)
		}
		n.text = strings.TrimPrefix(c.take(end), "null")
	}
	return n
}

func (c *cursor) bracketsEnd() int {
	for i, depth := 0, 0; i < len(c.text); i++ {
		switch c.text[i] {
		case '"':
			i = stringEnd(c.text, i) - 1
		case '[', '{':
			depth++
			if c.deepest = max(c.deepest, depth); depth > maxDepth {
				return i
			}
		case ']', '}':
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(c.text)
}

func stringEnd(text string, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

func unquote(quoted string) (text string) {
	if !strings.Contains(quoted, `\`) {
		return strings.Trim(quoted, `"`)
	}
	_ = json.Unmarshal([]byte(quoted), &text) // The syntax is checked for the file as a whole.
	return text
}
