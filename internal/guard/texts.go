package guard

import (
	"encoding/binary"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cabwatch/cabwatch/dmi/board"
)

const (
	languages = 4
	// listLetters is room for the letters of the list of texts. A longer list only costs an allocation.
	listLetters = 320
)

// text is a text of the order.
type text struct {
	english []byte // two bytes a character
	phrase  uint8  // its row in phrases, or zero for a plain text, which no language changes
}

// appendTo appends the letters of the text in one language.
func (t text) appendTo(to letters, language int) letters {
	if t.phrase == 0 || language == 0 {
		return appendCharacters(to, t.english)
	}
	for _, glyph := range phrases[t.phrase][language] {
		if glyph == anyName {
			to = appendCharacters(to, t.name())
		} else if glyph != ' ' {
			to = append(to, glyph)
		}
	}
	return to
}

// name cuts the name of a station or of a national system out of the English text.
func (t text) name() []byte {
	before, after, _ := strings.Cut(phrases[t.phrase][0], string(anyName))
	from, to := 2*utf8.RuneCountInString(before), len(t.english)-2*utf8.RuneCountInString(after)
	if to < from {
		return nil
	}
	return t.english[from:to]
}

func appendCharacters(to letters, characters []byte) letters {
	for ; len(characters) > 0; characters = characters[2:] {
		if glyph := rune(binary.BigEndian.Uint16(characters)); glyph != ' ' {
			to = append(to, glyph)
		}
	}
	return to
}

// inSomeLanguage reports whether a test holds in one of the languages. It tries the last one that did first.
func (r *reading) inSomeLanguage(holds func(language int) bool) bool {
	for range languages {
		if holds(r.language % languages) {
			return true
		}
		r.language = (r.language + 1) % languages
	}
	return false
}

// showsText reports whether a box holds the whole of a text and nothing else.
func (r *reading) showsText(b box, t text) bool {
	var shownRoom, sentRoom [listLetters / 4]rune
	shown := r.lettersIn(b, shownRoom[:0])
	return r.inSomeLanguage(func(language int) bool { return slices.Equal(shown, t.appendTo(sentRoom[:0], language)) })
}

// appendList appends the letters of the whole list: the important texts, then the others, each after
// its time, and then the number of the texts that wait in the EVC.
func (o *order) appendList(to letters, language int) letters {
	for _, important := range [...]bool{true, false} {
		for i := range o.messageCount {
			if m := &o.messages[i]; m.important == important {
				hours, minutes := rune(m.clock/3600), rune(m.clock/60%60)
				to = append(to, '0'+hours/10%10, '0'+hours%10, ':', '0'+minutes/10, '0'+minutes%10)
				to = m.appendTo(to, language)
			}
		}
	}
	if o.omitted > 0 {
		to = appendNumber(append(to, '+'), rune(o.omitted))
	}
	return to
}

func appendNumber(to letters, n rune) letters {
	if n >= 10 {
		to = appendNumber(to, n/10)
	}
	return append(to, '0'+n%10)
}

// listBox is where the list stands. In the compact cab the ATO takes its last row.
func (r *reading) listBox() box {
	b := r.text
	if r.withATO && r.ato.row == b.row+b.height-1 {
		b.height--
	}
	return b
}

// checkTexts requires the list of texts, or an unbroken part of it if it is too long for its box. The
// part may leave out the beginning or the end only if the button that scrolls there is enabled. An open
// window disables both buttons, so it allows any part.
func (r *reading) checkTexts() string {
	if r.listCovered {
		return ""
	}
	var shownRoom, sentRoom [listLetters]rune
	b := r.listBox()
	const blankRowsMax = 2 // in a text with many spaces
	full := len(r.lettersIn(box{b.plus(0, b.height-1-blankRowsMax), b.width, 1 + blankRowsMax}, shownRoom[:0])) > 0
	above, below := full && r.mayScroll(r.scrollUp), full && r.mayScroll(r.scrollDown)
	shown := r.lettersIn(b, shownRoom[:0])
	fits := func(language int) bool { return isPart(shown, r.appendList(sentRoom[:0], language), above, below) }
	if r.inSomeLanguage(fits) {
		return ""
	}
	return r.quote(b.point, b.width)
}

func (p page) mayScroll(arrow point) bool {
	return p.windowOpen() || p.at(arrow).Foreground() != board.DarkGrey
}

// isPart reports whether some letters are a whole list, or lack only what is allowed above and below them.
func isPart(part, whole letters, above, below bool) bool {
	for from := 0; from+len(part) <= len(whole) && (from == 0 || above); from++ {
		if end := from + len(part); (below || end == len(whole)) && slices.Equal(part, whole[from:end]) {
			return true
		}
	}
	return false
}

func (r *reading) textsInWords() string {
	var all []string
	for i := range r.messageCount {
		var english []rune
		for b := r.messages[i].english; len(b) > 0; b = b[2:] {
			english = append(english, rune(binary.BigEndian.Uint16(b)))
		}
		all = append(all, strconv.Quote(string(english)))
	}
	return orNothing(strings.Join(all, ", "))
}
