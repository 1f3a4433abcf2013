package evc

import (
	"math"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/request"
	"github.com/cabwatch/cabwatch/event"
)

// staged is a command that causes an event which the simulation would never produce by itself.
type staged struct {
	name string
	do   func(*EVC) refusal
}

// stagings are the commands after those that place a feature. New ones go at the end.
var stagings = [...]staged{
	{"reverser", (*EVC).throwReverser},
	{"cruise-control", (*EVC).switchCruiseControl},
	{"non-leading-signal", (*EVC).switchNonLeading},
	{"passive-shunting-signal", func(e *EVC) refusal { e.passiveShunting = !e.passiveShunting; return "" }},
	{"rbc-refuses", func(e *EVC) refusal { e.radio.next = refuses; return "" }},
	{"rbc-silent", func(e *EVC) refusal { e.radio.next = staysSilent; return "" }},
	{"radio-loss", (*EVC).loseRadio},
	{"balise-error", func(e *EVC) refusal { return e.react(e.authorised(), "balise-error", etcs.TextBaliseReadError) }},
	{"consist-length-lost", func(e *EVC) refusal {
		return e.react(e.mode == etcs.SM, "consist-length-lost", etcs.TextNoConsistLength)
	}},
	{"no-track-description", func(e *EVC) refusal { return e.tripIf(e.authorised(), etcs.TextNoTrackDescription) }},
	{"stop-order", (*EVC).orderStop},
	{"national-failure", (*EVC).failNationalSystem},
	{"trackside-incompatible", showsText(etcs.TextTracksideNotCompatible)},
	{"trackside-malfunction", showsText(etcs.TextTracksideMalfunction)},
	{"train-data-changed", showsText(etcs.TextTrainDataChanged)},
	{"unsuitable-gauge", togglesText(etcs.TextUnsuitableGauge)},
	{"unsuitable-traction", togglesText(etcs.TextUnsuitableTraction)},
	{"unsuitable-axle-load", togglesText(etcs.TextUnsuitableAxleLoad)},
	{"odometer-impaired", togglesText(etcs.TextOdometerImpaired)},
	{"national-unavailable", togglesText(etcs.TextNationalUnavailable)},
	{"national-needs-data", togglesText(etcs.TextNationalNeedsData)},
	{"ato-needs-data", togglesText(etcs.TextATONeedsData)},
}

const wrongMode refusal = "it does not apply in this mode"

// showsText makes a command that shows a text which ends by its own rule.
func showsText(p etcs.Phrase) func(*EVC) refusal {
	return func(e *EVC) refusal {
		e.showText(p)
		return ""
	}
}

// togglesText makes a command that shows a text, and removes it when it is given again.
func togglesText(p etcs.Phrase) func(*EVC) refusal {
	return func(e *EVC) refusal {
		if !e.removeTexts(p) {
			e.showText(p)
		}
		return ""
	}
}

// react stops the train with the service brake.
func (e *EVC) react(applies bool, cause event.BrakeCause, p etcs.Phrase) refusal {
	if !applies {
		return wrongMode
	}
	e.brakes.reaction = cause
	e.showText(p)
	return ""
}

func (e *EVC) tripIf(applies bool, p etcs.Phrase) refusal {
	if !applies {
		return wrongMode
	}
	e.trip(p)
	return ""
}

func (e *EVC) orderStop() refusal {
	if e.mode == etcs.SH {
		return e.tripIf(true, etcs.TextSHStopOrder)
	}
	return e.tripIf(e.mode == etcs.SR, etcs.TextSRStopOrder)
}

func (e *EVC) loseRadio() refusal {
	if !e.inSession() {
		return "it needs a connection to an RBC, in level 2"
	}
	e.radio.lostUntil = e.now + outageTime
	e.react(e.authorised(), "radio-loss", etcs.TextCommunicationError)
	return ""
}

func (e *EVC) failNationalSystem() refusal {
	if e.mode != etcs.SN {
		return wrongMode
	}
	e.brakes.reaction = national
	return e.askText(etcs.TextNationalFailed)
}

func (e *EVC) switchNonLeading() refusal {
	if e.nonLeading = !e.nonLeading; e.mode == etcs.NL && !e.nonLeading {
		e.askText(etcs.TextNLNotPermitted)
	}
	return ""
}

// askText raises a status message that ends with its acknowledgement.
func (e *EVC) askText(p etcs.Phrase) refusal {
	if !e.requests.Add(request.Request{AckRequest: etcs.AckRequest{Kind: etcs.AckText, Phrase: p, Text: p.Text(nationalSystem)}}) {
		return "too many requests are waiting"
	}
	return ""
}

// switchCruiseControl holds the present speed, to the next 5 km/h below, or ends that.
func (e *EVC) switchCruiseControl() refusal {
	speed := KmH(5 * math.Floor(float64(kmh(e.train.Speed))/5)).si()
	switch {
	case e.setSpeed != 0:
		e.setSpeed = 0
	case speed == 0 || e.train.Reverse:
		return "it needs a train that moves forwards"
	default:
		e.setSpeed, e.driver = speed, Careful
	}
	return ""
}

// placeFeature puts a feature on the line, far enough ahead to be announced and obeyed. A reversing
// area reaches from the train to beyond where it can stop.
func (e *EVC) placeFeature(kind FeatureKind) refusal {
	front, length := e.train.Front, e.line.Length()
	from := front + (announceSeconds+2)*max(e.train.Speed, onSightSpeed.si())
	if m := e.driverMonitor(); kind == LevelCrossing && e.underWay() {
		from = max(from, m.NearestEnd(0, conditionSeconds))
	}
	f := Feature{Kind: kind, From: Metres(math.Ceil(from))}
	switch kind {
	case ReversingArea:
		f.From, f.To = Metres(math.Floor(front)), f.From+Metres(math.Ceil(e.stoppingDistance()))
	case LimitedSupervision, LowAdhesion:
		f.From += Metres(math.Ceil(e.stoppingDistance()))
		f.To = f.From + 1000
	case LevelCrossing, SoundHorn:
		f.To = f.From + 20
	default:
		f.To = f.From + areaLength
	}
	if f.To = min(f.To, length); f.From >= length {
		return "the line ends too near"
	}
	line, err := e.line.WithFeatures(f)
	if err == nil {
		err = e.changeLine(line, e.stored.DriverSlippery)
	}
	if err != nil {
		return refusal(err.Error())
	}
	return ""
}
