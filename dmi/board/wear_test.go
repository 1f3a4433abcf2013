package board

import (
	"bytes"
	"encoding/gob"
	"reflect"
	"slices"
	"testing"
	"unsafe"
)

// noDamage lists the parts of a Board that hold no lasting damage, and so need not be in its Wear.
var noDamage = []string{
	"Board.Processor", "Board.Stray", // they end with the core
	"Board.Safe",                          // the guard pulls its own when it hears of Safe
	"Keyboard.lines", "Sounder.commanded", // the key and the sound of the moment
	"Memory.words",                                                        // both processes share them
	"Memory.touched", "Memory.traces", "Memory.activated", "Memory.watch", // the experimenter's notes
}

// leaves gives every plain value within a part of a board, by its path, in a form that can be set.
func leaves(path string, v reflect.Value, found map[string]reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			name := v.Type().Field(i).Name
			if name != "_" && !slices.Contains(noDamage, v.Type().Name()+"."+name) {
				leaves(path+"."+name, v.Field(i), found)
			}
		}
	case reflect.Array:
		leaves(path, v.Index(v.Len()-1), found)
	default:
		found[path] = reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem()
	}
}

func smallBoard() (*Board, map[string]reflect.Value) {
	b, found := New(), map[string]reflect.Value{}
	b.RAM.Reserve(1)
	b.ROM.Reserve(1)
	leaves("Board", reflect.ValueOf(b).Elem(), found)
	return b, found
}

// change gives a value other than zero, and reports whether it knows how.
func change(v reflect.Value) bool {
	switch {
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.CanInt():
		v.SetInt(1)
	case v.CanUint():
		v.SetUint(1)
	case v.CanFloat():
		v.SetFloat(1)
	case v.Type() == reflect.TypeFor[[]Defect]():
		v.Set(reflect.ValueOf([]Defect{{Kind: StuckAt, Value: true}}))
	default:
		return false
	}
	return true
}

// throughPipe encodes and decodes a Wear, as happens between the guard and a core.
func throughPipe(t *testing.T, sent Wear) (received Wear) {
	var pipe bytes.Buffer
	if err := gob.NewEncoder(&pipe).Encode(sent); err != nil {
		t.Fatal(err)
	}
	if err := gob.NewDecoder(&pipe).Decode(&received); err != nil {
		t.Fatal(err)
	}
	return received
}

// Verifies: SR-14.
func TestEveryKindOfLastingDamageOutlastsARestart(t *testing.T) {
	_, parts := smallBoard()
	for path := range parts {
		damaged, before := smallBoard()
		restarted, after := smallBoard()
		if !change(before[path]) {
			t.Errorf("%s is a %s, which cannot be copied to another process; use numbers and booleans", path, before[path].Type())
			continue
		}
		restarted.Suffer(throughPipe(t, damaged.Wear()))
		if !reflect.DeepEqual(before[path].Interface(), after[path].Interface()) {
			t.Errorf("%s is lost at a restart; add it to Wear and Suffer in handover.go, or to noDamage if it is no damage", path)
		}
	}
}

func TestTheKeyAndTheSoundOfTheMomentEndWithTheCore(t *testing.T) {
	damaged, restarted := New(), New()
	damaged.Keyboard.Ghost(0, Stroke{Key: Enter})
	damaged.Sounder.Play(Warning)
	restarted.Suffer(damaged.Wear())
	if restarted.Keyboard.Scan(0) != (Scan{}) || restarted.Sounder.Playing() != Silence {
		t.Errorf("the new core finds %+v and %v", restarted.Keyboard, restarted.Sounder)
	}
}
