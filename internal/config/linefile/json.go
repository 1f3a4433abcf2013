package linefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// jsonParser builds nodes from the standard decoder's tokens, which alone tell where a value is.
type jsonParser struct {
	*reader
	decoder      *json.Decoder
	text         string
	offset, line int
	values       int
}

// errRefused ends a parse whose problem has been noted.
var errRefused = errors.New("refused")

func (r *reader) parseJSON(text string) *node {
	p := jsonParser{reader: r, decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	p.decoder.UseNumber()
	top, err := p.value(0)
	if err == nil {
		if _, err = p.token(); errors.Is(err, io.EOF) {
			return top
		}
		r.refuse(p.line, "there is more after the closing bracket; a file holds one line")
	} else if !errors.Is(err, errRefused) {
		p.explain()
	}
	return nil
}

// explain has the whole text checked again, because the errors of a token stream give no sure place.
func (p *jsonParser) explain() {
	var syntax *json.SyntaxError
	if errors.As(json.Unmarshal([]byte(p.text), &struct{}{}), &syntax) {
		before := strings.TrimRight(p.text[:syntax.Offset], "\n")
		p.refuse(1+strings.Count(before, "\n"), "this is not valid JSON: %v", syntax)
		return
	}
	p.refuse(p.line, "this is not valid JSON")
}

func (p *jsonParser) token() (json.Token, error) {
	token, err := p.decoder.Token()
	offset := int(p.decoder.InputOffset())
	p.line += strings.Count(p.text[p.offset:offset], "\n")
	p.offset = offset
	return token, err
}

func (p *jsonParser) value(depth int) (*node, error) {
	token, err := p.token()
	n := &node{line: p.line}
	switch p.values++; {
	case err != nil:
		return nil, err
	case depth > maxDepth:
		p.refuse(p.line, "%s", tooDeep)
		return nil, errRefused
	case p.values > maxValues:
		p.refuse(p.line, "the file has more than the limit of %d values", maxValues)
		return nil, errRefused
	case token == json.Delim('['):
		n.items = []*node{}
		return n, p.members(n, depth)
	case token == json.Delim('{'):
		n.fields = map[string]*node{}
		return n, p.members(n, depth)
	case token != nil:
		n.text = fmt.Sprint(token)
	}
	return n, nil
}

// members fills a list or a mapping, and takes its closing bracket.
func (p *jsonParser) members(n *node, depth int) error {
	for p.decoder.More() {
		first, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		if n.items != nil {
			n.items = append(n.items, first)
			continue
		}
		value, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		p.setField(n, first.text, value)
	}
	_, err := p.token()
	return err
}
