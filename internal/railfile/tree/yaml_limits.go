package tree

import (
	"fmt"

	"github.com/goccy/go-yaml/token"
)

// The YAML parser is recursive, and its work grows with the square of each of these.
const (
	maxKeys        = 200 // in one mapping
	maxKeyBytes    = 100
	maxEmptyValues = 1000
	maxProperties  = 3 // anchors and tags in a row
	maxMarkers     = 4 // --- and ...
	maxTokens      = 500_000
)

// level is an open list or mapping.
type level struct {
	column  int        // where its entries start, outside brackets
	bracket token.Type // what opened it, or zero
	keys    int
}

// shape follows a YAML file's structure from its tokens alone.
type shape struct {
	levels                     []level
	empty, properties, markers int
}

// tame checks the limits before the parser sees the tokens.
func (r *Reader) tame(tokens token.Tokens) bool {
	if len(tokens) > maxTokens {
		r.Refuse(0, "the file has more than the limit of %d YAML tokens; save it as JSON or CSV", maxTokens)
		return false
	}
	var s shape
	for _, t := range tokens {
		s.take(t)
		if excess := s.excess(t); excess != "" {
			r.Refuse(t.Position.Line, "%s", excess)
			return false
		}
	}
	return true
}

func (s *shape) excess(t *token.Token) string {
	switch {
	case len(s.levels) > maxDepth:
		return tooDeep
	case s.top().keys > maxKeys:
		return fmt.Sprintf("a mapping has more than the limit of %d keys; a line needs 6", maxKeys)
	case t.NextType() == token.MappingValueType && len(t.Value) > maxKeyBytes:
		return fmt.Sprintf("a key is longer than the limit of %d bytes; put a text with a colon in quotation marks",
			maxKeyBytes)
	case s.empty > maxEmptyValues:
		return fmt.Sprintf("the file has more than the limit of %d empty values; leave their keys out", maxEmptyValues)
	case s.markers > maxMarkers:
		return secondDocument
	case s.properties > maxProperties:
		return "a value has more than one anchor or tag; remove the others"
	}
	return ""
}

func (s *shape) top() level {
	if len(s.levels) == 0 {
		return level{}
	}
	return s.levels[len(s.levels)-1]
}

func (s *shape) take(t *token.Token) {
	switch {
	case t.Type == token.AnchorType || t.Type == token.TagType:
		s.properties++
	case t.PreviousType() != token.AnchorType && t.Type != token.CommentType:
		s.properties = 0
	}
	switch t.Type {
	case token.DocumentHeaderType, token.DocumentEndType:
		s.markers++
	case token.SequenceStartType, token.MappingStartType:
		s.levels = append(s.levels, level{bracket: t.Type})
	case token.SequenceEndType, token.MappingEndType:
		s.levels = s.levels[:max(len(s.levels)-1, 0)]
	case token.SequenceEntryType, token.MappingKeyType:
		s.enter(t, t.Position.Column)
	case token.MappingValueType:
		if t.Prev != nil {
			s.enter(t, t.Prev.Position.Column)
			s.levels[len(s.levels)-1].keys++
		}
	default:
		startsEntry := t.PreviousType() == token.MappingStartType || t.PreviousType() == token.CollectEntryType
		if s.top().bracket == token.MappingStartType && startsEntry && t.NextType() != token.MappingValueType {
			s.empty++
		}
	}
}

// enter notes an entry and the mark that leads to its value. Outside brackets, each level starts
// further to the right than the one that holds it.
func (s *shape) enter(mark *token.Token, column int) {
	if s.top().bracket == 0 {
		for len(s.levels) > 0 && s.top().column > column {
			s.levels = s.levels[:len(s.levels)-1]
		}
		if len(s.levels) == 0 || s.top().column < column {
			s.levels = append(s.levels, level{column: column})
		}
	}
	value := mark.Next
	for value != nil && value.Type == token.CommentType {
		value = value.Next
	}
	if value == nil || value.Type == token.CollectEntryType || value.Type == token.MappingEndType ||
		value.Position.Line > mark.Position.Line && value.Position.Column <= column {
		s.empty++
	}
}
