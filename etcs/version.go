package etcs

// Version is a version of the encoding. Version 2 is the layout of version 1, followed by the fields
// that it adds. The zero value of each such field shows nothing and asks for nothing, so a message of
// version 1 needs no special care once it is decoded.
type Version uint8

// The versions. Where a Version is given, zero stands for Version1.
const (
	Version1 Version = 1
	Version2 Version = 2
	Newest           = Version2
)

// VersionOf gives the version that an encoded message claims, or zero if it is empty.
func VersionOf(message []byte) Version {
	if len(message) == 0 {
		return 0
	}
	return Version(message[0])
}

// Knows reports whether a DMI of this version has a symbol for a mode.
func (v Version) Knows(m Mode) bool { return v >= Version2 || m <= SF || m > NL }

func (l Level) addedInVersion2() bool { return l == Level0 || l == LevelNTC }

// Restrict makes the order what a DMI of the given version will decode from AppendAs.
//
// For version 1 it leaves out what that version cannot say, turns a new kind of request into a text
// to acknowledge, and condenses the planning lists. No mode can stand in for another, so in a mode
// that version 1 lacks the order only tells the DMI to stand by: the sender must not count on that
// DMI to serve the driver.
func (o *Order) Restrict(v Version) {
	if v >= Version2 {
		return
	}
	c, r := &o.Info, &o.Request
	if !v.Knows(c.Mode) {
		o.InCharge, *r = false, AckRequest{}
		*c = CyclicInfo{
			Clock: c.Clock, Mode: SB, Brake: c.Brake, Speed: c.Speed, Position: c.Position, Mission: c.Mission,
		}
	}
	if r.addedInVersion2() {
		r.Kind, r.Mode = AckText, 0
	}
	r.Level, r.Phrase = 0, 0
	if c.Mission.Level.addedInVersion2() {
		c.Mission.Level, c.Mission.Valid = 0, c.Mission.Valid&^(1<<EnterLevel)
	}
	if c.Indicators.TargetInCSM {
		c.Target, c.TargetDistance = 0, 0
	}
	c.Override = c.Override && c.Mode != SH
	c.MoreAllowed, c.Indicators, c.ATO, c.Stored = 0, Indicators{}, ATO{}, Stored{}
	c.Planning.restrict()
	c.Messages.Omitted = 0
	for i := range c.Messages.List {
		c.Messages.List[i].Phrase = 0
	}
}

func (r *AckRequest) addedInVersion2() bool {
	return r.Kind == AckLevel || r.Kind == AckMode && !Version1.Knows(r.Mode)
}

// fieldNeedingVersion2 names a field of version 1 that holds a value that version 2 added, if any does.
func (o *Order) fieldNeedingVersion2() string {
	switch c := &o.Info; {
	case !Version1.Knows(c.Mode):
		return "Mode"
	case o.Request.addedInVersion2():
		return "Request.Kind or Request.Mode"
	case c.Mission.Level.addedInVersion2():
		return "Mission.Level"
	case c.Override && c.Mode == SH:
		return "Override in SH"
	default:
		return ""
	}
}

// Restrict makes the answer what an EVC of the given version will decode from AppendAs. An entry
// that version 1 cannot carry is not sent; such an EVC never allows it.
func (a *Answer) Restrict(v Version) {
	if v >= Version2 {
		return
	}
	if a.fieldNeedingVersion2() != "" {
		a.Entry = DriverEntry{}
	}
	a.Entry.Values = Values{}
}

// fieldNeedingVersion2 names a field of version 1 that holds a value that version 2 added, if any does.
func (a *Answer) fieldNeedingVersion2() string {
	switch {
	case a.Entry.Kind > SelectOverride && a.Entry.Kind <= LastEntryKind:
		return "Entry.Kind"
	case a.Entry.Level.addedInVersion2():
		return "Entry.Level"
	default:
		return ""
	}
}
