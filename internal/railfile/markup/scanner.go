// Package markup reads XML within limits. It expands no entity of a file's own, and fetches nothing.
package markup

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

const (
	maxDepth      = 32
	maxTokenBytes = 1 << 20 // one tag, or one text
)

// Scanner walks through the elements of a document. It knows them by their local names, since
// namespaces change with every version of a format.
type Scanner struct {
	// OnElement, if set, is called by Parse for every element. kept tells that Parse keeps it.
	OnElement func(start xml.StartElement, kept bool)

	decoder *xml.Decoder
	source  *limitedReader
	open    []string
}

// limitedReader bounds the size of one token, because the decoder holds a whole token in memory.
type limitedReader struct {
	*bufio.Reader
	left int
}

var errLongToken = fmt.Errorf("a tag or a text is longer than the limit of %d MiB", maxTokenBytes>>20)

func (m *limitedReader) ReadByte() (byte, error) {
	if m.left--; m.left < 0 {
		return 0, errLongToken
	}
	return m.Reader.ReadByte()
}

// NewScanner reads UTF-8, whatever the document declares.
func NewScanner(text io.Reader) *Scanner {
	source := &limitedReader{Reader: bufio.NewReader(text)}
	s := &Scanner{decoder: xml.NewDecoder(source), source: source}
	s.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return s
}

// Line is where the last token ended.
func (s *Scanner) Line() int {
	line, _ := s.decoder.InputPos()
	return line
}

// Path gives the names of the open elements, outermost first.
func (s *Scanner) Path() []string { return s.open }

// Next gives the next token, and io.EOF after the last.
func (s *Scanner) Next() (xml.Token, error) {
	s.source.left = maxTokenBytes
	token, err := s.decoder.RawToken()
	switch token := token.(type) {
	case xml.StartElement:
		if s.open = append(s.open, token.Name.Local); len(s.open) > maxDepth {
			return nil, fmt.Errorf("elements are nested deeper than the limit of %d", maxDepth)
		}
	case xml.EndElement:
		if len(s.open) == 0 || s.open[len(s.open)-1] != token.Name.Local {
			return nil, fmt.Errorf("this is not valid XML: %s ends where it is not open",
				remarks.Quote(token.Name.Local))
		}
		s.open = s.open[:len(s.open)-1]
	}
	var syntax *xml.SyntaxError
	switch {
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("this is not valid XML: %s", remarks.Tidy(syntax.Msg))
	case errors.Is(err, io.EOF) && len(s.open) > 0:
		return nil, fmt.Errorf("the file ends inside %s; it may have been cut short",
			remarks.Quote(s.open[len(s.open)-1]))
	}
	return token, err
}

// Attribute gives the value of an attribute, or nothing.
func Attribute(attributes []xml.Attr, name string) string {
	for _, a := range attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
