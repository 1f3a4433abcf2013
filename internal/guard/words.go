package guard

import "fmt"

// checkWords reads what stands below the hub. It must be there on a terminal without the colours,
// and for a limit beyond the dial; and wherever it is, it must be right.
func (r *reading) checkWords() string {
	permitted, target := r.limitsShown()
	middle, word := r.hub.plus(0, 5), r.statusWord()
	gotPermitted, gotTarget := r.numberAround(r.hub.plus(0, 3)), r.numberAround(r.hub.plus(0, 6))
	needed := r.words || permitted != absent && r.permitted > r.top
	switch {
	case !needed && r.blank(middle, 1) && gotPermitted == absent && gotTarget == absent:
		return ""
	case !r.reads(middle.plus(-len(word)/2, 0), word):
		return r.quote(middle.plus(-6, 0), 12)
	case gotPermitted != permitted:
		return "permitted " + inKmH(gotPermitted)
	case gotTarget != target:
		return "target " + inKmH(gotTarget)
	}
	return ""
}

// limitsShown gives the permitted and the target speed in km/h, or absent for one that is not shown.
func (r *reading) limitsShown() (permitted, target int) {
	switch {
	case !r.limits || !r.traits().has(gauge|hooks):
		return absent, absent
	case r.hasTarget():
		return int(r.permitted / kmh), int(r.target / kmh)
	default:
		return int(r.permitted / kmh), absent
	}
}

func (r *reading) statusWord() string {
	if r.traits().has(tripped) {
		return "TRIP"
	}
	return statusWords[r.status]
}

// numberAround reads the digits that follow a label which is centred on a place.
func (r *reading) numberAround(middle point) int {
	for last := middle.plus(5, 0); last.col > middle.col; last.col-- {
		if isDigit(r.at(last)) {
			width := 1
			for width < 4 && isDigit(r.at(last.plus(-width, 0))) {
				width++
			}
			return r.field(last, width)
		}
	}
	return absent
}

func (r *reading) limitsInWords() string {
	switch {
	case !r.traits().has(gauge | hooks):
		return "no limit to show"
	case r.hasTarget():
		return fmt.Sprintf("%d km/h with a target of %d", r.permitted/kmh, r.target/kmh)
	default:
		return inKmH(int(r.permitted / kmh))
	}
}
