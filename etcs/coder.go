package etcs

import "encoding/binary"

// coder reads or writes the fields of a message, so that one list of the fields serves both ways. Writing
// changes no field. After an error, reading leaves the remaining fields as they are.
type coder struct {
	reading bool
	data    []byte // the message that is read, or what has been written
	read    int    // how many bytes of data have been read
	failure failure
}

// fail stops the reading, unless it has stopped before.
func (c *coder) fail(f failure) {
	if c.failure.kind == none {
		c.failure = f
	}
	c.read = len(c.data)
}

// take returns the next bytes of the message, or nil if the message ends before them.
func (c *coder) take(field string, size int) []byte {
	start := c.read
	if len(c.data)-start < size {
		c.fail(failure{kind: cutShort, offset: start, field: field})
		return nil
	}
	c.read += size
	return c.data[start:c.read]
}

func code8[N ~uint8](c *coder, field string, n *N) {
	if !c.reading {
		c.data = append(c.data, byte(*n))
	} else if b := c.take(field, 1); b != nil {
		*n = N(b[0])
	}
}

func code16[N ~uint16 | ~int16](c *coder, field string, n *N) {
	if !c.reading {
		c.data = binary.BigEndian.AppendUint16(c.data, uint16(*n))
	} else if b := c.take(field, 2); b != nil {
		*n = N(binary.BigEndian.Uint16(b))
	}
}

func code32[N ~uint32 | ~int32](c *coder, field string, n *N) {
	if !c.reading {
		c.data = binary.BigEndian.AppendUint32(c.data, uint32(*n))
	} else if b := c.take(field, 4); b != nil {
		*n = N(binary.BigEndian.Uint32(b))
	}
}

func (c *coder) bytes(field string, b []byte) {
	if c.reading {
		copy(b, c.take(field, len(b)))
	} else {
		c.data = append(c.data, b...)
	}
}

// count codes the length of a list, and returns the number of elements that follow.
func (c *coder) count(field string, n *uint8, limit uint8) uint8 {
	code8(c, field, n)
	if c.reading && *n > limit {
		c.fail(failure{kind: tooLarge, offset: c.read - 1, field: field, limit: limit})
	}
	return min(*n, limit)
}

func (c *coder) flag(field string, set *bool) {
	value := flag(*set)
	c.count(field, &value, 1)
	if c.reading {
		*set = value == 1
	}
}

func flag(set bool) byte {
	if set {
		return 1
	}
	return 0
}

// text codes a length byte and that many characters.
func (c *coder) text(field string, t *Text) {
	if c.reading {
		c.readText(field, t)
		return
	}
	length := t.Len()
	c.data = append(c.data, byte(length))
	for _, character := range t[:length] {
		c.data = binary.BigEndian.AppendUint16(c.data, character)
	}
}

func (c *coder) readText(field string, t *Text) {
	var length uint8
	if c.count(field, &length, MaxTextLength) == 0 {
		return
	}
	characters := c.take(field, 2*int(length))
	if characters == nil {
		return
	}
	for i := range int(length) {
		t[i] = binary.BigEndian.Uint16(characters[2*i:])
	}
	if t[length-1] == 0 { // Padding is never sent, so that each message has one encoding.
		c.fail(failure{kind: paddedText, offset: c.read - 2, field: field})
	}
}
