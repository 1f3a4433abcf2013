package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// Window names a window.
type Window uint8

// The specification's windows: five menus, two views, sixteen for entries and three that validate.
const (
	None Window = iota
	Main
	Override
	Special
	Settings
	RadioData

	DataView
	SystemVersion

	Level
	DriverID
	RunningNumber
	TrainData
	Adhesion
	StaffLimits
	Language
	Volume
	Brightness
	SetVBC
	RemoveVBC
	ATOSelector
	RBCData
	NetworkType
	NetworkID
	OneRadioSystem

	Validation
	SetVBCValidation
	RemoveVBCValidation

	// Confirmation stands in for holding a button, which a key that reports no release cannot do.
	Confirmation
)

var windows = [...]struct {
	title  words.Phrase
	parent Window
	makes  etcs.EntryKind // what the EVC must allow; none for a menu, a view and the DMI's own settings
	first  field
	count  uint8
	check  Window // the validation that follows
}{
	Main:      {title: words.Main},
	Override:  {title: words.Override},
	Special:   {title: words.Special},
	Settings:  {title: words.Settings},
	RadioData: {title: words.RadioData, parent: Main, makes: etcs.EnterNetworkType},

	DataView:      {title: words.DataView},
	SystemVersion: {title: words.SystemVersion, parent: Settings},

	Level:          {title: words.Level, parent: Main, makes: etcs.EnterLevel},
	DriverID:       {words.DriverID, Main, etcs.EnterDriverID, driverField, 1, None},
	RunningNumber:  {words.TrainRunningNumber, Main, etcs.EnterRunningNumber, numberField, 1, None},
	TrainData:      {words.TrainData, Main, etcs.EnterTrainData, lengthField, fieldsMax, Validation},
	Adhesion:       {words.Adhesion, Special, etcs.EnterAdhesion, adhesionField, 1, None},
	StaffLimits:    {words.StaffLimits, Special, etcs.EnterStaffLimits, staffSpeedField, 2, None},
	Language:       {words.Language, Settings, etcs.NoEntry, languageField, 1, None},
	Volume:         {words.Volume, Settings, etcs.NoEntry, volumeField, 1, None},
	Brightness:     {words.Brightness, Settings, etcs.NoEntry, brightnessField, 1, None},
	SetVBC:         {words.SetVBC, Settings, etcs.EnterSetVBC, setField, 1, SetVBCValidation},
	RemoveVBC:      {words.RemoveVBC, Settings, etcs.EnterRemoveVBC, removeField, 1, RemoveVBCValidation},
	ATOSelector:    {words.ATOSelector, Settings, etcs.EnterATOSelector, selectorField, 1, None},
	RBCData:        {words.RBCData, RadioData, etcs.EnterRBCData, rbcField, 2, None},
	NetworkType:    {words.RadioNetworkType, RadioData, etcs.EnterNetworkType, networkTypeField, 1, None},
	NetworkID:      {words.NetworkID, RadioData, etcs.EnterNetworkID, networkField, 1, None},
	OneRadioSystem: {words.OneRadioSystem, RadioData, etcs.EnterOneRadioSystem, oneRadioField, 1, None},

	Validation:          {title: words.ValidateTrainData, parent: TrainData, makes: etcs.EnterTrainData},
	SetVBCValidation:    {title: words.ValidateSetVBC, parent: SetVBC, makes: etcs.EnterSetVBC},
	RemoveVBCValidation: {title: words.ValidateRemoveVBC, parent: RemoveVBC, makes: etcs.EnterRemoveVBC},

	Confirmation: {},
}

func (w Window) takesEntry() bool { return w >= Level }
func (w Window) hasFields() bool  { return w > Level && w < Validation }
func (w Window) confirms() bool   { return w >= Validation }

// Types reports whether a window takes letters or digits.
func (w Window) Types() bool { return w.takesEntry() && !w.confirms() }

// menu is where the window leads back to once its work is done or given up.
func (s *State) menu() Window {
	switch parent := windows[s.Window].parent; {
	case s.Window == Confirmation:
		return items[s.item].menu
	case s.Window.confirms():
		return windows[parent].parent
	default:
		return parent
	}
}

// makes is the entry that the open window is there for.
func (s *State) makes() etcs.EntryKind {
	if s.Window == Confirmation {
		return items[s.item].kind
	}
	return windows[s.Window].makes
}

// ConstantTables gives a pointer to each table of the dialogue.
func ConstantTables() []any { return []any{&items, &firstItems, &fields, &windows} }
