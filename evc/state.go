package evc

import "github.com/cabwatch/cabwatch/etcs"

// State is the EVC's own state, before it is rounded and put into an order. A judge compares a DMI's
// picture with it. Speeds are in metres a second, and distances in metres.
type State struct {
	Cycle    uint32
	Clock    etcs.Clock
	InCharge [2]bool
	Protocol etcs.Protocol

	Mode        etcs.Mode
	Level       etcs.Level
	Monitoring  etcs.Monitoring
	Status      etcs.Status
	Braking     bool
	TargetInCSM bool

	Speed, Permitted, Intervention, Target, Release, TargetDistance float64

	Request etcs.AckRequest // to the DMI in charge

	// Info is what the orders are made from. The symbols, texts, planning and train data are taken from it.
	Info etcs.CyclicInfo
}

// State gives the state after the last Step. But for Cycle and Info, it takes nothing from the orders.
func (e *EVC) State() State {
	r := &e.monitor.Result
	target, distance, inCSM := e.shownTarget()
	return State{
		Cycle: e.orders[Main].Number, Clock: e.clock(), InCharge: [2]bool{e.watch.InCharge(Main), e.watch.InCharge(Spare)},
		Protocol: e.watch.Protocol, Mode: e.mode, Level: e.mission.Level, Monitoring: r.Monitoring, Status: r.Status,
		Braking: e.brakes.service != "" || e.brakes.emergency != "",
		Speed:   e.train.Speed, Permitted: r.Permitted, Intervention: r.Intervention, Target: target, Release: r.Release,
		TargetDistance: distance, TargetInCSM: inCSM, Request: e.requests.Presented().AckRequest, Info: e.info,
	}
}
