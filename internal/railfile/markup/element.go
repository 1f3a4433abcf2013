package markup

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// These bound what Parse keeps, and with it its memory.
const (
	maxElements   = 500_000
	maxAttributes = 1_500_000
)

// Element is an element without its text. The methods of a nil one find nothing.
type Element struct {
	Name       string
	Line       int
	attributes []xml.Attr
	children   []*Element
}

// Parse gives the root, and of the elements below it those whose whole path has names among the
// wanted. If it fails, the scanner's Line is the place.
func (s *Scanner) Parse(wanted ...string) (*Element, error) {
	names := map[string]bool{}
	for _, name := range wanted {
		names[name] = true
	}
	path := []*Element{{}}
	for elements, attributes := 0, 0; elements <= maxElements && attributes <= maxAttributes; {
		token, err := s.Next()
		switch {
		case errors.Is(err, io.EOF) && len(path[0].children) != 1:
			return nil, fmt.Errorf("this is not valid XML: it has %d elements at the top, and needs one",
				len(path[0].children))
		case errors.Is(err, io.EOF):
			return path[0].children[0], nil
		case err != nil:
			return nil, err
		}
		path = path[:min(len(path), len(s.open)+1)]
		start, isStart := token.(xml.StartElement)
		kept := isStart && len(path) == len(s.open) && (len(path) == 1 || names[start.Name.Local])
		if isStart && s.OnElement != nil {
			s.OnElement(start, kept)
		}
		if kept {
			parent, e := path[len(path)-1], &Element{Name: start.Name.Local, Line: s.Line(), attributes: start.Attr}
			parent.children, path = append(parent.children, e), append(path, e)
			elements, attributes = elements+1, attributes+len(start.Attr)
		}
	}
	return nil, fmt.Errorf("the file has more than the limit of %d elements or %d attributes that matter; "+
		"export a part of it", maxElements, maxAttributes)
}

// Get gives the value of an attribute, or nothing.
func (e *Element) Get(attribute string) string {
	if e == nil {
		return ""
	}
	return strings.TrimSpace(Attribute(e.attributes, attribute))
}

// All gives the elements at a path such as "tracks/track".
func (e *Element) All(path string) (found []*Element) {
	if e == nil {
		return nil
	}
	name, rest, deeper := strings.Cut(path, "/")
	for _, child := range e.children {
		if child.Name == name && deeper {
			found = append(found, child.All(rest)...)
		} else if child.Name == name {
			found = append(found, child)
		}
	}
	return found
}

// First gives the first element at a path.
func (e *Element) First(path string) *Element {
	if found := e.All(path); len(found) > 0 {
		return found[0]
	}
	return nil
}
