package tomlfile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/internal/text/suggest"
	"github.com/cabwatch/cabwatch/internal/text/timespan"
)

// Table is one table of a document.
type Table struct {
	doc    *document
	path   string
	Values map[string]any
	known  []string
}

func (d *document) newTable(path string, values map[string]any) *Table {
	t := &Table{doc: d, path: path, Values: values}
	d.tables = append(d.tables, t)
	return t
}

// place says where a key stands.
func (t *Table) place() string {
	if t.path == "" {
		return "above the first [table]"
	}
	if array, _, isElement := strings.Cut(t.path, "["); isElement {
		return "under [[" + array + "]]"
	}
	return "under [" + t.path + "]"
}

// line is that of the key, or of its table if the key is absent.
func (t *Table) line(key string) int {
	if line := t.doc.lines[KeyPath(t.path, key)]; line != 0 {
		return line
	}
	return t.doc.lines[t.path]
}

// Refuse notes a problem with a key.
func (t *Table) Refuse(key, format string, args ...any) {
	t.doc.problems = append(t.doc.problems, problem{t.line(key), KeyPath(t.path, key) + ": " + fmt.Sprintf(format, args...)})
}

// RefuseFile notes a problem that no single key causes.
func (t *Table) RefuseFile(text string) { t.doc.problems = append(t.doc.problems, problem{text: text}) }

// LookUp makes key a known one.
func (t *Table) LookUp(key string) (value any, present bool) {
	if !slices.Contains(t.known, key) {
		t.known = append(t.known, key)
	}
	value, present = t.Values[key]
	return value, present
}

// Read sets *target to what convert makes of a key's value, and reports whether it did. It leaves
// the target alone if the key is absent or wrong, and notes what is wrong.
func Read[T any](t *Table, key string, target *T, convert func(any) (T, error)) bool {
	value, present := t.LookUp(key)
	if !present {
		return false
	}
	converted, err := convert(value)
	if err != nil {
		t.Refuse(key, "%v", err)
		return false
	}
	*target = converted
	return true
}

// Table opens [key]. An absent one is empty.
func (t *Table) Table(key string) *Table {
	var values map[string]any
	Read(t, key, &values, As[map[string]any]("a table; write ["+KeyPath(t.path, key)+"] on a line of its own"))
	return t.doc.newTable(KeyPath(t.path, key), values)
}

// Array opens each [[key]].
func (t *Table) Array(key string) (elements []*Table) {
	wanted := "a list of tables; write [[" + key + "]], with two brackets, above each"
	var list []any
	Read(t, key, &list, As[[]any](wanted))
	for i, element := range list {
		values, err := As[map[string]any](wanted)(element)
		if err != nil {
			t.Refuse(key, "%v", err)
			return nil
		}
		elements = append(elements, t.doc.newTable(elementPath(KeyPath(t.path, key), i+1), values))
	}
	return elements
}

// Require is read for a key that must be there.
func Require[T any](t *Table, key string, target *T, convert func(any) (T, error), example string) bool {
	if _, present := t.LookUp(key); !present {
		t.Refuse(key, "missing; add a line such as %s = %s", key, example)
	}
	return Read(t, key, target, convert)
}

// As converts a value that must already have the type T.
func As[T any](wanted string) func(any) (T, error) {
	return func(value any) (T, error) {
		typed, ok := value.(T)
		if !ok {
			return typed, fmt.Errorf("%s is not %s", Show(value), wanted)
		}
		return typed, nil
	}
}

// Show gives a value in a short form, for a message.
func Show(value any) string {
	switch value.(type) {
	case string:
		return fmt.Sprintf("%.40q", value)
	case []any:
		return "a list"
	case map[string]any:
		return "a table"
	}
	return fmt.Sprint(value)
}

// AsText and AsBool convert a text and a truth value.
var (
	AsText = As[string]("text in quotes")
	AsBool = As[bool]("true or false; write one of them, without quotes")
)

// AsList converts a list, element by element.
func AsList[T any](example string, element func(any) (T, error)) func(any) ([]T, error) {
	return func(value any) ([]T, error) {
		values, err := As[[]any]("a list, such as " + example)(value)
		list := make([]T, len(values))
		for i := 0; err == nil && i < len(values); i++ {
			list[i], err = element(values[i])
		}
		return list, err
	}
}

// AsWord converts one of a few words.
func AsWord[S ~string](words ...S) func(any) (S, error) {
	return func(value any) (S, error) {
		text, err := As[string]("text in quotes; use one of: " + suggest.Join(words))(value)
		if err != nil {
			return "", err
		}
		return suggest.OneOf("value", text, words)
	}
}

// Integer is any type of whole number that a key can have.
type Integer interface {
	~int | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32
}

// AsInt converts a whole number from least to most.
func AsInt[N Integer](least, most N) func(any) (N, error) {
	return func(value any) (N, error) {
		n, err := As[int64]("a whole number; write one without quotes or a point")(value)
		return N(n), within(n, int64(least), int64(most), err)
	}
}

// AsFloat takes any finite number, with or without a point.
func AsFloat[N ~float64](value any) (N, error) {
	if whole, ok := value.(int64); ok {
		return N(whole), nil
	}
	x, err := As[float64]("a number; write one without quotes")(value)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		err = fmt.Errorf("%v is not a finite number", x)
	}
	return N(x), err
}

// AsDuration converts a duration from least to most.
func AsDuration(least, most time.Duration) func(any) (time.Duration, error) {
	return func(value any) (time.Duration, error) {
		text, _ := value.(string)
		d, err := timespan.Parse(text)
		if errors.Is(err, timespan.ErrTooLong) {
			return 0, fmt.Errorf("%q is out of range; use %v to %v", text, least, most)
		}
		if err != nil {
			err = fmt.Errorf(`%s is not a duration; write a number and a unit in quotes: "100ms", "1.5s", "2min"`, Show(value))
		}
		return d, within(d, least, most, err)
	}
}

// within passes an earlier error on.
func within[N ~int64](n, least, most N, earlier error) error {
	if earlier != nil || least <= n && n <= most {
		return earlier
	}
	return fmt.Errorf("%v is out of range; use %v to %v", n, least, most)
}
