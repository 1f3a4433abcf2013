package evc

import (
	"cmp"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
)

const (
	// How long before a condition, at the line's speed, it is announced.
	conditionSeconds = 10
	hornSeconds      = 4
	// lingerTime is how long the end of some conditions is shown after the rear has passed (A.3.1).
	lingerTime = 5 * time.Second
	// signReach is how far ahead a sign can be due, in metres: a non-stopping area at the highest speed.
	signReach = 10_000
)

// place is one of B3 to B5, with the feature whose sign stands there.
type place struct {
	feature Feature
	sign    etcs.Sign
	until   time.Duration // the sign lingers until then
}

func (k FeatureKind) hasEndSign() bool { return k <= CloseAirIntake }
func (k FeatureKind) isTraction() bool { return k >= NoTraction && k <= Traction750V }

// phase is a stretch of the front's way over which a feature has one sign.
type phase struct {
	from, to float64
	sign     etcs.Sign
}

// phases gives a feature's signs in their order (SUBSET-026 5.18). Those that it lacks are empty.
func (e *EVC) phases(f *Feature) (p [3]phase) {
	if f.Kind > LevelCrossing {
		return p
	}
	from, to, length := float64(f.From), float64(f.To), e.consist.vehicle.Length
	announced, inside, gone := from-conditionSeconds*e.lineSpeedAt(from), to+length, to+length
	manual := [3]bool{f.Manual, false, f.Manual}
	switch k := f.Kind; {
	case k == LowerPantograph || k == NeutralSection:
		inside = to
	case k.isTraction():
		inside, gone = from+length, from+length
	case k == RadioHole:
		announced, inside, gone = from, to, to
	case k == SoundHorn:
		announced, inside, gone, manual = from-hornSeconds*e.lineSpeedAt(from), to, to, [3]bool{true, true}
	case k == NonStopping: // only while the service brake would leave some of the train in it
		stop := e.stoppingDistance()
		announced, inside, gone, manual = from-stop, inside-stop, inside-stop, [3]bool{true}
		from = min(from, inside)
	case k == LevelCrossing:
		announced -= conditionSeconds * e.lineSpeedAt(announced)
		from, inside, gone, manual = to+positionError, 0, 0, [3]bool{}
	}
	edges := [...]float64{announced, from, inside, gone}
	for i := range p {
		p[i] = phase{edges[i], edges[i+1], etcs.Sign{Condition: etcs.Condition(f.Kind), Stage: etcs.Stage(i), Manual: manual[i]}}
	}
	return p
}

// stoppingDistance is how far the train runs if the full service brake is applied now.
func (e *EVC) stoppingDistance() float64 {
	v, speed := &e.consist.vehicle, e.train.Speed
	rate := max(v.Service.WeakestUpTo(speed)+gradientRate(e.train.Gradient), leastReserve)
	return speed*v.Delays.Service + speed*speed/(2*rate)
}

// signOf gives a feature's sign now, and the one that is to linger after it, if any.
func (e *EVC) signOf(f *Feature) (now, last etcs.Sign) {
	phases := e.phases(f)
	for _, p := range phases {
		if e.train.Front >= p.from && e.train.Front < p.to {
			now = p.sign
		}
	}
	if f.Kind.hasEndSign() {
		return now, phases[etcs.Behind].sign
	} else if f.Kind.isTraction() {
		return now, phases[etcs.Inside].sign
	}
	return now, etcs.Sign{}
}

// followSigns keeps each sign in its place while it lasts, and gives a free place to the nearest that waits.
func (e *EVC) followSigns() {
	if !e.authorised() && !e.in(etcs.NL, etcs.TR, etcs.PT) {
		e.places = [3]place{}
		return
	}
	for i := range e.places {
		if p := &e.places[i]; p.sign.Condition != 0 {
			e.renew(p)
		}
	}
	near := e.line.around(e.train.Front-e.consist.vehicle.Length-positionError, e.train.Front+signReach)
	for i := range near {
		free := slices.IndexFunc(e.places[:], func(p place) bool { return p.sign.Condition == 0 })
		if free < 0 {
			return
		}
		f := &near[i]
		if sign, _ := e.signOf(f); sign.Condition != 0 && !slices.ContainsFunc(e.places[:], func(p place) bool { return p.feature == *f }) {
			e.places[free] = place{*f, sign, e.now + lingerTime}
			e.events.Emit(e.now, signShown(f))
		}
	}
}

func (e *EVC) renew(p *place) {
	switch sign, last := e.signOf(&p.feature); {
	case sign.Condition != 0:
		p.sign, p.until = sign, e.now+lingerTime
	case last.Condition != 0 && e.now < p.until && e.train.Front > float64(p.feature.From):
		p.sign = last
	default:
		*p = place{}
	}
}

// planSigns shows where each sign within the authority will first appear.
func (e *EVC) planSigns(p *etcs.Planning) {
	signs, front, end := e.scratch.signs[:0], e.train.Front, e.track.authority.End
	near := e.line.around(front-e.consist.vehicle.Length, end)
	for i := range near {
		for _, phase := range e.phases(&near[i]) {
			// The phase after an air intake is empty, as its sign only lingers.
			if phase.sign.PL() != 0 && phase.from > front && phase.from <= end && phase.from <= phase.to {
				signs = append(signs, etcs.PlannedSign{Distance: e.ahead(phase.from), Sign: phase.sign})
			}
		}
	}
	slices.SortStableFunc(signs, func(a, b etcs.PlannedSign) int { return cmp.Compare(a.Distance, b.Distance) })
	e.scratch.signs = signs
	p.SetSigns(signs)
}

// tunnel gives the nearest stopping area in which the service brake can still stop the train (5.18.8).
func (e *EVC) tunnel() (etcs.Tunnel, etcs.Metres) {
	if !e.authorised() {
		return etcs.NoTunnel, 0
	}
	front := e.train.Front
	switch area := e.line.find(TunnelStoppingArea, front+e.stoppingDistance(), min(e.track.authority.End, front+signReach)); {
	case area == nil:
		return etcs.NoTunnel, 0
	case front >= float64(area.From):
		return etcs.TunnelInside, 0
	default:
		return etcs.TunnelAhead, wireMetres(float64(area.From) - front)
	}
}
