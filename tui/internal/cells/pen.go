package cells

// pen is the terminal's graphic state. The colours are parameters of an SGR sequence; within a
// line they are either always set or never.
type pen struct {
	fg, bg        string
	bold, reverse bool
}

// appendChange appends one sequence that sets only what differs, or nothing.
func (p pen) appendChange(text []byte, to pen) []byte {
	if p == to {
		return text
	}
	text = append(text, "\x1b["...)
	text = appendIf(text, p.fg != to.fg, to.fg)
	text = appendIf(text, p.bg != to.bg, to.bg)
	text = appendIf(text, !p.bold && to.bold, "1")
	text = appendIf(text, p.bold && !to.bold, "22")
	text = appendIf(text, !p.reverse && to.reverse, "7")
	text = appendIf(text, p.reverse && !to.reverse, "27")
	text[len(text)-1] = 'm'
	return text
}

func appendIf(text []byte, needed bool, parameter string) []byte {
	if !needed {
		return text
	}
	return append(append(text, parameter...), ';')
}
