package compat

import (
	"go/types"
	"testing"
)

func TestAnOutsiderCanNameEveryTypeInTheAPI(t *testing.T) {
	for _, found := range nameless(current.public(t)) {
		t.Errorf("%s: give the type a public alias, or keep it out of the API", found)
	}
}

// oursAlone are fields that only our programs fill in. Others leave them zero, so what they point
// to stays free to change.
var oursAlone = map[string]bool{
	"Snapshot.Scenario": true, "Snapshot.Lanes": true, "Snapshot.Playback": true,
	"Snapshot.Verdict": true, "DMIView.Pass": true, "DMIView.Detection": true,
}

// nameless lists the internal types that the API reaches, and that have no alias in a public package.
func nameless(packages []*types.Package) []string {
	w := walker{named: map[*types.TypeName]bool{}, seen: map[types.Type]bool{}, found: facts{}}
	for _, p := range packages {
		for _, object := range exported(p) {
			_, isType := object.(*types.TypeName)
			if target, ok := types.Unalias(object.Type()).(*types.Named); ok && isType {
				w.named[target.Obj()] = true
			}
		}
	}
	for _, p := range packages {
		for _, object := range exported(p) {
			w.walk(p.Name()+"."+object.Name(), object.Type())
		}
	}
	return w.found.sorted()
}

type walker struct {
	named map[*types.TypeName]bool
	seen  map[types.Type]bool
	found facts
}

func (w walker) walk(place string, t types.Type) {
	if t = types.Unalias(t); w.seen[t] {
		return
	}
	w.seen[t] = true
	switch t := t.(type) {
	case *types.Named:
		w.walkNamed(place, t)
	case *types.Map:
		w.walk(place, t.Key())
		w.walk(place, t.Elem())
	case interface{ Elem() types.Type }:
		w.walk(place, t.Elem())
	case *types.Signature:
		w.walk(place, t.Params())
		w.walk(place, t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			w.walk(place, v.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			if at := place + "." + field.Name(); field.Exported() && !oursAlone[at] {
				w.walk(at, field.Type())
			}
		}
	case *types.Interface:
		w.walkMethods(place, t)
	}
}

func (w walker) walkNamed(place string, t *types.Named) {
	if isInternal(t.Obj().Pkg()) && !w.named[t.Obj()] {
		w.found.add(place, "reaches", t.Obj().Pkg().Name()+"."+t.Obj().Name())
	}
	for argument := range t.TypeArgs().Types() {
		w.walk(place, argument)
	}
	w.walk(t.Obj().Name(), t.Underlying())
	w.walkMethods(t.Obj().Name(), types.NewPointer(t))
}

func (w walker) walkMethods(place string, t types.Type) {
	for method := range types.NewMethodSet(t).Methods() {
		if method.Obj().Exported() {
			w.walk(place+"."+method.Obj().Name(), method.Type())
		}
	}
}
