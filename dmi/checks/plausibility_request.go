package checks

import "github.com/cabwatch/cabwatch/etcs"

var requestRules = []rule{
	orderRule("unknown protocol", "`Protocol` must be 0 or 1",
		func(o *etcs.Order) bool { return o.Protocol <= etcs.Acyclic }),
	orderRule("unknown kind of request", "`Request.Kind` must be at most 4",
		func(o *etcs.Order) bool { return o.Request.Kind <= etcs.AckLevel }),
	orderRule("a request lacks its number, its kind or its text",
		"`Request.ID`, `Request.Kind` and `Request.Text` must all be given, or all be zero",
		func(o *etcs.Order) bool {
			none := o.Request.Kind == etcs.NoAck
			return none == (o.Request.ID == 0) && none == (o.Request.Text[0] == 0)
		}),
	orderRule("a request's text is not printable", "`Request.Text` may hold only the characters that a text allows",
		func(o *etcs.Order) bool { return o.Request.Text.Valid() }),
	orderRule("a request names the wrong mode",
		"`Request.Mode` must be SR, OS, SH, TR, LS, UN, SN or RV if `Request.Kind` is 2 (mode), and otherwise 0",
		func(o *etcs.Order) bool {
			if o.Request.Kind == etcs.AckMode {
				return among(o.Request.Mode, etcs.SR, etcs.OS, etcs.SH, etcs.TR, etcs.LS, etcs.UN, etcs.SN, etcs.RV)
			}
			return o.Request.Mode == 0
		}),
	orderRule("a request names the wrong level",
		"`Request.Level` must be 4 (level 0) or 5 (NTC) if `Request.Kind` is 4 (level), and otherwise 0",
		func(o *etcs.Order) bool {
			if o.Request.Kind == etcs.AckLevel {
				return among(o.Request.Level, etcs.Level0, etcs.LevelNTC)
			}
			return o.Request.Level == 0
		}),
	orderRule("a request's phrase is not its text",
		"`Request.Phrase` must be 0, unless `Request.Kind` is 1 (text) and `Request.Text` begins with that "+
			"phrase's English words",
		func(o *etcs.Order) bool {
			r := &o.Request
			return implies(r.Phrase != 0, r.Kind == etcs.AckText) && textMatchesPhrase(&r.Text, r.Phrase)
		}),
	orderRule("release of a brake that is not applied", "`Request.Kind` may be 3 (brake) only while `Brake` is not 0",
		func(o *etcs.Order) bool {
			return implies(o.Request.Kind == etcs.AckBrake, o.Info.Brake != etcs.NoBrake)
		}),
	orderRule("a request to a DMI that is not in charge", "`Request.ID` must be 0 unless `InCharge` is 1",
		func(o *etcs.Order) bool { return o.InCharge || o.Request.ID == 0 }),
}
