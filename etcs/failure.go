package etcs

import (
	"errors"
	"fmt"
)

// The errors of Decode.
var (
	ErrVersion = errors.New(
		"the message is in a format that this release does not know; run the same release at both ends")
	ErrMalformed = errors.New("the message is malformed")
)

// failure says where and why decoding stopped. The zero value means that the message was decoded.
type failure struct {
	kind   failureKind
	offset int    // in the message, from 0
	field  string // as docs/link.md names it
	limit  byte   // the highest value allowed, or for wrongType the right one
}

type failureKind uint8

const (
	none failureKind = iota
	unknownVersion
	wrongType
	cutShort
	tooLarge
	paddedText
	trailingBytes
	needsVersion2
)

func (f failure) err() error {
	switch f.kind {
	case none:
		return nil
	case unknownVersion:
		return ErrVersion
	default:
		return ErrMalformed
	}
}

// ExplainOrder says why Order.Decode refuses a message: its version, its length, and where and why
// decoding stopped. It returns the empty string for a message that can be decoded.
func ExplainOrder(message []byte) string { return new(Order).decode(message).explain("Order", message) }

// ExplainAnswer does for Answer.Decode what ExplainOrder does for Order.Decode.
func ExplainAnswer(message []byte) string {
	return new(Answer).decode(message).explain("Answer", message)
}

func (f failure) explain(messageType string, message []byte) string {
	if f.kind == none {
		return ""
	}
	return fmt.Sprintf("an %s of version %d and length %d cannot be decoded at offset %d: %s",
		messageType, VersionOf(message), len(message), f.offset, f.cause(message))
}

func (f failure) cause(message []byte) string {
	switch f.kind {
	case unknownVersion:
		return fmt.Sprintf("the version must be from %d to %d", Version1, Newest)
	case wrongType:
		return fmt.Sprintf("the type is 0x%02X, and must be 0x%02X (%c)", message[f.offset], f.limit, f.limit)
	case cutShort:
		return fmt.Sprintf("it ends before %s is complete", f.field)
	case tooLarge:
		return fmt.Sprintf("this byte of %s is %d, and must be at most %d", f.field, message[f.offset], f.limit)
	case paddedText:
		return fmt.Sprintf("%s ends in a zero character; send a text without its padding", f.field)
	case trailingBytes:
		return "the last field ends here, and no byte may follow it"
	default:
		return fmt.Sprintf("the value of %s needs version 2", f.field)
	}
}
