package terminal

import (
	"fmt"
	"image"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

// Verifies: SR-20.
func TestNoInputHidesAnAnswer(t *testing.T) {
	noise := []string{
		"\x1b", "\x1b\x1b\x1b", "\x1b[", "\x1b[1;", "\x1b[12", "\x1bO", "\x1bP", "\x1b]", "\x1b_", "\x1bx", pasteStart, pasteEnd,
		"\x1b[<35;10;10M", "\x1b[<0;1", "\x1b[M", "\x1b[A", "1", ";", "\r", "é", "\xc3", "\x9b", "\x00", strings.Repeat("7", 50),
	}
	rng := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		var input []byte
		var want, got []image.Point
		for range 30 {
			for range rng.IntN(6) {
				input = append(input, noise[rng.IntN(len(noise))]...)
			}
			want = append(want, image.Pt(1+rng.IntN(64), 2+rng.IntN(60)))
			input = fmt.Appendf(input, "\x1b[%d;%dR", want[len(want)-1].Y, want[len(want)-1].X)
		}
		var f filter
		for piece := range slices.Chunk(input, 1+rng.IntN(20)) {
			keys, answers := f.split(piece)
			got = append(got, answers...)
			if slices.Contains(keys, 'R') {
				t.Fatalf("a part of an answer is taken for keys: %q", keys)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("in %q, found %v", input, got)
		}
	}
}

// Verifies: SR-16.
func TestKeysPassAndPastedTextDoesNot(t *testing.T) {
	const answer, paste = "\x1b[24;7R", pasteStart + pasteEnd
	for input, want := range map[string]string{
		"a\x1b[A" + answer + "\x1b[<0;5;6Mé":                          "a\x1b[A\x1b[<0;5;6Mé",
		"\x1b" + answer + "\x1b":                                      "\x1b\x1b",
		pasteStart + "1\r" + answer + "2\r" + pasteEnd + "q":          paste + "q",
		pasteStart + strings.Repeat(answer+"\r", 30):                  paste,
		pasteStart + "1" + strings.Repeat(answer, pasteAnswers) + "q": paste + "q",
	} {
		in, f := newInput(&pace{now: func() time.Duration { return 0 }}), &filter{}
		in.take(f, []byte(input))
		in.take(f, nil)
		in.end()
		if got, _ := io.ReadAll(in); string(got) != want {
			t.Errorf("%q gives %q, want %q", input, got, want)
		}
	}
}

func TestAnAnswerThatArrivesInPiecesIsNotTakenForEsc(t *testing.T) {
	p := &pace{now: func() time.Duration { return 0 }, phase: ready}
	p.queries.size = image.Pt(80, 24)
	p.sent(100)
	in, f := newInput(p), &filter{}
	for _, piece := range []string{"\x1b", "", "[", "", "24;", "", "37R"} {
		in.take(f, []byte(piece))
	}
	if len(in.keys) > 0 || p.expectsAnswer() {
		t.Errorf("%d pieces of keys; an answer is still expected: %t", len(in.keys), p.expectsAnswer())
	}
}
