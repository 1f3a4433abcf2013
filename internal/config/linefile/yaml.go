package linefile

import (
	"errors"
	"regexp"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"
)

// directive matches "%YAML 1.2", which says nothing that a running path depends on.
var directive = regexp.MustCompile(`(?m)^%YAML .*$`)

func (r *reader) parseYAML(text string) *node {
	if len(text) > maxYAMLBytes {
		r.refuse(0, "the file is larger than the limit of %d MiB for YAML; save it as JSON or CSV", maxYAMLBytes>>20)
		return nil
	}
	tokens := lexer.Tokenize(directive.ReplaceAllString(text, ""))
	if !r.shallow(tokens) {
		return nil
	}
	file, err := parser.Parse(tokens, 0)
	if err != nil {
		line, message := 0, err.Error()
		if syntax := yaml.Error(nil); errors.As(err, &syntax) && syntax.GetToken() != nil {
			line, message = syntax.GetToken().Position.Line, syntax.GetMessage()
		}
		r.refuse(line, "this is not valid YAML: %s", tidy(message))
		return nil
	}
	return r.onlyDocument(file)
}

func (r *reader) onlyDocument(file *ast.File) *node {
	var top *node
	for _, document := range file.Docs {
		if document.Body == nil {
			continue
		}
		if top != nil {
			r.refuse(document.Body.GetToken().Position.Line, "a second document begins; a file holds one")
			return nil
		}
		top = r.convert(document.Body, map[string]*node{})
	}
	if top == nil {
		r.refuse(0, "the file holds no values")
	}
	return top
}

// shallow checks the nesting before the parser, which is recursive, sees it. Outside brackets, each
// level starts further to the right than the one before.
func (r *reader) shallow(tokens token.Tokens) bool {
	var brackets int
	var columns []int
	for _, t := range tokens {
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets = max(brackets-1, 0)
		case token.SequenceEntryType, token.MappingKeyType, token.MappingValueType:
			if t.Type == token.MappingValueType && t.Prev != nil {
				t = t.Prev
			}
			if brackets == 0 {
				columns = indent(columns, t.Position.Column)
			}
		}
		if brackets+len(columns) > maxDepth {
			r.tooDeep(t.Position.Line)
			return false
		}
	}
	return true
}

func indent(columns []int, column int) []int {
	for len(columns) > 0 && columns[len(columns)-1] >= column {
		columns = columns[:len(columns)-1]
	}
	return append(columns, column)
}

// convert lets an alias share its anchor's node, so aliases take no memory however they multiply.
func (r *reader) convert(from ast.Node, anchors map[string]*node) *node {
	if from == nil {
		return &node{}
	}
	n := &node{line: from.GetToken().Position.Line}
	switch from := from.(type) {
	case *ast.AnchorNode:
		n = r.convert(from.Value, anchors)
		anchors[from.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if anchored := anchors[name]; anchored != nil {
			return anchored
		}
		r.refuse(n.line, "the alias %s has no anchor before it", quote(name))
	case *ast.TagNode:
		return r.convert(from.Value, anchors)
	case *ast.SequenceNode:
		n.items = make([]*node, len(from.Values))
		for i, item := range from.Values {
			n.items[i] = r.convert(item, anchors)
		}
	case *ast.MappingNode:
		n.fields = map[string]*node{}
		for _, pair := range from.Values {
			if pair.Key.IsMergeKey() {
				r.refuse(pair.GetToken().Position.Line, "merge keys (<<) are not supported; write the values out")
			}
			r.setField(n, r.convert(pair.Key, anchors).text, r.convert(pair.Value, anchors))
		}
	case *ast.LiteralNode:
		n.text = from.Value.Value
	case *ast.NullNode:
	default:
		n.text = from.GetToken().Value
	}
	return n
}
