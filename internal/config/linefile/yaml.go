package linefile

import (
	"errors"
	"regexp"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
)

// directive matches "%YAML 1.2", which says nothing that a running path depends on.
var directive = regexp.MustCompile(`(?m)^%YAML .*$`)

const secondDocument = "a second document begins; a file holds one"

func (r *reader) parseYAML(text string) *node {
	if len(text) > maxYAMLBytes {
		r.refuse(0, "the file is larger than the limit of %d MiB for YAML; save it as JSON or CSV", maxYAMLBytes>>20)
		return nil
	}
	if !r.shortLines(text) {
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
			r.refuse(document.Body.GetToken().Position.Line, secondDocument)
			return nil
		}
		top = r.convert(document.Body, map[string]*node{})
	}
	if top == nil {
		r.refuse(0, "the file holds no values")
	}
	return top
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
