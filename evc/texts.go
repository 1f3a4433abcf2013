package evc

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

// How long texts stand that nothing else ends.
const (
	briefly      = 30 * time.Second
	plainTextFor = 5 * time.Minute
)

// text is a message that the driver has been given, and that has not ended.
type text struct {
	etcs.Message
	since time.Duration
	place float64 // where the train's front was
}

// rank says which texts give way when the order has no room for all: the lowest first.
func (t *text) rank() int {
	switch {
	case !t.Important:
		return 0
	case t.Phrase >= etcs.TextNotPossible:
		return 1
	}
	return 2 // a system status
}

// showText shows the driver one of the EVC's own texts.
func (e *EVC) showText(p etcs.Phrase) { e.showTextWithName(p, nationalSystem) }

func (e *EVC) showTextWithName(p etcs.Phrase, name string) {
	routine := p == etcs.TextNextStop || p == etcs.TextEndOfLine
	e.list(etcs.Message{Phrase: p, Text: p.Text(name), Important: !routine})
}

// list puts a message at the head of the list, in place of any with the same text. The list is bounded,
// because the EVC has a fixed set of texts.
func (e *EVC) list(message etcs.Message) {
	e.lastMessage++
	message.Number, message.Clock = e.lastMessage, e.clock()
	e.texts = slices.DeleteFunc(e.texts, func(t text) bool {
		return t.Phrase == message.Phrase && (t.Phrase != 0 || t.Text == message.Text)
	})
	e.texts = slices.Insert(e.texts, 0, text{message, e.now, e.train.Front})
}

// removeTexts removes some texts, and reports whether any of them was shown.
func (e *EVC) removeTexts(phrases ...etcs.Phrase) bool {
	before := len(e.texts)
	e.texts = slices.DeleteFunc(e.texts, func(t text) bool { return slices.Contains(phrases, t.Phrase) })
	return len(e.texts) < before
}

func (e *EVC) textShown(p etcs.Phrase) bool {
	return slices.ContainsFunc(e.texts, func(t text) bool { return t.Phrase == p })
}

// endTexts takes away the texts that no longer hold.
func (e *EVC) endTexts() {
	for i := len(e.texts) - 1; i >= 0; i-- {
		if !e.stillApplies(&e.texts[i]) {
			e.texts = slices.Delete(e.texts, i, i+1)
		}
	}
}

// stillApplies reports whether a text's end condition has not been met yet (ERA_ERTMS_015560 tables 68 to
// 70).
func (e *EVC) stillApplies(t *text) bool {
	entering := e.train.Front < t.place+e.consist.vehicle.Length
	switch t.Phrase {
	case 0:
		return e.now-t.since < plainTextFor
	case etcs.TextEnteringFS:
		return entering && e.in(etcs.FS, etcs.AD)
	case etcs.TextEnteringOS:
		return entering && e.mode == etcs.OS
	case etcs.TextEnteringSM:
		return entering && e.mode == etcs.SM
	case etcs.TextEmergencyStop, etcs.TextPassedAuthority, etcs.TextSRDistanceExceeded, etcs.TextSRStopOrder,
		etcs.TextSHStopOrder, etcs.TextNoAuthority, etcs.TextNoTrackDescription, etcs.TextNationalBrakeDemand:
		return e.in(etcs.TR, etcs.PT)
	case etcs.TextSystemFailure:
		return e.mode == etcs.SF
	case etcs.TextBrakedUnanswered:
		return e.requests.Overdue()
	case etcs.TextBrakedDisplay:
		return e.brakes.failure != ""
	case etcs.TextRunawayMovement, etcs.TextRVDistanceExceeded, etcs.TextPTDistanceExceeded:
		return e.brakes.movement != ""
	case etcs.TextCommunicationError, etcs.TextNoConsistLength:
		return e.brakes.reaction != "" || e.now-t.since < briefly
	case etcs.TextBaliseReadError:
		return t.standsBrieflyAfter(e.brakes.reaction != "", e.now)
	case etcs.TextTrainDataChanged:
		return t.standsBrieflyAfter(e.train.Front == t.place, e.now)
	case etcs.TextAuthorityShortened, etcs.TextOnSightAhead, etcs.TextShuntingAhead:
		return e.track.signal.beyond != 0
	case etcs.TextTracksideNotCompatible, etcs.TextTracksideMalfunction,
		etcs.TextNotPossible, etcs.TextOutOfRange, etcs.TextBrakesTooWeak:
		return e.now-t.since < briefly
	}
	return true // until its source withdraws it, or the driver uses Main
}

func (t *text) standsBrieflyAfter(waiting bool, now time.Duration) bool {
	if waiting {
		t.since = now
	}
	return now-t.since < briefly
}

// writeTexts sends the highest ranks, and of a rank the newest.
func (e *EVC) writeTexts(m *etcs.Messages) {
	var room [3]int
	for i := range e.texts {
		room[e.texts[i].rank()]++
	}
	for rank, left := len(room)-1, len(m.List); rank >= 0; rank-- {
		room[rank] = min(room[rank], left)
		left -= room[rank]
	}
	*m = etcs.Messages{}
	for i := range e.texts {
		if t := &e.texts[i]; room[t.rank()] > 0 {
			room[t.rank()]--
			m.List[m.Count] = t.Message
			m.Count++
		} else {
			m.Omitted++
		}
	}
}

func (e *EVC) clock() etcs.Clock { return e.clockAt(e.now) }

func (e *EVC) clockAt(at time.Duration) etcs.Clock {
	return (e.config.Clock + etcs.Clock(at/time.Second%time.Duration(etcs.Day))) % etcs.Day
}
