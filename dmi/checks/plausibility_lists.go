package checks

import "github.com/cabwatch/cabwatch/etcs"

var planningRules = []rule{
	infoRule("the ceiling speed is out of range", "`Planning.Ceiling` must be at most 6000 (600 km/h)",
		func(c *etcs.CyclicInfo) bool { return c.Planning.Ceiling <= etcs.MaxSpeed }),
	infoRule("the indication lies outside the authority",
		"`Planning.Indication` and `Planning.IndicationTarget` must be from 0 to `Planning.Authority`",
		func(c *etcs.CyclicInfo) bool {
			p := &c.Planning
			return within(p.Indication, p.Authority) && within(p.IndicationTarget, p.Authority)
		}),
	infoRule("a speed change is out of range or order",
		"`Planning.SpeedChangeCount` must be at most 10 and `Planning.MoreSpeedChangeCount` at most 22. They must "+
			"count all speed changes, and the second list may be used only if the first is full",
		func(c *etcs.CyclicInfo) bool {
			p := &c.Planning
			return continued(p.SpeedChanges[:], p.MoreSpeedChanges[:], p.SpeedChangeCount, p.MoreSpeedChangeCount)
		}),
	listRule("a speed change is out of range or order",
		"`Planning.SpeedChanges[i].Distance` must be at least 0, at least that of the element before it, and at "+
			"most `Planning.Authority`",
		speedChangeTotal, func(c *etcs.CyclicInfo, i int) bool {
			p := &c.Planning
			distance := p.SpeedChangeAt(i).Distance
			return within(distance, p.Authority) && (i == 0 || distance >= p.SpeedChangeAt(i-1).Distance)
		}),
	listRule("a speed change is out of range or order",
		"`Planning.SpeedChanges[i].Speed` must be from 1 to 6000 (600 km/h)",
		speedChangeTotal, func(c *etcs.CyclicInfo, i int) bool {
			speed := c.Planning.SpeedChangeAt(i).Speed
			return speed > 0 && speed <= etcs.MaxSpeed
		}),
	infoRule("a gradient is out of range or order",
		"`Planning.GradientCount` must be at most 20 and `Planning.MoreGradientCount` at most 28. They must count "+
			"all gradients, and the second list may be used only if the first is full",
		func(c *etcs.CyclicInfo) bool {
			p := &c.Planning
			return continued(p.Gradients[:], p.MoreGradients[:], p.GradientCount, p.MoreGradientCount)
		}),
	listRule("a gradient is out of range or order",
		"`Planning.Gradients[i].End` must be at least 0, at least that of the element before it, and at most "+
			"`Planning.Authority`",
		gradientTotal, func(c *etcs.CyclicInfo, i int) bool {
			p := &c.Planning
			end := p.GradientAt(i).End
			return within(end, p.Authority) && (i == 0 || end >= p.GradientAt(i-1).End)
		}),
	listRule("a gradient is out of range or order",
		"`Planning.Gradients[i].Slope` must be from -254 to 254 per mille",
		gradientTotal, func(c *etcs.CyclicInfo, i int) bool {
			slope := c.Planning.GradientAt(i).Slope
			return slope >= -etcs.MaxGradient && slope <= etcs.MaxGradient
		}),
	infoRule("a planned track condition is unknown or out of order",
		"`Planning.SignCount` must be at most 12, and count all signs",
		func(c *etcs.CyclicInfo) bool { return continued(c.Planning.Signs[:], nil, c.Planning.SignCount, 0) }),
	listRule("a planned track condition is unknown or out of order",
		"`Planning.Signs[i].Distance` must be at least 0, at least that of the element before it, and at most "+
			"`Planning.Authority`",
		plannedSignCount, func(c *etcs.CyclicInfo, i int) bool {
			p := &c.Planning
			return within(p.Signs[i].Distance, p.Authority) && (i == 0 || p.Signs[i].Distance >= p.Signs[i-1].Distance)
		}),
	listRule("a planned track condition is unknown or out of order",
		"`Planning.Signs[i].Sign` must have a PL symbol in the table of signs",
		plannedSignCount, func(c *etcs.CyclicInfo, i int) bool {
			return c.Planning.Signs[i].Sign.PL() != 0
		}),
}

func speedChangeTotal(c *etcs.CyclicInfo) int { return c.Planning.SpeedChangeTotal() }
func gradientTotal(c *etcs.CyclicInfo) int    { return c.Planning.GradientTotal() }
func plannedSignCount(c *etcs.CyclicInfo) int { return int(c.Planning.SignCount) }
func messageCount(c *etcs.CyclicInfo) int     { return int(c.Messages.Count) }

// continued reports whether two arrays hold one list: the second is used only once the first is
// full, and what is not used is zero.
func continued[T comparable](first, second []T, inFirst, inSecond uint8) bool {
	return int(inFirst) <= len(first) && int(inSecond) <= len(second) &&
		implies(inSecond > 0, int(inFirst) == len(first)) &&
		allZero(first[inFirst:]) && allZero(second[inSecond:])
}

var messageRules = []rule{
	infoRule("too many text messages", "`Messages.Count` must be at most 6, and count all messages",
		func(c *etcs.CyclicInfo) bool {
			m := &c.Messages
			return m.Count <= etcs.MaxMessages && allZero(m.List[m.Count:])
		}),
	listRule("a malformed text message", "`Messages.List[i].Clock` must be below 86400",
		messageCount, func(c *etcs.CyclicInfo, i int) bool {
			return c.Messages.List[i].Clock < etcs.Day
		}),
	listRule("a malformed text message",
		"`Messages.List[i].Text` must not be empty, and may hold only the characters that a text allows",
		messageCount, func(c *etcs.CyclicInfo, i int) bool {
			text := &c.Messages.List[i].Text
			return text[0] != 0 && text.Valid()
		}),
	listRule("a message's phrase is not its text",
		"`Messages.List[i].Phrase` must be 0, unless `Messages.List[i].Text` begins with that phrase's English "+
			"words",
		messageCount, func(c *etcs.CyclicInfo, i int) bool {
			return textMatchesPhrase(&c.Messages.List[i].Text, c.Messages.List[i].Phrase)
		}),
	infoRule("messages wait though the list has room", "`Messages.Omitted` must be 0 unless `Messages.Count` is 6",
		func(c *etcs.CyclicInfo) bool { return c.Messages.Omitted == 0 || c.Messages.Count == etcs.MaxMessages }),
}

// textMatchesPhrase reports whether a text begins as its phrase does, up to a name. Otherwise the
// display would say one thing in English and another in translation.
func textMatchesPhrase(text *etcs.Text, phrase etcs.Phrase) bool {
	if phrase == 0 || phrase > etcs.LastPhrase {
		return phrase == 0
	}
	english := phrase.String()
	for i := 0; i < min(len(english), len(text)) && english[i] != '%'; i++ {
		if text[i] != uint16(english[i]) {
			return false
		}
	}
	return true
}
