// Package evc simulates a train and its European Vital Computer: the line, the trackside's movement
// authorities, speed supervision, the driver's throttle and brake, and the watch on the DMIs.
//
// An EVC has no clock, socket or goroutine. Its caller calls Step once a cycle with the time and
// what the DMIs have sent, and sends them the Orders that come back. The same settings, seed and
// inputs give the same run. An EVC is not safe for concurrent use.
//
// It may import link, etcs, event and flow.
package evc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc/internal/motion"
	"github.com/cabwatch/cabwatch/evc/internal/request"
	"github.com/cabwatch/cabwatch/evc/internal/supervision"
	"github.com/cabwatch/cabwatch/evc/internal/watch"
	"github.com/cabwatch/cabwatch/event"
)

// The places of the two DMIs in Inputs, Outputs and View.
const (
	Main  = 0
	Spare = 1
)

// Contact is what the link has from one DMI.
type Contact struct {
	Connected bool
	// Answer is the freshest that is not too old, or nil. The same one may be given again.
	Answer *etcs.Answer
}

// Inputs holds what the link has from each DMI in one cycle.
type Inputs [2]Contact

// Outputs are the Orders to send. They are valid until the next Step.
type Outputs [2]*etcs.Order

// EVC is one train on one line.
type EVC struct {
	config Config
	line   *Line
	events event.Sink
	chance *rand.Rand

	now, moved time.Duration // the present, and how far the train's run has been simulated
	consist    consist
	train      motion.Train
	driver     Driver
	lever      float64
	setSpeed   float64       // of the cruise control, or zero
	stood      time.Duration // since when the train has stood, with nothing entered
	trace      trace

	mode       etcs.Mode
	mission    etcs.Mission
	stored     etcs.Stored
	track      trackside
	transition transition
	radio      radio
	ato        ato
	reverser   reverser
	places     [3]place
	monitor    *supervision.Monitor
	// lineside stands for the signals of a line without ETCS. The simulated driver follows it, and so do
	// a national system and a leading engine.
	lineside *supervision.Monitor
	brakes   brakes

	nonLeading, passiveShunting bool // the train's signals
	bmmInhibited                bool

	watch       watch.Watch
	modeKnown   time.Duration // when the DMI in charge last could show the mode
	requests    request.Queue
	nextRequest time.Duration // when chance raises one; zero while none is drawn
	texts       []text        // newest first
	entryTaken  uint32
	lastMessage uint16 // the number of the newest text message

	generator *generator // nil unless the EVC sends a recorded run

	scratch  scratch
	info     etcs.CyclicInfo
	orders   [2]etcs.Order
	versions [2]etcs.Version // in which the DMIs get them
}

// New puts a train on a line. The seed decides the random requests.
func New(config Config, line *Line, seed uint64, events event.Sink) (*EVC, error) {
	if err := config.Validate(); err != nil {
		return nil, err
	}
	if config.StartPosition >= line.Length() {
		return nil, fmt.Errorf("the start position is %v m; it must be before the line's end at %v m", config.StartPosition, line.Length())
	}
	e := &EVC{
		config: config, line: line, events: events, chance: rand.New(rand.NewPCG(seed, 0)),
		driver: config.Driver, mode: etcs.SB, stored: firstStored(), nextRequest: config.FirstRequest,
		train:    motion.Train{Front: float64(config.StartPosition)},
		requests: request.Queue{Timeout: config.AckTimeout, Events: events},
		watch: watch.Watch{
			Protocol: config.Protocol,
			Times:    watch.Times{Timeout: config.DMITimeout, Switch: config.SwitchTime, Boot: config.BootTime},
		},
	}
	e.watch.OutageMax, e.watch.OutageWindow = config.OutageLimits()
	if config.NearWrap {
		e.orders[Main].Number, e.entryTaken, e.lastMessage = math.MaxUint32-25, math.MaxUint32-2, math.MaxUint16-2
	}
	if err := e.formTrain(config.Train.data()); err != nil {
		return nil, err
	}
	e.passStops(e.train.Front + 1)
	if !config.Cold {
		e.startWarm()
	}
	return e, nil
}

// formTrain builds the model of the standing train from new train data.
func (e *EVC) formTrain(data etcs.TrainData) error {
	c, err := e.config.Train.form(data, e.line, e.stored.DriverSlippery)
	if err != nil {
		return err
	}
	e.consist, e.mission.Train = c, data
	e.train = motion.Place(c.vehicle, e.line.gradients, e.train.Front, 0)
	e.monitor = supervision.New(c.supervised, e.line.limits, e.line.gradients)
	e.reverser.back = false
	e.loadLine()
	return nil
}

// changeLine gives the running train another line with the same gradients, or another adhesion.
func (e *EVC) changeLine(line *Line, slippery bool) error {
	c, err := e.config.Train.form(e.mission.Train, line, slippery)
	if err != nil {
		return err
	}
	e.consist, e.line, e.stored.DriverSlippery = c, line, slippery
	e.loadLine()
	e.authorise()
	return nil
}

// loadLine gives the monitors the line's limits and adhesion. They then need their authorities again.
func (e *EVC) loadLine() {
	e.monitor.SetTrack(e.line.limits, e.line.gripWith(e.stored.DriverSlippery))
	lineside := e.monitor.Duplicate()
	if e.lineside != nil {
		lineside.Result = e.lineside.Result
	}
	e.lineside, e.track.grantedAt, e.track.signalled = lineside, math.Inf(1), supervision.Authority{}
}

// completeMission gives the data that a driver would enter at the start of a mission.
func (e *EVC) completeMission() etcs.Mission {
	return etcs.Mission{
		Valid: missionData, Driver: etcs.DriverID{'1', '0', '7'}, Level: etcs.Level2,
		Train: e.mission.Train, RunningNumber: 4721,
	}
}

// startWarm gives the train the data and the authority that a start of mission would.
func (e *EVC) startWarm() {
	e.mode = etcs.FS
	e.mission = e.completeMission()
	e.grant(e.authority())
	for speed := min(e.config.StartSpeed.si(), e.consist.maxSpeed); ; speed = max(speed-KmH(2).si(), 0) {
		e.train.Speed = speed
		e.monitor.Suspend()
		e.monitor.Update(e.state())
		if speed == 0 || speed <= min(e.cruisingSpeed(0), e.stoppingSpeed()) && e.canStop(e.monitor, motion.Controls{}, lookAhead) {
			break
		}
	}
	e.drive()
	e.announceStop()
}

// SetVersion says in which version the Orders for a DMI are sent from now on; at first that is
// version 1. They are restricted to it, and the EVC keeps out of the modes and levels that it lacks.
func (e *EVC) SetVersion(place int, v etcs.Version) { e.versions[place] = v }

// Step runs one cycle at a time that never goes back. It allocates only to report an event.
func (e *EVC) Step(now time.Duration, in Inputs) Outputs {
	e.now = now
	if e.generator != nil {
		return e.stepRecording(in)
	}
	e.move()
	e.takeAnswers(in)
	e.watchDMIs()
	e.leaveUnknownMode()
	e.followRadio()
	e.control()
	e.updateRequests()
	e.commandBrakes()
	e.followSigns()
	e.endTexts()
	return e.writeOrders()
}
