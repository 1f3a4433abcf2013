package paint

import "strings"

// Block is a stack of lines.
type Block []Line

// Fit makes the block exactly width by height. Lines that have no room are counted in the last one.
func (b Block) Fit(width, height int) Block {
	fitted := make(Block, max(height, 0))
	copy(fitted, b)
	if len(b) > height && height > 0 {
		fitted[height-1] = Line{Dim.Textf(" … %d more lines", len(b)-height+1)}
	}
	for i, line := range fitted {
		fitted[i] = line.Fit(width)
	}
	return fitted
}

// Width is that of the widest line.
func (b Block) Width() (width int) {
	for _, line := range b {
		width = max(width, line.Width())
	}
	return width
}

// Beside puts blocks of the same height side by side.
func Beside(blocks ...Block) Block {
	joined := make(Block, len(blocks[0]))
	for _, block := range blocks {
		for i := range joined {
			joined[i] = append(joined[i], block[i]...)
		}
	}
	return joined
}

// Flow sets items after a label, two columns apart, and goes on under the first item when a line
// is full.
func Flow(width int, label Line, items ...Line) Block {
	block := Block{label}
	for i, item := range items {
		last := &block[len(block)-1]
		switch {
		case i == 0:
			*last = last.With(item...)
		case last.Width()+2+item.Width() <= width:
			*last = last.With(Gap(2)).With(item...)
		default:
			block = append(block, Line{Gap(label.Width())}.With(item...))
		}
	}
	return block
}

// Wrap sets text after a label, and breaks it between words.
func Wrap(width int, label Line, text ...Span) Block {
	indent := label.Width()
	if indent+Line(text).Width() <= width || width-indent < 2 {
		return Block{label.With(text...)}
	}
	block := Block{label}
	for _, word := range Line(text).words() {
		rest := word[0]
		for rest.width > 0 {
			last := &block[len(block)-1]
			if used := last.Width(); used > indent && used+rest.width > width {
				block = append(block, Line{Gap(indent)})
				rest = rest.ink.Text(strings.TrimLeft(rest.text, " "))
				continue
			}
			var head Span
			head, rest = rest.split(width - last.Width())
			*last = last.With(head)
		}
	}
	return block
}

// Banner is text on a solid ink across the whole width.
func Banner(width int, ink Ink, text string) Block {
	ink |= Solid
	block := Wrap(width-1, Line{Gap(1)}, ink.Text(text))
	for i, line := range block {
		block[i] = Line{ink.Text(" ")}.With(line[1:]...).With(ink.Repeat(' ', width-line.Width()))
	}
	return block
}
