package etcs

// Stored holds the EVC's data beyond the Mission, which the entry windows propose and the window
// Data view lists. A zero value means "not known". In an order of version 1, all are zero.
type Stored struct {
	Details TrainDetails // zero or valid; in use together with Mission.Train
	// Levels are those that the driver may enter. If it is empty, they are levels 1 and 2.
	Levels LevelSet
	// National names the national system that is fitted. It is given if Levels has LevelNTC.
	National NationalName
	// SystemVersion is the operated one: X in the high four bits and Y in the low, as 0x30 for 3.0.
	SystemVersion uint8

	DriverSlippery bool        // what the driver last chose in the Adhesion window
	Staff          StaffLimits // valid in SR, and zero in the other modes

	NetworkType NetworkType
	Network     NetworkID    // the GSM-R network that is registered
	Networks    [3]NetworkID // those that were found, then zeros
	RBC         RBC          // zero or valid

	VBCCount uint8
	VBCs     [MaxVBCs]VBC // their set codes; zero beyond VBCCount
}

// Values are what the entries of version 2 carry. Only the field that belongs to the kind is set.
type Values struct {
	Details     TrainDetails // EnterTrainData; zero keeps those that are stored
	Yes         bool         // EnterAdhesion: slippery; EnterATOSelector: on; EnterOneRadioSystem: yes
	NetworkType NetworkType  // EnterNetworkType
	Network     NetworkID    // EnterNetworkID
	Staff       StaffLimits  // EnterStaffLimits
	VBC         VBC          // EnterSetVBC: a set code; EnterRemoveVBC: a remove code
	RBC         RBC          // EnterRBCData
}

// LevelSet is a set of levels: bit l stands for level l.
type LevelSet uint8

// Has reports whether the level is in the set.
func (s LevelSet) Has(l Level) bool { return s&(1<<l) != 0 }

// With gives the set with the level added.
func (s LevelSet) With(l Level) LevelSet { return s | 1<<l }

// NationalName is the abbreviation of a national system: one to four ASCII letters and digits, padded
// with zeros.
type NationalName [4]byte

// Valid reports whether the name is well formed.
func (n NationalName) Valid() bool { return DriverID{n[0], n[1], n[2], n[3]}.Valid() }

// String gives the name without its padding.
func (n NationalName) String() string {
	return Text{uint16(n[0]), uint16(n[1]), uint16(n[2]), uint16(n[3])}.String()
}

// StaffLimits are the speed and the distance that staff responsible allows.
type StaffLimits struct {
	Speed    Speed
	Distance Metres
}

// MaxStaffDistance is the longest distance that a driver can enter.
const MaxStaffDistance Metres = 100_000

// Valid reports whether the speed is a multiple of 5 km/h up to MaxSpeed, and neither value is zero.
func (s StaffLimits) Valid() bool {
	return s.Speed > 0 && s.Speed <= MaxSpeed && s.Speed%TrainSpeedStep == 0 &&
		s.Distance > 0 && s.Distance <= MaxStaffDistance
}

// NetworkType says which radio systems the train uses.
type NetworkType uint8

// The types.
const (
	FRMCS NetworkType = iota + 1
	FRMCSAndGSMR
	GSMR
)

// NetworkID identifies a GSM-R network by up to six digits.
type NetworkID uint32

// Valid reports whether the identifier has one to six digits and is not zero.
func (n NetworkID) Valid() bool { return n >= 1 && n <= 999_999 }

// RBC is how a radio block centre is reached.
type RBC struct {
	ID    uint32   // the country in ten bits above fourteen for the centre; at most MaxRBCID
	Phone [16]byte // ASCII digits, padded with zeros; may be empty
}

// MaxRBCID is the highest identifier of an RBC.
const MaxRBCID = 1<<24 - 2

// Valid reports whether the identifier is in range, and the number well formed.
func (r RBC) Valid() bool {
	ended := false
	for _, c := range r.Phone {
		if c != 0 && (ended || c < '0' || c > '9') {
			return false
		}
		ended = c == 0
	}
	return r.ID <= MaxRBCID
}

// VBC is the code of a virtual balise cover. From the low end, a set code has six bits for the marker,
// ten for the country and eight for the days of validity; a remove code has the country, then the marker.
type VBC uint32

// The limits of virtual balise covers.
const (
	MaxVBCs       = 4
	MaxVBC    VBC = 1<<24 - 1
	MaxRemove VBC = 1<<16 - 1
)

// RemoveCode gives the code that removes the cover of a set code.
func (v VBC) RemoveCode() VBC { return v&63<<10 | v>>6&1023 }
