package tree

import (
	"errors"
	"regexp"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"

	"github.com/cabwatch/cabwatch/internal/railfile/remarks"
)

// directive matches "%YAML 1.2", which says nothing that a line or a train depends on.
var directive = regexp.MustCompile(`(?m)^%YAML .*$`)

const secondDocument = "a second document begins; a file holds one"

// YAML gives the top value of a text, or nil.
func (r *Reader) YAML(text string) *Node {
	if len(text) > MaxYAMLBytes {
		r.Refuse(0, "the file is larger than the limit of %d MiB for YAML; save it as JSON or CSV", MaxYAMLBytes>>20)
		return nil
	}
	if !ShortLines(r.List, text) {
		return nil
	}
	tokens := lexer.Tokenize(directive.ReplaceAllString(text, ""))
	if !r.tame(tokens) {
		return nil
	}
	file, err := parser.Parse(tokens, 0)
	if err != nil {
		line, message := 0, err.Error()
		if syntax := yaml.Error(nil); errors.As(err, &syntax) && syntax.GetToken() != nil {
			line, message = syntax.GetToken().Position.Line, syntax.GetMessage()
		}
		r.Refuse(line, "this is not valid YAML: %s", remarks.Tidy(message))
		return nil
	}
	return r.onlyDocument(file)
}

func (r *Reader) onlyDocument(file *ast.File) *Node {
	var top *Node
	for _, document := range file.Docs {
		if document.Body == nil {
			continue
		}
		if top != nil {
			r.Refuse(document.Body.GetToken().Position.Line, secondDocument)
			return nil
		}
		top = r.convert(document.Body, map[string]*Node{})
	}
	if top == nil {
		r.Refuse(0, "the file holds no values")
	}
	return top
}

// convert lets an alias share its anchor's node, so aliases take no memory however they multiply.
func (r *Reader) convert(from ast.Node, anchors map[string]*Node) *Node {
	if from == nil {
		return &Node{}
	}
	n := &Node{Line: from.GetToken().Position.Line}
	switch from := from.(type) {
	case *ast.AnchorNode:
		n = r.convert(from.Value, anchors)
		anchors[from.Name.GetToken().Value] = n
	case *ast.AliasNode:
		name := from.Value.GetToken().Value
		if anchored := anchors[name]; anchored != nil {
			return anchored
		}
		r.Refuse(n.Line, "the alias %s has no anchor before it", remarks.Quote(name))
	case *ast.TagNode:
		return r.convert(from.Value, anchors)
	case *ast.SequenceNode:
		n.kind, n.members = list, &members{items: make([]*Node, len(from.Values))}
		for i, item := range from.Values {
			n.members.items[i] = r.convert(item, anchors)
		}
	case *ast.MappingNode:
		n.kind, n.members = mapping, &members{}
		for _, pair := range from.Values {
			if pair.Key.IsMergeKey() {
				r.Refuse(pair.GetToken().Position.Line, "merge keys (<<) are not supported; write the values out")
			}
			r.setField(n.members, r.convert(pair.Key, anchors).text, r.convert(pair.Value, anchors))
		}
	case *ast.LiteralNode:
		n.text = from.Value.Value
	case *ast.NullNode:
	default:
		n.text = from.GetToken().Value
	}
	return n
}
