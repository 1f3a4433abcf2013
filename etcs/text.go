package etcs

import "strings"

// MaxTextLength is the number of characters that a Text holds.
const MaxTextLength = 40

// Text is a line of characters that each fill one terminal cell and control nothing, padded with
// zeros.
type Text [MaxTextLength]uint16

// NewText cuts s to MaxTextLength characters, and puts a question mark for each that is not a
// printable ASCII character, a Latin, Greek or Cyrillic letter, or common punctuation.
//
// Implements: SR-19.
func NewText(s string) Text {
	var t Text
	n := 0
	for _, r := range s {
		if n == len(t) {
			break
		}
		if !printable(r) {
			r = '?'
		}
		t[n] = uint16(r)
		n++
	}
	return t
}

// Len gives the number of characters before the padding.
func (t *Text) Len() int {
	n := len(t)
	for n > 0 && t[n-1] == 0 {
		n--
	}
	return n
}

// Valid reports whether NewText could have made t.
func (t *Text) Valid() bool {
	for _, c := range t[:t.Len()] {
		if !printable(rune(c)) {
			return false
		}
	}
	return true
}

// String returns the text with a question mark for each character that is not allowed, so it is
// always safe to print.
func (t Text) String() string {
	var s strings.Builder
	for _, c := range t[:t.Len()] {
		if !printable(rune(c)) {
			c = '?'
		}
		s.WriteRune(rune(c))
	}
	return s.String()
}

// narrow lists the characters beyond ASCII that a Text may hold. It is a short list of what is known
// to be harmless, because terminals disagree on the width of much else.
var narrow = [...]struct{ first, last rune }{
	{0x00A1, 0x00AC}, {0x00AE, 0x024F}, // Latin, without the soft hyphen
	{0x0386, 0x038A}, {0x038C, 0x038C}, {0x038E, 0x03A1}, {0x03A3, 0x03CE}, // Greek
	{0x0400, 0x045F}, {0x0490, 0x04FF}, // Cyrillic
	{0x1E00, 0x1EFF},                                     // more Latin
	{0x2010, 0x2015}, {0x2018, 0x201F}, {0x2026, 0x2026}, // dashes, quotation marks, ellipsis
}

func printable(r rune) bool {
	if r <= '~' {
		return r >= ' '
	}
	for _, span := range &narrow {
		if r <= span.last {
			return r >= span.first
		}
	}
	return false
}

// MaxMessages is the number of text messages that an Order holds.
const MaxMessages = 6

// Messages lists the text messages, newest first. Elements beyond Count are zero. A message
// leaves the list, from any place, when what it says has ended.
type Messages struct {
	Count uint8
	List  [MaxMessages]Message
	// Omitted counts the messages that wait in the EVC for room. Routine ones give way first, and status
	// messages last. It is zero unless the list is full. Version 2 adds it.
	Omitted uint8
}

// Message is a text message that needs no acknowledgement, or has had it.
type Message struct {
	Number uint16 // counts the messages of a run, and wraps: a number above all before is a new message
	// Important messages are bold and stand above the others.
	Important bool
	// Acknowledged messages were a request first. They join the list without a sound.
	Acknowledged bool
	Clock        Clock  // when it appeared
	Text         Text   // not empty
	Phrase       Phrase // of the Text, if it has one; at most LastPhrase. Version 2 adds it.
}
