package etcs

// The fields that version 2 adds, in the order in which they follow those of version 1.

func (c *coder) orderV2(o *Order) {
	code8(c, "Request.Level", &o.Request.Level)
	code8(c, "Request.Phrase", &o.Request.Phrase)
	code32(c, "MoreAllowed", &o.Info.MoreAllowed)
	c.indicators(&o.Info.Indicators)
	c.stored(&o.Info.Stored)
	c.ato(&o.Info.ATO)
	c.planningV2(&o.Info.Planning)
	m := &o.Info.Messages
	code8(c, "Messages.Omitted", &m.Omitted)
	for i := range min(m.Count, MaxMessages) {
		code8(c, "Messages.List.Phrase", &m.List[i].Phrase)
	}
}

func (c *coder) indicators(n *Indicators) {
	c.flag("Indicators.TargetInCSM", &n.TargetInCSM)
	code8(c, "Indicators.Announced", &n.Announced)
	for i := range n.Signs {
		c.sign(&n.Signs[i])
	}
	code8(c, "Indicators.TimeToIndication", &n.TimeToIndication)
	code8(c, "Indicators.Tunnel", &n.Tunnel)
	code32(c, "Indicators.TunnelDistance", &n.TunnelDistance)
	code16(c, "Indicators.LowestSpeed", &n.LowestSpeed)
	code16(c, "Indicators.SetSpeed", &n.SetSpeed)
	code32(c, "Indicators.Kilometre", &n.Kilometre)
	c.flag("Indicators.KilometreKnown", &n.KilometreKnown)
	code8(c, "Indicators.Direction", &n.Direction)
	code8(c, "Indicators.Radio", &n.Radio)
	c.flag("Indicators.Slippery", &n.Slippery)
	c.flag("Indicators.ReversingPermitted", &n.ReversingPermitted)
	c.flag("Indicators.BMMInhibited", &n.BMMInhibited)
	c.flag("Indicators.TrackAheadFree", &n.TrackAheadFree)
	c.flag("Indicators.AwaitingRBC", &n.AwaitingRBC)
}

func (c *coder) sign(s *Sign) {
	code8(c, "Condition", &s.Condition)
	code8(c, "Stage", &s.Stage)
	c.flag("Manual", &s.Manual)
}

func (c *coder) stored(s *Stored) {
	c.details(&s.Details)
	code8(c, "Stored.Levels", &s.Levels)
	c.bytes("Stored.National", s.National[:])
	code8(c, "Stored.SystemVersion", &s.SystemVersion)
	c.flag("Stored.DriverSlippery", &s.DriverSlippery)
	c.staff(&s.Staff)
	code8(c, "Stored.NetworkType", &s.NetworkType)
	code32(c, "Stored.Network", &s.Network)
	for i := range s.Networks {
		code32(c, "Stored.Networks", &s.Networks[i])
	}
	c.rbc(&s.RBC)
	for i := range c.count("Stored.VBCCount", &s.VBCCount, MaxVBCs) {
		code32(c, "Stored.VBCs", &s.VBCs[i])
	}
}

func (c *coder) details(d *TrainDetails) {
	code8(c, "Details.Category", &d.Category)
	code8(c, "Details.AxleLoad", &d.AxleLoad)
	code8(c, "Details.Gauge", &d.Gauge)
	c.flag("Details.Airtight", &d.Airtight)
}

func (c *coder) staff(s *StaffLimits) {
	code16(c, "Staff.Speed", &s.Speed)
	code32(c, "Staff.Distance", &s.Distance)
}

func (c *coder) rbc(r *RBC) {
	code32(c, "RBC.ID", &r.ID)
	c.bytes("RBC.Phone", r.Phone[:])
}

func (c *coder) ato(a *ATO) {
	code8(c, "ATO.Selector", &a.Selector)
	code8(c, "ATO.Status", &a.Status)
	c.flag("ATO.Warning", &a.Warning)
	code8(c, "ATO.Accuracy", &a.Accuracy)
	code8(c, "ATO.Doors", &a.Doors)
	c.flag("ATO.Held", &a.Held)
	code16(c, "ATO.Dwell", &a.Dwell)
	code8(c, "ATO.Skip", &a.Skip)
	c.flag("ATO.Coasting", &a.Coasting)
	code16(c, "ATO.AdviceSpeed", &a.AdviceSpeed)
	code32(c, "ATO.Arrival", &a.Arrival)
	code32(c, "ATO.StopDistance", &a.StopDistance)
	code32(c, "ATO.AdviceChange", &a.AdviceChange)
	c.text("ATO.StopName", &a.StopName)
}

func (c *coder) planningV2(p *Planning) {
	c.flag("Planning.Condensed", &p.Condensed)
	changes := c.count("Planning.MoreSpeedChangeCount", &p.MoreSpeedChangeCount, uint8(len(p.MoreSpeedChanges)))
	c.speedChanges(p.MoreSpeedChanges[:changes])
	gradients := c.count("Planning.MoreGradientCount", &p.MoreGradientCount, uint8(len(p.MoreGradients)))
	c.gradients(p.MoreGradients[:gradients])
	for i := range c.count("Planning.SignCount", &p.SignCount, MaxPlannedSigns) {
		code32(c, "Planning.Signs.Distance", &p.Signs[i].Distance)
		c.sign(&p.Signs[i].Sign)
	}
}

func (c *coder) answerV2(a *Answer) {
	v := &a.Entry.Values
	c.details(&v.Details)
	c.flag("Entry.Values.Yes", &v.Yes)
	code8(c, "Entry.Values.NetworkType", &v.NetworkType)
	code32(c, "Entry.Values.Network", &v.Network)
	c.staff(&v.Staff)
	code32(c, "Entry.Values.VBC", &v.VBC)
	c.rbc(&v.RBC)
}
