package evc

import "github.com/cabwatch/cabwatch/etcs"

// scratch holds the planning lists before they are condensed, so that a cycle need not allocate.
type scratch struct {
	changes   []etcs.SpeedChange
	gradients []etcs.Gradient
	signs     []etcs.PlannedSign
}

func (e *EVC) nextOrder() uint32 { return e.orders[Main].Number + 1 }

// writeOrders makes the same order for both DMIs, as far as their versions allow. Only the DMI in charge
// gets the request.
func (e *EVC) writeOrders() Outputs {
	number, request := e.nextOrder(), e.requests.Presented().AckRequest
	e.describe(&e.info)
	if request.ID != 0 {
		e.info.Allowed, e.info.MoreAllowed = 0, 0
	}
	for i := range e.orders {
		o := &e.orders[i]
		o.Number, o.Protocol, o.EntryTaken, o.Info = number, e.watch.Protocol, e.entryTaken, e.info
		if o.InCharge, o.Request = e.watch.InCharge(i), request; !o.InCharge {
			o.Request = etcs.AckRequest{}
		}
		o.Restrict(e.versions[i])
	}
	return Outputs{&e.orders[Main], &e.orders[Spare]}
}

func (e *EVC) describe(info *etcs.CyclicInfo) {
	r, allowed := &e.monitor.Result, e.allowed()
	info.Clock, info.Mode, info.Override = e.clock(), e.mode, e.track.override.active()
	info.Monitoring, info.Status, info.Brake = r.Monitoring, r.Status, e.brakeCommand()
	info.Speed, info.Position = wireSpeed(e.train.Speed), wireMetres(e.train.Front)
	info.Permitted, info.Intervention = wireSpeed(r.Permitted), wireSpeed(r.Intervention)
	target, distance, inCSM := e.shownTarget()
	info.Target, info.Release = wireSpeed(target), wireSpeed(r.Release)
	info.TargetDistance, info.TargetNumber = wireMetres(distance), r.TargetNumber
	info.Mission, info.Stored = e.mission, e.stored
	info.Stored.Levels = e.levels()
	info.Allowed, info.MoreAllowed = etcs.EntrySet(allowed&firstButtons), etcs.MoreEntries(allowed&^firstButtons)
	e.writeTexts(&info.Messages)
	if e.generator != nil {
		e.generator.current.describe(info)
		return
	}
	info.Indicators, info.Planning = e.indicators(), etcs.Planning{}
	info.Indicators.TargetInCSM = inCSM
	if e.authorised() && e.mode != etcs.LS {
		e.plan(&info.Planning)
	}
	e.describeATO(&info.ATO, &info.Planning)
}

func (e *EVC) plan(p *etcs.Planning) {
	r, a := &e.monitor.Result, e.track.authority
	p.Ceiling, p.Authority = wireSpeed(r.Ceiling), e.ahead(a.End)
	if r.Indication > 0 {
		p.Indication, p.IndicationTarget = e.ahead(e.train.Front+r.Indication), e.ahead(r.IndicationTarget)
	}
	e.planSpeeds(p)
	e.planGradients(p)
	e.planSigns(p)
}

// ahead gives the distance to a position, as far as the authority goes.
func (e *EVC) ahead(position float64) etcs.Metres {
	return wireMetres(min(position, e.track.authority.End) - e.train.Front)
}

func (e *EVC) planSpeeds(p *etcs.Planning) {
	changes, last := e.scratch.changes[:0], p.Ceiling
	for _, piece := range e.monitor.Profile()[1:] {
		if speed := wireSpeed(min(piece.Value, e.track.authority.Ceiling)); speed != last {
			changes, last = append(changes, etcs.SpeedChange{Distance: e.ahead(piece.Start), Speed: speed}), speed
		}
	}
	e.scratch.changes = changes
	p.SetSpeedChanges(changes)
}

func (e *EVC) planGradients(p *etcs.Planning) {
	gradients, sections := e.scratch.gradients[:0], e.track.gradients
	sections = sections[sections.Index(e.train.Front):]
	for i, section := range sections {
		end := p.Authority
		if i+1 < len(sections) {
			end = e.ahead(sections[i+1].Start)
		}
		gradients = append(gradients, etcs.Gradient{End: end, Slope: etcs.Permille(section.Value)})
	}
	e.scratch.gradients = gradients
	p.SetGradients(gradients)
}
