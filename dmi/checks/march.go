package checks

import (
	"fmt"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/board"
)

// march is a march test of a memory. Each of its elements goes through all addresses, upwards or
// downwards, and makes the same few reads and writes at each.
//
// Implements: SR-03.
type march []element

type element struct {
	down       bool
	operations []operation
}

type operation struct {
	write bool
	data  board.Word // all zeros for the background, all ones for its inverse
}

var (
	marchCMinus = mustParseMarch("any(w0) up(r0,w1) up(r1,w0) down(r0,w1) down(r1,w0) any(r0)")
	marchX      = mustParseMarch("any(w0) up(r0,w1) down(r1,w0) any(r0)")

	operations = map[string]operation{
		"r0": {}, "r1": {data: ^board.Word(0)},
		"w0": {write: true}, "w1": {write: true, data: ^board.Word(0)},
	}
	descends = map[string]bool{"up": false, "down": true, "any": false, "⇑": false, "⇓": true, "⇕": false}

	// backgrounds are the data patterns of the march tests. Any two bits of a word are equal in one of
	// them and differ in another, which is needed to find a fault between the two.
	backgrounds = [...]board.Word{0, 0x55555555, 0x33333333, 0x0F0F0F0F, 0x00FF00FF, 0x0000FFFF}
)

// parseMarch reads the usual notation, such as "any(w0) up(r0,w1) down(r1,w0)". Arrows may stand
// for the orders, and braces and semicolons are ignored.
func parseMarch(notation string) (march, error) {
	var test march
	rest := strings.NewReplacer(" ", "", ";", "", "{", "", "}", "").Replace(notation)
	for len(test) == 0 || rest != "" {
		text, after, closed := strings.Cut(rest, ")")
		order, list, _ := strings.Cut(text, "(")
		down, known := descends[order]
		if !closed || !known {
			return nil, fmt.Errorf("march element %d is %q; write up(…), down(…) or any(…)", len(test)+1, text)
		}
		e := element{down: down}
		for name := range strings.SplitSeq(list, ",") {
			op, known := operations[name]
			if !known {
				return nil, fmt.Errorf("march element %d has the operation %q; write r0, r1, w0 or w1",
					len(test)+1, name)
			}
			e.operations = append(e.operations, op)
		}
		test, rest = append(test, e), after
	}
	return test, nil
}

func mustParseMarch(notation string) march {
	test, err := parseMarch(notation)
	if err != nil {
		panic(err)
	}
	return test
}

// WordError is the finding of a march test.
type WordError struct {
	Addr      board.Addr
	Got, Want board.Word
}

// Error names the faulty word, and what was read from it.
func (e WordError) Error() string {
	return fmt.Sprintf("RAM word %#04x reads %08X, expected %08X", int(e.Addr), e.Got, e.Want)
}

// Run tests a region with one data background, and destroys its contents.
func (test march) Run(m *board.Memory, r board.Region, background board.Word) error {
	for _, e := range test {
		if err := e.run(m, r, background); err != nil {
			return err
		}
	}
	return nil
}

// run gives the memory the whole element as one pass, if that can express it. Any other goes word by word.
func (e element) run(m *board.Memory, r board.Region, background board.Word) error {
	if ops := e.operations; len(ops) == 1 || len(ops) == 2 && !ops[0].write && ops[1].write {
		return e.pass(m, r, background, ops)
	}
	for n := range board.Addr(r.Words) {
		word := board.Region{Start: r.Start + n, Words: 1}
		if e.down {
			word.Start = r.End() - 1 - n
		}
		for i := range e.operations {
			if err := e.pass(m, word, background, e.operations[i:i+1]); err != nil {
				return err
			}
		}
	}
	return nil
}

// pass takes a read, a write, or a read and then a write.
func (e element) pass(m *board.Memory, r board.Region, background board.Word, ops []operation) error {
	first, last := ops[0], ops[len(ops)-1]
	p := board.Pass{
		Down: e.down, Reads: !first.write, Expect: background ^ first.data, Writes: last.write,
		Value: background ^ last.data,
	}
	if at, got, ok := m.Run(p, r); !ok {
		return WordError{Addr: at, Got: got, Want: p.Expect}
	}
	return nil
}
