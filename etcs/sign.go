package etcs

// Condition is a kind of track condition (SUBSET-026 3.12.1), or a level crossing.
type Condition uint8

// The conditions. The zero value is none.
const (
	LowerPantograph Condition = iota + 1
	NeutralSection
	CloseAirIntake
	NoMagneticBrake
	NoEddyCurrentBrake
	NoRegenerativeBrake
	NoTraction // this and the next five are changes of the traction system
	Traction25kV
	Traction15kV
	Traction3kV
	Traction1500V
	Traction750V
	NonStopping
	RadioHole
	SoundHorn
	LevelCrossing // one that is not protected
)

// Stage says how far the train has got with a condition.
type Stage uint8

// The stages.
const (
	Ahead  Stage = iota // it is announced
	Inside              // the front has reached it
	Behind              // it has ended: raise the pantograph, close the main switch, open the intake
)

// Sign is the symbol of a condition. The zero value is none.
type Sign struct {
	Condition Condition
	Stage     Stage
	Manual    bool // the driver must act, so the symbol is yellow
}

// symbols gives the numbers of the TC and PL symbols, by stage: the grey one, then the yellow one.
var symbols = [...]struct{ tc, pl [3][2]uint8 }{
	LowerPantograph:     {[3][2]uint8{{2, 3}, {1}, {4, 5}}, [3][2]uint8{{1, 2}, {}, {3, 4}}},
	NeutralSection:      {[3][2]uint8{{6, 7}, {6}, {8, 9}}, [3][2]uint8{{5, 6}, {}, {7, 8}}},
	CloseAirIntake:      {[3][2]uint8{{19, 21}, {19}, {20, 22}}, [3][2]uint8{{17, 19}, {}, {18, 20}}},
	NoMagneticBrake:     {[3][2]uint8{{13, 14}, {13}}, [3][2]uint8{{11, 12}}},
	NoEddyCurrentBrake:  {[3][2]uint8{{15, 16}, {15}}, [3][2]uint8{{13, 14}}},
	NoRegenerativeBrake: {[3][2]uint8{{17, 18}, {17}}, [3][2]uint8{{15, 16}}},
	NoTraction:          {[3][2]uint8{{23, 24}, {23}}, [3][2]uint8{{25, 26}}},
	Traction25kV:        {[3][2]uint8{{25, 26}, {25}}, [3][2]uint8{{27, 28}}},
	Traction15kV:        {[3][2]uint8{{27, 28}, {27}}, [3][2]uint8{{29, 30}}},
	Traction3kV:         {[3][2]uint8{{29, 30}, {29}}, [3][2]uint8{{31, 32}}},
	Traction1500V:       {[3][2]uint8{{31, 32}, {31}}, [3][2]uint8{{33, 34}}},
	Traction750V:        {[3][2]uint8{{33, 34}, {33}}, [3][2]uint8{{35, 36}}},
	NonStopping:         {[3][2]uint8{{0, 11}, {10}}, [3][2]uint8{{0, 9}}},
	RadioHole:           {[3][2]uint8{{}, {12}}, [3][2]uint8{{}, {10}}},
	SoundHorn:           {[3][2]uint8{{0, 35}, {0, 35}}, [3][2]uint8{{0, 24}}},
}

func (s Sign) inTable() bool { return int(s.Condition) < len(symbols) && s.Stage <= Behind }

// TC gives the number of the sign's symbol in B3 to B5, as 7 for TC07. It is zero if there is none,
// and for a level crossing, whose symbol is LX01.
func (s Sign) TC() int {
	if !s.inTable() {
		return 0
	}
	return int(symbols[s.Condition].tc[s.Stage][flag(s.Manual)])
}

// PL gives the number of the sign's symbol in the planning area, or zero if it has none.
func (s Sign) PL() int {
	if !s.inTable() {
		return 0
	}
	return int(symbols[s.Condition].pl[s.Stage][flag(s.Manual)])
}

// Valid reports whether the sign can stand in B3 to B5. A level crossing is Ahead and not Manual.
func (s Sign) Valid() bool { return s.TC() != 0 || s == Sign{Condition: LevelCrossing} }
