package braking

import "math"

// The fixed times of A.3.1, in seconds.
const (
	warningTime = 2.0
	driverTime  = 4.0
)

// Delays are the times that a train takes to respond, in seconds.
type Delays struct {
	Emergency float64 // T_be
	Service   float64 // T_bs
	CutOff    float64 // T_traction_cut_off
	// CutOffAtWarning says that the EVC can cut the traction by itself, and does so at the warning limit.
	CutOffAtWarning bool
}

// Motion is what the EVC knows of the train's movement.
type Motion struct {
	Speed        float64 // V_est
	Acceleration float64 // A_est
	UnderReading float64 // V_delta0
}

// Limits are the positions of the supervision limits for one target at one speed (3.13.9.3).
type Limits struct{ Indication, Permitted, Warning, Service, Emergency float64 }

// Less gives the limits as distances ahead of a position; those that are passed are negative.
func (l Limits) Less(at float64) Limits {
	return Limits{l.Indication - at, l.Permitted - at, l.Warning - at, l.Service - at, l.Emergency - at}
}

// Earliest gives the earlier of each pair of limits.
func (l Limits) Earliest(o Limits) Limits {
	return Limits{
		min(l.Indication, o.Indication), min(l.Permitted, o.Permitted), min(l.Warning, o.Warning),
		min(l.Service, o.Service), min(l.Emergency, o.Emergency),
	}
}

// buildUp gives V_bec and D_bec: the speed reached and the distance run before the emergency brake acts.
func (d Delays) buildUp(m Motion, target float64) (speed, distance float64) {
	traction := d.CutOff
	if d.CutOffAtWarning {
		traction = max(d.CutOff-(warningTime+d.Service), 0)
	}
	remaining := max(d.Emergency-traction, 0)
	start := m.Speed + m.UnderReading
	pulled := max(m.Acceleration, 0) * traction
	rolled := min(max(m.Acceleration, 0), 0.4) * remaining
	cutOff := max(start+pulled, target)
	return cutOff + rolled, max(start+pulled/2, target)*traction + (cutOff+rolled/2)*remaining
}

// OfEBD returns the limits that protect an emergency brake deceleration curve (EBD). The permitted limit
// is never beyond the target.
func (d Delays) OfEBD(ebd Curve, m Motion, target float64) Limits {
	speed, distance := d.buildUp(m, ebd.footSpeed)
	emergency := ebd.Position(speed) - distance
	return d.before(emergency, emergency-m.Speed*d.Service, target, m.Speed)
}

// OfSBD returns the limits that protect a service brake deceleration curve (SBD). It has no emergency
// limit.
func (d Delays) OfSBD(sbd Curve, speed float64) Limits {
	return d.before(math.Inf(1), sbd.Position(speed)-speed*d.Service, sbd.foot, speed)
}

func (d Delays) before(emergency, service, target, speed float64) Limits {
	permitted := min(service-speed*driverTime, target)
	indicationTime := max(0.8*d.Service, 5) + driverTime
	return Limits{permitted - speed*indicationTime, permitted, service - speed*warningTime, service, emergency}
}

// SpeedsOfEBD gives the permitted speed and that of service brake intervention at a position.
func (d Delays) SpeedsOfEBD(ebd Curve, m Motion, at float64) (permitted, intervention float64) {
	speed, distance := d.buildUp(m, 0)
	at += distance + m.Speed*d.Service
	gained, target := speed-m.Speed, ebd.footSpeed
	return max(ebd.Speed(at+m.Speed*driverTime)-gained, target), max(ebd.Speed(at)-gained, target+ServiceMargin(target))
}

// SpeedsOfSBD is SpeedsOfEBD for a service brake deceleration curve.
func (d Delays) SpeedsOfSBD(sbd Curve, speed, at float64) (permitted, intervention float64) {
	at += speed * d.Service
	return sbd.Speed(at + speed*driverTime), sbd.Speed(at)
}

// ReleaseSpeed gives the highest speed at which a train may be tripped at a position and still stay
// under the EBD (3.13.9.4.8), or zero if there is none. The motion function describes the train at
// each speed that is tried.
func (d Delays) ReleaseSpeed(ebd Curve, trip float64, motion func(speed float64) Motion) float64 {
	d.CutOffAtWarning = false // No warning comes before a trip.
	safe, unsafe := 0.0, ebd.Speed(trip)
	for unsafe-safe > 0.01*KmH {
		if speed := (safe + unsafe) / 2; d.OfEBD(ebd, motion(speed), ebd.foot).Emergency >= trip {
			safe = speed
		} else {
			unsafe = speed
		}
	}
	return safe
}
