package etcs

// The capacity of a Planning. Where the authority holds more, the nearest are sent.
const (
	MaxSpeedChanges = 10
	MaxGradients    = 20
)

// Planning is the track ahead, up to the end of authority. Distances count from the train's front.
// Array elements beyond their count are zero.
type Planning struct {
	Ceiling   Speed  // the most restrictive speed at the train
	Authority Metres // to the end of authority, which is a target of speed zero

	// Indication is the distance, at most Authority, to where target speed monitoring will begin at
	// the present speed, and IndicationTarget is that of the target concerned: the Distance of a
	// speed change, or Authority. Both are zero if there is no such point, as always outside CSM.
	Indication       Metres
	IndicationTarget Metres

	SpeedChangeCount uint8
	GradientCount    uint8
	SpeedChanges     [MaxSpeedChanges]SpeedChange // Distance never falls, and is at most Authority
	Gradients        [MaxGradients]Gradient       // End never falls, and is at most Authority
}

// SpeedChange is a step of the most restrictive speed profile.
type SpeedChange struct {
	Distance Metres
	Speed    Speed // from there on; above zero
}

// Gradient is a section that begins where the one before it ends, or at the train.
type Gradient struct {
	End   Metres
	Slope Permille
}
