package etcs

// The fields of version 1, in the order in which they are sent. The names are for error messages:
// each is the end of the field's name in docs/link.md.

func (c *coder) orderV1(o *Order) {
	code32(c, "Number", &o.Number)
	c.flag("InCharge", &o.InCharge)
	code8(c, "Protocol", &o.Protocol)
	code32(c, "EntryTaken", &o.EntryTaken)
	code32(c, "Request.ID", &o.Request.ID)
	code8(c, "Request.Kind", &o.Request.Kind)
	code8(c, "Request.Mode", &o.Request.Mode)
	c.text("Request.Text", &o.Request.Text)
	c.supervision(&o.Info)
	c.mission(&o.Info.Mission)
	c.planningV1(&o.Info.Planning)
	c.messages(&o.Info.Messages)
}

func (c *coder) supervision(info *CyclicInfo) {
	code32(c, "Clock", &info.Clock)
	code8(c, "Mode", &info.Mode)
	code8(c, "Monitoring", &info.Monitoring)
	code8(c, "Status", &info.Status)
	code8(c, "Brake", &info.Brake)
	c.flag("Override", &info.Override)
	code16(c, "Speed", &info.Speed)
	code16(c, "Permitted", &info.Permitted)
	code16(c, "Intervention", &info.Intervention)
	code16(c, "Target", &info.Target)
	code16(c, "Release", &info.Release)
	code32(c, "TargetDistance", &info.TargetDistance)
	code8(c, "TargetNumber", &info.TargetNumber)
	code32(c, "Position", &info.Position)
	code16(c, "Allowed", &info.Allowed)
}

func (c *coder) mission(m *Mission) {
	code16(c, "Mission.Valid", &m.Valid)
	c.bytes("Mission.Driver", m.Driver[:])
	code8(c, "Mission.Level", &m.Level)
	c.train(&m.Train)
	code32(c, "Mission.RunningNumber", &m.RunningNumber)
}

func (c *coder) train(t *TrainData) {
	code32(c, "Train.Length", &t.Length)
	code16(c, "Train.Brakes", &t.Brakes)
	code16(c, "Train.MaxSpeed", &t.MaxSpeed)
}

func (c *coder) planningV1(p *Planning) {
	code16(c, "Planning.Ceiling", &p.Ceiling)
	code32(c, "Planning.Authority", &p.Authority)
	code32(c, "Planning.Indication", &p.Indication)
	code32(c, "Planning.IndicationTarget", &p.IndicationTarget)
	changes := c.count("Planning.SpeedChangeCount", &p.SpeedChangeCount, MaxSpeedChanges)
	gradients := c.count("Planning.GradientCount", &p.GradientCount, MaxGradients)
	c.speedChanges(p.SpeedChanges[:changes])
	c.gradients(p.Gradients[:gradients])
}

func (c *coder) speedChanges(changes []SpeedChange) {
	for i := range changes {
		code32(c, "SpeedChanges.Distance", &changes[i].Distance)
		code16(c, "SpeedChanges.Speed", &changes[i].Speed)
	}
}

func (c *coder) gradients(gradients []Gradient) {
	for i := range gradients {
		code32(c, "Gradients.End", &gradients[i].End)
		code16(c, "Gradients.Slope", &gradients[i].Slope)
	}
}

func (c *coder) messages(m *Messages) {
	for i := range c.count("Messages.Count", &m.Count, MaxMessages) {
		message := &m.List[i]
		code16(c, "Messages.List.Number", &message.Number)
		c.flag("Messages.List.Important", &message.Important)
		c.flag("Messages.List.Acknowledged", &message.Acknowledged)
		code32(c, "Messages.List.Clock", &message.Clock)
		c.text("Messages.List.Text", &message.Text)
	}
}

func (c *coder) answerV1(a *Answer) {
	code8(c, "Status.Mode", &a.Status.Mode)
	c.flag("Status.Live", &a.Status.Live)
	code32(c, "Status.Shown", &a.Status.Shown)
	code32(c, "Reply.ID", &a.Reply.ID)
	code32(c, "Entry.Number", &a.Entry.Number)
	code8(c, "Entry.Kind", &a.Entry.Kind)
	c.bytes("Entry.Driver", a.Entry.Driver[:])
	code8(c, "Entry.Level", &a.Entry.Level)
	c.train(&a.Entry.Train)
	code32(c, "Entry.RunningNumber", &a.Entry.RunningNumber)
}
