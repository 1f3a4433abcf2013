package judge

import (
	"strconv"
	"time"
)

// Truth is the EVC's own state at the end of one of its cycles, as it concerns one DMI. Speeds are in
// km/h and distances in metres, unrounded. Names are the abbreviations of SUBSET-026.
type Truth struct {
	At       time.Duration // on the judge's clock
	Cycle    uint32        // counts the EVC's cycles
	Clock    int           // the EVC's time of day, in seconds
	InCharge bool

	Mode       string // such as "FS"
	Level      string // such as "2"; empty while it is unknown
	Monitoring string // "CSM", "TSM" or "RSM"; anything else is none
	Status     string // "NoS", "IndS", "OvS", "WaS" or "IntS"
	Brake      bool
	// TargetInCSM says that a national value has the target shown before braking is due.
	TargetInCSM bool

	Speed, Permitted, Intervention, Target float64
	Release                                float64 // zero if there is none
	Distance                               float64 // to the target

	Request Request

	Symbols      Symbols
	Announced    string  // the level that the train is about to enter
	Lowest       float64 // the lowest supervised speed of Limited Supervision; zero if there is none
	Decrease     Decrease
	Texts        []Text // newest first
	WaitingTexts int    // for which the message has no room
	Train        Train
}

// Symbols is a set of the symbols that matter for safety.
type Symbols uint8

// The symbols.
const (
	Override Symbols = 1 << iota
	SlipperyRail
	ReversingPermitted
	LevelCrossing  // that is not protected
	TrackAheadFree // the question
	Forward        // the direction that Supervised Manoeuvre allows
	Backward
)

// Decrease is the nearest place ahead at which the speed limit falls. The end of authority is one.
type Decrease struct{ Speed, Distance float64 }

// Text is one of the list of texts.
type Text struct {
	Words        string // in English
	Important    bool
	Translatable bool // it is one of the EVC's own
}

// Train is the train data. The zero value is none, and so is an empty Category for the last four.
type Train struct {
	Length, Brakes            int
	MaxSpeed                  float64
	Category, AxleLoad, Gauge string
	Airtight                  bool
}

// Values gives the data in the order of their fields, as a driver would read them in English.
func (t Train) Values() (values []string) {
	if t == (Train{}) {
		return nil
	}
	values = []string{strconv.Itoa(t.Length), strconv.Itoa(t.Brakes), strconv.FormatFloat(t.MaxSpeed, 'f', -1, 64)}
	if t.Category != "" {
		for _, choice := range [...]string{t.Category, t.AxleLoad, either(t.Airtight, yes, "No"), t.Gauge} {
			values = append(values, english(withoutSpaces(choice)))
		}
	}
	return values
}

// Request is what the EVC wants acknowledged. The zero value is nothing.
type Request struct {
	ID      uint32
	Kind    RequestKind
	Subject string // the mode, the level or the text
	// Translatable marks a text of the EVC's own, which a DMI may show in another language.
	Translatable bool
}

// RequestKind says what a request is about.
type RequestKind string

// The kinds of request.
const (
	AboutText  RequestKind = "text"
	AboutMode  RequestKind = "mode"
	AboutLevel RequestKind = "level"
	AboutBrake RequestKind = "brake"
)

func (t *Truth) hasTarget() bool {
	return t.Monitoring == "TSM" || t.Monitoring == "RSM" || t.TargetInCSM
}

// aboveTarget is the colour of pointer and gauge between the target and the permitted speed.
func (t *Truth) aboveTarget(look *modeLook) Colour {
	if t.TargetInCSM {
		return White
	}
	return look.braking
}

func (t *Truth) overspeed() bool { return t.Status == "OvS" || t.Status == "WaS" }

// date is what the clock and the sign of life show in this cycle.
func (t *Truth) date() date { return date{t.Clock, signOfLife[t.Cycle/2%uint32(len(signOfLife))]} }
