package etcs

// CyclicInfo is everything that the driver is shown.
//
// These relations always hold:
//
//   - Monitoring is Unmonitored exactly in SB, TR, PT, SF, SN and NL. Status is then NoS, and
//     Permitted, Intervention, Target, TargetDistance and Release are zero.
//   - Otherwise Target <= Permitted <= Intervention, and Release <= Intervention.
//   - CSM has NoS, OvS, WaS or IntS; TSM has IndS, OvS, WaS or IntS; RSM has IndS or IntS.
//   - In CSM, Release is zero. Without Indicators.TargetInCSM so is Target, and TargetDistance except
//     in RV. NoS implies Speed <= Permitted, and OvS and WaS imply Speed >= Permitted.
//   - IndS implies Speed <= Intervention, and in RSM Speed <= Release. In TSM, a train that keeps its
//     release speed may be above Permitted.
//   - Release > 0 implies Target == 0, and RSM implies Release > 0.
//   - SH and RV have only CSM; SR and UN only CSM and TSM. AD never has IntS or a Brake.
//   - IntS implies a Brake; TR and SF imply EmergencyBrake. A Brake does not imply IntS.
//   - Planning is zero outside FS, OS, AD and SM.
//   - Mission.Level is 0 in UN, NTC in SN, 2 in SM, and 1 or 2 in FS, AD, LS, OS, SR and RV.
//
// Speed may exceed every other speed, and the range of the dial.
type CyclicInfo struct {
	Clock      Clock
	Mode       Mode
	Monitoring Monitoring
	Status     Status
	Brake      Brake
	Override   bool // passing the end of authority does not trip the train; only in SR, SH, UN and SN

	Speed        Speed // in either direction; zero only at a standstill
	Permitted    Speed
	Intervention Speed // where the service brake intervenes
	Target       Speed
	Release      Speed // zero if there is none to show

	TargetDistance Metres
	TargetNumber   uint8  // changes when another target is displayed, which calls for the sound Sinfo
	Position       Metres // of the train's front, from the start of the line

	Planning Planning
	Messages Messages
	Mission  Mission
	Allowed  EntrySet // what the driver may enter now; the other buttons are disabled

	// Version 2 adds these.
	MoreAllowed MoreEntries
	Indicators  Indicators
	ATO         ATO
	Stored      Stored
}

// Allows reports whether the driver may make an entry of any kind now.
func (c *CyclicInfo) Allows(k EntryKind) bool { return c.Allowed.Has(k) || c.MoreAllowed.Has(k) }

// Mode is a mode of the on-board equipment (SUBSET-026 chapter 4). The zero value is no mode, and
// is never a CyclicInfo's.
type Mode uint8

// The modes, by their standard abbreviations.
const (
	SB Mode = iota + 1 // stand by
	SR                 // staff responsible
	FS                 // full supervision
	OS                 // on sight
	SH                 // shunting
	TR                 // trip
	PT                 // post trip
	SF                 // system failure
	AD                 // automatic driving; this mode and those after it need version 2
	SM                 // supervised manoeuvre
	LS                 // limited supervision
	UN                 // unfitted
	SN                 // national system
	RV                 // reversing
	NL                 // non-leading
)

// String gives the mode's abbreviation.
func (m Mode) String() string {
	return nameOf(m, "", "SB", "SR", "FS", "OS", "SH", "TR", "PT", "SF", "AD", "SM", "LS", "UN", "SN", "RV", "NL")
}

// Monitoring is the type of speed and distance monitoring (SUBSET-026 3.13.10).
type Monitoring uint8

// The types of monitoring.
const (
	Unmonitored Monitoring = iota
	CSM                    // ceiling speed monitoring
	TSM                    // target speed monitoring
	RSM                    // release speed monitoring
)

// String gives the type's abbreviation.
func (m Monitoring) String() string { return nameOf(m, "none", "CSM", "TSM", "RSM") }

// Status is the supervision status. A greater value is more severe.
type Status uint8

// The statuses.
const (
	NoS  Status = iota // normal
	IndS               // indication
	OvS                // overspeed
	WaS                // warning
	IntS               // intervention
)

// String gives the status's abbreviation.
func (s Status) String() string { return nameOf(s, "NoS", "IndS", "OvS", "WaS", "IntS") }

// Brake is the strongest brake that the EVC commands.
type Brake uint8

// The brake commands.
const (
	NoBrake Brake = iota
	ServiceBrake
	EmergencyBrake
)

// String gives the brake's name.
func (b Brake) String() string { return nameOf(b, "none", "service", "emergency") }
