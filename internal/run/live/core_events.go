package live

import (
	"encoding/gob"
	"log/slog"

	"github.com/cabwatch/cabwatch/event"
)

// Every event of a core reaches the guard. The kinds on which the guard acts keep their types. Any
// other kind, such as one that is added later, travels as its name and fields and is logged the same.

func init() {
	for _, body := range []event.Body{event.Error{}, event.ModeChange{}, event.Fault{}, event.Picture{}, plainEvent{}} {
		gob.Register(body)
	}
}

// sendable gives an event in a form that the guard can decode.
func sendable(body event.Body) event.Body {
	switch body.(type) {
	case event.Error, event.ModeChange, event.Fault, event.Picture:
		return body
	}
	plain := plainEvent{Name: body.Kind()}
	for _, field := range body.Fields() {
		plain.Values = append(plain.Values, plainField{field.Key, basicValue(field.Value.Resolve())})
	}
	return plain
}

func basicValue(value slog.Value) any {
	switch value.Kind() {
	case slog.KindBool, slog.KindInt64, slog.KindUint64, slog.KindFloat64:
		return value.Any()
	default:
		return value.String()
	}
}

// plainEvent is an event of any kind, without its type.
type plainEvent struct {
	Name   string
	Values []plainField
}

type plainField struct {
	Key   string
	Value any // a string, a number or a boolean
}

// Kind implements event.Body.
func (e plainEvent) Kind() string { return e.Name }

// Fields implements event.Body.
func (e plainEvent) Fields() (fields []slog.Attr) {
	for _, field := range e.Values {
		fields = append(fields, slog.Any(field.Key, field.Value))
	}
	return fields
}
