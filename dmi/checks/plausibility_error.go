package checks

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/cabwatch/cabwatch/etcs"
)

// implausibleError is an order that breaks a rule. Its text is made only when it is read, since the
// self-test of this detector makes such an error in every sweep. Nothing here takes part in the verdict.
type implausibleError struct {
	order etcs.Order
	rule  *rule
	index int
}

func (e *implausibleError) Error() string {
	var values []string
	for _, path := range e.rule.fields() {
		name, value := fieldAt(&e.order, path, e.index)
		values = append(values, describe(name, value))
	}
	demand := strings.ReplaceAll(e.rule.demand, "`", "")
	return fmt.Sprintf("order %d is implausible: %s: %s. %s",
		e.order.Number, e.rule.breach, strings.Join(values, ", "), demand)
}

// fields lists the paths of the fields that a rule names, each once.
func (r *rule) fields() (paths []string) {
	for i, part := range strings.Split(r.demand, "`") {
		if i%2 == 1 && !slices.Contains(paths, part) {
			paths = append(paths, part)
		}
	}
	return paths
}

// fieldAt follows a path such as Planning.Gradients[i].End, which may leave out the order's Info. It
// returns the field, and its path with the index filled in. A list may go on in a second array, whose
// name begins with More.
func fieldAt(o *etcs.Order, path string, index int) (string, reflect.Value) {
	value := reflect.ValueOf(o).Elem()
	names := strings.Split(path, ".")
	if !value.FieldByName(names[0]).IsValid() {
		value = value.FieldByName("Info")
	}
	for n, name := range names {
		name, isList := strings.CutSuffix(name, "[i]")
		field := value.FieldByName(name)
		if isList {
			if index >= field.Len() {
				index -= field.Len()
				name = "More" + name
			}
			field = value.FieldByName(name).Index(index)
			names[n] = fmt.Sprintf("%s[%d]", name, index)
		}
		value = field
	}
	return strings.Join(names, "."), value
}

// describe gives a field's name and its value as it was sent, with its meaning where that differs.
func describe(name string, value reflect.Value) string {
	switch v := value.Interface().(type) {
	case etcs.Speed:
		return fmt.Sprintf("%s is %d (%g km/h)", name, v, float64(v)/float64(etcs.KmH))
	case etcs.Text:
		return name + " is " + describeText(v)
	case etcs.EntrySet, etcs.MoreEntries, etcs.LevelSet:
		return fmt.Sprintf("%s is %#b", name, v)
	case bool:
		return name + map[bool]string{false: " is 0", true: " is 1"}[v]
	}
	switch {
	case value.Kind() == reflect.Array && value.Type().Elem().Kind() == reflect.Uint8:
		return fmt.Sprintf("%s is %+q", name, bytes.TrimRight(value.Bytes(), "\x00"))
	case value.Kind() == reflect.Array, value.Kind() == reflect.Struct:
		return describeGroup(name, value)
	default:
		return name + " is " + describeNumber(value.Interface())
	}
}

func describeNumber(number any) string {
	digits := fmt.Sprintf("%d", number)
	if named, is := number.(fmt.Stringer); is && named.String() != "" && named.String() != "?" {
		return digits + " (" + named.String() + ")"
	}
	return digits
}

func describeText(text etcs.Text) string {
	quoted := strconv.Quote(text.String())
	for _, character := range text[:text.Len()] {
		if character == 0 || !(&etcs.Text{character}).Valid() {
			return fmt.Sprintf("%s with the character U+%04X", quoted, character)
		}
	}
	return quoted
}

// describeGroup describes the parts of a struct or an array that are not zero, up to a few.
func describeGroup(name string, group reflect.Value) string {
	const partsMax = 4
	var parts []string
	add := func(name string, part reflect.Value) {
		if !part.IsZero() && len(parts) < partsMax {
			parts = append(parts, describe(name, part))
		}
	}
	if group.Kind() == reflect.Struct {
		for field, part := range group.Fields() {
			add(name+"."+field.Name, part)
		}
	} else {
		for i := range group.Len() {
			add(fmt.Sprintf("%s[%d]", name, i), group.Index(i))
		}
	}
	if len(parts) == 0 {
		return name + " is all zero"
	}
	return strings.Join(parts, ", ")
}
