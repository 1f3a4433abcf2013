package tui

import (
	"slices"

	"github.com/cabwatch/cabwatch/tui/internal/paint"
)

// sheet is a list or a page that a key opens. It goes beside or under the cab; only in the demo may it cover it.
type sheet struct {
	title string
	// verb says what Enter does to the chosen entry. A sheet without one only scrolls.
	verb string
	// searchable says that typing narrows the entries down, so the keys with a character do nothing else.
	searchable bool
	entries    func(m *model, width int) []entry
	// These may be nil.
	subtitle func(*model) string
	opened   func(*model)
	press    func(m *model, name string) (taken bool) // goes before the keys that every sheet has
	hints    func(*model) []paint.Line                // for those keys
}

// entry is the part of a sheet that is scrolled past, or chosen, as one.
type entry struct {
	lines  paint.Block
	key    string // chooses it at once
	choose func()
}

// openSheet is the sheet that is open, if any, and the place in it.
type openSheet struct {
	*sheet
	first, last int // the entries in view
	chosen      int
	parameter   int     // which parameter of the chosen entry
	rows        int     // the room for the entries
	entries     []entry // as last drawn
	overview    bool    // those entries cannot be chosen, although the sheet has a verb
	query       string  // what has been typed
	bitChoice
}

// chooses reports whether one of the entries is the chosen one.
func (o *openSheet) chooses() bool { return o.verb != "" && !o.overview }

// opens makes the action that opens a sheet, or closes it again.
func opens(build func() *sheet) func(*model) {
	s := build()
	return func(m *model) {
		if m.sheet.sheet == s {
			m.sheet = openSheet{}
			return
		}
		m.sheet = openSheet{sheet: s}
		if s.opened != nil {
			s.opened(m)
		}
	}
}

// lineEntries makes each line an entry of its own.
func lineEntries(block paint.Block) []entry {
	entries := make([]entry, len(block))
	for i := range block {
		entries[i].lines = block[i : i+1]
	}
	return entries
}

// pressOnSheet reports whether the open sheet has taken a key.
func (m *model) pressOnSheet(name string) bool {
	o := &m.sheet
	page := max(o.last-o.first, 1)
	moves := map[string]int{"up": -1, "down": 1, "pgup": -page, "pgdown": page, "home": -len(o.entries), "end": len(o.entries)}
	keyed := slices.IndexFunc(o.entries, func(e entry) bool { return e.key == name && e.choose != nil })
	switch {
	case o.press != nil && len(o.entries) > 0 && o.press(m, name):
	case name == "esc":
		m.sheet = openSheet{}
	case o.searchable && o.typeIntoList(name):
	case moves[name] != 0 && o.verb == "":
		o.first += moves[name]
	case moves[name] != 0:
		o.chosen = max(min(o.chosen+moves[name], len(o.entries)-1), 0)
	case keyed >= 0:
		o.chosen = keyed
		o.entries[keyed].choose()
	case name == "enter" && o.chooses() && o.chosen < len(o.entries) && o.entries[o.chosen].choose != nil:
		o.entries[o.chosen].choose()
	default:
		return false
	}
	return true
}

func (m *model) drawSheet(width, height int) paint.Block {
	const marginWidth = 2
	o := &m.sheet
	o.rows, o.overview = height-2, false
	o.entries = o.sheet.entries(m, width-marginWidth)
	o.scroll(height - 2)
	var body paint.Block
	for i := o.first; i <= o.last; i++ {
		margin := paint.Line{paint.Gap(marginWidth)}
		if o.chooses() && i == o.chosen {
			margin = paint.Line{(paint.Accent | paint.Solid).Text("▶"), paint.Gap(1)}
		}
		for _, line := range o.entries[i].lines {
			if o.chooses() {
				line = line.Clickable(o.entries[i].key)
			}
			body, margin = append(body, margin.With(line...)), paint.Line{paint.Gap(marginWidth)}
		}
	}
	block := append(paint.Block{m.sheetHeading(width)}, body.Fit(width, height-2)...)
	return append(block, m.sheetFooter(width)).Fit(width, height)
}

// scroll picks the entries in view: the chosen one among them, and no empty rows while any are above.
func (o *openSheet) scroll(rows int) {
	fits := func(first, last int) bool {
		used := 0
		for _, e := range o.entries[first : last+1] {
			used += len(e.lines)
		}
		return used <= rows
	}
	end := len(o.entries) - 1
	o.first = max(min(o.first, end), 0)
	if o.chooses() {
		o.first = min(o.first, o.chosen)
		for o.first < o.chosen && !fits(o.first, o.chosen) {
			o.first++
		}
	}
	for o.first > 0 && fits(o.first-1, end) {
		o.first--
	}
	o.last = min(o.first, end)
	for o.last < end && fits(o.first, o.last+1) {
		o.last++
	}
}

// sheetHeading has the title, the query and, if not all entries are in view, which of them are.
func (m *model) sheetHeading(width int) paint.Line {
	o := &m.sheet
	title := paint.Line{paint.Accent.Text(o.title)}
	switch {
	case o.query != "":
		title = title.With(paint.Dim.Text(" · "), (paint.Accent | paint.Solid).Text(o.query+"_"))
	case o.searchable:
		title = title.With(paint.Dim.Text(" · type to search"))
	case o.subtitle != nil:
		title = title.With(paint.Dim.Text(" · " + o.subtitle(m)))
	}
	if o.first > 0 || o.last < len(o.entries)-1 {
		title = title.With(paint.Note.Textf("  %d-%d/%d ↑↓ for more", o.first+1, o.last+1, len(o.entries)))
	}
	return paint.Rule(width, title...)
}

// sheetFooter has the sheet's keys. Where the key bar has given way to the sheet, it has its notes too.
func (m *model) sheetFooter(width int) paint.Line {
	o, hints := &m.sheet, []paint.Line{hint("esc", "close")}
	switch {
	case m.sheetTakesKeyBar() && m.answer() != "":
		return paint.Line{paint.Note.Text(" " + m.answer())}
	case m.sheetTakesKeyBar() && len(m.snapshot.Notices) > 0:
		return paint.Line{paint.Warn.Text(" " + m.snapshot.Notices[len(m.snapshot.Notices)-1])}
	case o.hints != nil:
		hints = append(hints, o.hints(m)...)
	case o.chooses():
		hints = append(hints, hint("↑↓", "choose"), hint("enter", o.verb))
	}
	return paint.Rule(width, paint.Flow(width-3, nil, hints...)[0]...)
}
