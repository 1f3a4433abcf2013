// Package words holds every text that the live picture draws, in each language, and packs them for
// the DMI's ROM. The translations are model-written.
package words

import "github.com/cabwatch/cabwatch/dmi/board"

// Languages is the number of languages: English, German, French and Italian, in that order.
const Languages = 4

// Phrase names a text. The zero value is the empty one.
type Phrase uint16

var catalogue = [][Languages]string{{}}

// add enters a text in each language. They may hold only the letters of Latin-1.
func add(english, german, french, italian string) Phrase {
	catalogue = append(catalogue, [Languages]string{english, german, french, italian})
	return Phrase(len(catalogue) - 1)
}

// same enters a text that no language changes.
func same(text string) Phrase { return add(text, text, text, text) }

// each enters the names of an enumeration's values from 1 to last.
func each[E interface {
	~uint8
	String() string
}](last E) (phrases []Phrase) {
	for value := E(1); value <= last; value++ {
		phrases = append(phrases, same(value.String()))
	}
	return phrases
}

// In returns a phrase in a language, for code that reads the screen. The cab draws only from a Book.
func (p Phrase) In(language int) string { return catalogue[p][language] }

const lengthBits = 8

// Build packs the catalogue: the number of phrases; for each language and phrase the place and
// length of its letters; then the letters, a byte each.
func Build() []board.Word {
	table := []board.Word{board.Word(len(catalogue))}
	var letters []byte
	known := map[string]board.Word{}
	for language := range Languages {
		for _, texts := range catalogue {
			text := texts[language]
			if _, packed := known[text]; !packed {
				start := len(letters)
				for _, letter := range text {
					letters = append(letters, byte(letter))
				}
				known[text] = board.Word(start<<lengthBits | (len(letters) - start))
			}
			table = append(table, known[text])
		}
	}
	packed := make([]board.Word, (len(letters)+board.WordBytes-1)/board.WordBytes)
	copy(board.Bytes(packed), letters)
	return append(table, packed...)
}

// Book reads one language from the result of Build.
type Book struct {
	index   []board.Word
	letters []byte
}

// Open finds a language in a table.
func Open(table []board.Word, language int) Book {
	count := int(table[0])
	return Book{table[1:][language%Languages*count:][:count], board.Bytes(table[1+Languages*count:])}
}

// Get gives the letters of a phrase, in Latin-1.
func (b *Book) Get(p Phrase) []byte {
	entry := b.index[p]
	return b.letters[entry>>lengthBits:][:entry&(1<<lengthBits-1)]
}
