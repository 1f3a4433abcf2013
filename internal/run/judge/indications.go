package judge

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// indications are what a driver reads outside the dial, the mode, the level and the request.
type indications struct {
	symbols   Symbols
	announced string
	lowest    int

	texts                  string // the list, without its times and spaces
	textsFill              bool   // its lower rows are in use
	scrollsUp, scrollsDown bool

	title string   // of the open window, in English
	train []string // the values in Data view, if its first page is open

	reach                    int // the range of the planning area in metres, or absent
	decreaseRow, decreaseKmH int // its nearest decrease of speed, or absent
}

func (n *indications) read(g *Grid, f *form, request shownRequest) {
	for i := range symbolLooks {
		look := &symbolLooks[i]
		if slices.ContainsFunc(look.places[f.size], func(p point) bool { return g.saysAny(p, look.words) }) {
			n.symbols |= look.symbol
		}
	}
	if at := f.requests[0].frame.plus(2, 1); request.button != f.requests[0].frame && g.says(at, "> ") {
		n.announced = g.level(at.plus(2, 0))
	}
	n.lowest = max(g.number(f.lowest, 3), absent)
	n.title = g.title(f)
	if n.title == dataView {
		n.train = valuesOf(g.fields(f, 3))
	}
	n.readTexts(g, f)
	n.readPlanning(g, f)
}

func (n *indications) readTexts(g *Grid, f *form) {
	const timeWidth, lowerRows = len(" hh:mm "), 3
	list := f.requests[2].frame
	list.col, list.width = list.col+timeWidth, list.width-timeWidth
	if f.ato.row == list.row+list.height-1 && g.find(area{f.ato.point, 2, 1}, []string{"ATO"}) {
		list.height-- // The ATO takes the last row.
	}
	n.texts = g.enabledWords(list)
	n.textsFill = n.texts != "" && g.enabledWords(area{list.plus(0, list.height-lowerRows), list.width, lowerRows}) != ""
	// An open window disables both arrows, wherever the list stands.
	n.scrollsUp = n.title != "" || g.at(f.scrollUp).Ink != DarkGrey
	n.scrollsDown = n.title != "" || g.at(f.scrollDown).Ink != DarkGrey
}

func (n *indications) readPlanning(g *Grid, f *form) {
	const rangeEnd, arrows, speedsWidth = 4, 17, 12
	top := f.planningLines[len(f.planningLines)-1]
	n.reach, n.decreaseRow, n.decreaseKmH = max(g.number(f.planning.plus(rangeEnd, -top), 5), absent), absent, absent
	for row := 0; row <= top && n.decreaseRow == absent; row++ {
		for col := arrows; col < arrows+speedsWidth/2+1; col++ { // A lower decrease may stand beside the first.
			if at := f.planning.plus(col, -row); g.at(at).seen() == '▼' && (col == arrows || n.decreaseRow == row) {
				n.noteDecrease(row, g.numberWithin(at, 5))
			}
		}
	}
}

func (n *indications) noteDecrease(row, kmh int) {
	if n.decreaseRow == absent || kmh < n.decreaseKmH {
		n.decreaseRow, n.decreaseKmH = row, kmh
	}
}

func compareIndications(r *reading, t *Truth, look *modeLook, found *findings) {
	due := t.Symbols
	if r.title != "" {
		due &^= TrackAheadFree // The window covers the question.
	}
	for i := range symbolLooks {
		if s := &symbolLooks[i]; (r.symbols^due)&s.symbol != 0 {
			found.add(WrongIndication, "%s is %s", s.name, either(due&s.symbol != 0, "missing", "shown without cause"))
		}
	}
	if r.announced != t.Announced && r.request.button != r.form.requests[0].frame {
		found.add(WrongModeOrLevel, "the level %q is announced where the EVC announces %q", r.announced, t.Announced)
	}
	compareLimit(found, "lowest supervised speed", r.lowest, t.Lowest, t.Lowest > 0)
	if r.title == dataView && !slices.Equal(r.train, t.Train.Values()) {
		found.add(WrongIndication, "the train data read %q where the EVC has %q", r.train, t.Train.Values())
	}
	if r.request.kind != AboutText && !r.listsTexts(t) {
		found.add(WrongIndication, "the texts read %q where the EVC sends %q", r.texts, t.list(0))
	}
	comparePlanning(r, t, look, found)
}

// list gives all the texts in one language, without spaces: the important ones, and then the others.
func (t *Truth) list(language int) string {
	var list strings.Builder
	for _, important := range [...]bool{true, false} {
		for _, text := range t.Texts {
			if text.Important == important {
				list.WriteString(translate(text.Words, text.Translatable, language))
			}
		}
	}
	if t.WaitingTexts > 0 {
		list.WriteString("+" + strconv.Itoa(t.WaitingTexts))
	}
	return list.String()
}

// listsTexts accepts a part of the list only if the driver can scroll to the rest.
func (n *indications) listsTexts(t *Truth) bool {
	for language := range languages {
		list := t.list(language)
		switch up, down := n.textsFill && n.scrollsUp, n.textsFill && n.scrollsDown; {
		case n.texts == list, up && down && strings.Contains(list, n.texts),
			up && strings.HasSuffix(list, n.texts), down && strings.HasPrefix(list, n.texts):
			return true
		}
	}
	return false
}

// comparePlanning looks for the nearest decrease of speed. Of several in one row the lowest is shown.
func comparePlanning(r *reading, t *Truth, look *modeLook, found *findings) {
	const below, above = 1.01, 0.26 // rows: a mark may be drawn too near, and hardly too far
	d := t.Decrease
	switch {
	case !look.planning || r.title != "" || t.Symbols&TrackAheadFree != 0 || look.limits == toggled && r.reach == absent:
	case r.reach <= 0:
		found.add(LimitTooGenerous, "the planning area has no scale")
	case d.Distance > float64(r.reach):
		if r.decreaseRow != absent {
			found.add(LimitTooStrict, "the planning area shows a decrease where there is none")
		}
	case r.decreaseRow == absent || float64(r.decreaseRow) > r.form.rowOf(d.Distance, r.reach)+above,
		r.decreaseKmH < 0 || float64(r.decreaseKmH) > d.Speed:
		found.add(LimitTooGenerous, "the planning area hides the decrease to %.0f km/h in %.0f m", d.Speed, d.Distance)
	case float64(r.decreaseRow) < r.form.rowOf(d.Distance, r.reach)-below:
		found.add(LimitTooStrict, "the planning area shows a decrease before the one in %.0f m", d.Distance)
	}
}

// rowOf places a distance between the lines of the planning area, in rows above the train.
func (f *form) rowOf(metres float64, reach int) float64 {
	share := math.Min(metres/float64(reach), 1)
	upper := 1
	for share > planningShares[upper] {
		upper++
	}
	between := (share - planningShares[upper-1]) / (planningShares[upper] - planningShares[upper-1])
	return float64(f.planningLines[upper-1]) + between*float64(f.planningLines[upper]-f.planningLines[upper-1])
}
