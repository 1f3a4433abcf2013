package dialogue

import (
	"github.com/cabwatch/cabwatch/dmi/cab/internal/words"
	"github.com/cabwatch/cabwatch/etcs"
)

// field names an input field. Those of one window follow each other.
type field uint8

const (
	lengthField field = iota
	brakesField
	speedField
	categoryField
	axleLoadField
	airtightField
	gaugeField
	driverField
	numberField
	adhesionField
	staffSpeedField
	staffDistanceField
	languageField
	volumeField
	brightnessField
	setField
	removeField
	selectorField
	rbcField
	phoneField
	networkTypeField
	networkField
	oneRadioField
)

const (
	fieldsMax = 7
	// firstPage is the number of train data on their first page, which are all that version 1 knows.
	firstPage = 3
	speedStep = uint32(etcs.TrainSpeedStep / etcs.KmH)
)

// A field holds a number within a range, or the number of one of its choices, or characters.
var fields = [...]struct {
	label             words.Phrase
	least, most, step uint32
	usual             uint32 // the end of the operational range, if there is one
	choices           []words.Phrase
	characters        words.Phrase // says which
}{
	lengthField: {
		label: words.Length, least: uint32(etcs.MinTrainLength), most: uint32(etcs.MaxTrainLength), usual: 1500,
	},
	brakesField: {label: words.Brakes, least: uint32(etcs.MinBrakes), most: uint32(etcs.MaxBrakes)},
	speedField: {
		label: words.MaxSpeed, least: speedStep, most: uint32(etcs.MaxTrainSpeed / etcs.KmH), step: speedStep,
	},
	categoryField: {label: words.Category, choices: words.Categories},
	axleLoadField: {label: words.AxleLoad, choices: words.AxleLoads},
	airtightField: {label: words.Airtight, choices: words.NoYes},
	gaugeField:    {label: words.Gauge, choices: words.Gauges},
	driverField:   {label: words.DriverID, characters: words.Characters},
	numberField:   {label: words.RunningNumber, least: 1, most: 99_999_999},
	adhesionField: {label: words.Adhesion, choices: words.Adhesions},
	staffSpeedField: {
		label: words.SRSpeed, least: speedStep, most: uint32(etcs.MaxSpeed / etcs.KmH), step: speedStep, usual: 100,
	},
	staffDistanceField: {label: words.SRDistance, least: 1, most: uint32(etcs.MaxStaffDistance)},
	languageField:      {label: words.Language, choices: words.LanguageNames},
	volumeField:        {label: words.Volume, choices: words.Volumes},
	brightnessField:    {label: words.Brightness, choices: words.Brightnesses},
	setField:           {label: words.VBCCode, most: uint32(etcs.MaxVBC)},
	removeField:        {label: words.VBCCode, most: uint32(etcs.MaxRemove)},
	selectorField:      {label: words.ATOSelector, choices: words.Selectors},
	rbcField:           {label: words.RBCID, most: etcs.MaxRBCID},
	phoneField:         {label: words.Phone, characters: words.Digits},
	networkTypeField:   {label: words.NetworkType, choices: words.NetworkTypes},
	networkField:       {label: words.Network}, // Its choices are the networks that were found.
	oneRadioField:      {label: words.OneRadio, choices: words.NoYes},
}

func (f field) chosen() bool { return fields[f].choices != nil || f == networkField }

const no, yes = 1, 2

func noOrYes(b bool) uint32 {
	if b {
		return yes
	}
	return no
}

type values = [fieldsMax]uint32

// trainValues gives the train data in the order of their fields, and how many of them the EVC knows.
func trainValues(info *etcs.CyclicInfo) (values, uint8) {
	t, d := info.Mission.Train, info.Stored.Details
	v := values{
		uint32(t.Length), uint32(t.Brakes), uint32(t.MaxSpeed / etcs.KmH),
		uint32(d.Category), uint32(d.AxleLoad), noOrYes(d.Airtight), uint32(d.Gauge),
	}
	if !d.Valid() {
		return v, firstPage
	}
	return v, fieldsMax
}

// propose fills a window's fields with what is stored.
func (f *form) propose(window Window, info *etcs.CyclicInfo) {
	f.first, f.count = windows[window].first, windows[window].count
	switch stored := &info.Stored; window {
	case DriverID:
		f.characters = info.Mission.Driver
	case TrainData:
		f.values, f.count = trainValues(info)
	case StaffLimits:
		f.values = values{uint32(stored.Staff.Speed / etcs.KmH), uint32(stored.Staff.Distance)}
	case RBCData:
		f.values[0] = stored.RBC.ID
		if stored.NetworkType == etcs.FRMCS {
			f.count = 1
		} else {
			f.characters = stored.RBC.Phone
		}
	default:
		f.values[0] = storedValue(window, info)
	}
	f.focus(0)
}

func storedValue(window Window, info *etcs.CyclicInfo) uint32 {
	switch window {
	case RunningNumber:
		return uint32(info.Mission.RunningNumber)
	case Adhesion:
		return noOrYes(info.Stored.DriverSlippery)
	case ATOSelector:
		return uint32(info.ATO.Selector)
	case NetworkType:
		return uint32(info.Stored.NetworkType)
	case NetworkID:
		return uint32(info.Stored.Network)
	default:
		return 0
	}
}

// entry turns the accepted values into what the EVC gets.
func (f *form) entry(kind etcs.EntryKind) etcs.DriverEntry {
	e, v := etcs.DriverEntry{Kind: kind}, &f.values
	switch kind {
	case etcs.EnterDriverID:
		e.Driver = f.characters
	case etcs.EnterRunningNumber:
		e.RunningNumber = etcs.RunningNumber(v[0])
	case etcs.EnterTrainData:
		e.Train, e.Values.Details = f.train()
	case etcs.EnterStaffLimits:
		e.Values.Staff = etcs.StaffLimits{Speed: etcs.Speed(v[0]) * etcs.KmH, Distance: etcs.Metres(v[1])}
	case etcs.EnterSetVBC, etcs.EnterRemoveVBC:
		e.Values.VBC = etcs.VBC(v[0])
	case etcs.EnterRBCData:
		e.Values.RBC = etcs.RBC{ID: v[0], Phone: f.characters}
	case etcs.EnterNetworkType:
		e.Values.NetworkType = etcs.NetworkType(v[0])
	case etcs.EnterNetworkID:
		e.Values.Network = etcs.NetworkID(v[0])
	default:
		e.Values.Yes = v[0] == yes
	}
	return e
}

func (f *form) train() (train etcs.TrainData, details etcs.TrainDetails) {
	v := &f.values
	if f.count == fieldsMax {
		details = etcs.TrainDetails{
			Category: etcs.Category(v[categoryField]), AxleLoad: etcs.AxleLoad(v[axleLoadField]),
			Airtight: v[airtightField] == yes, Gauge: etcs.Gauge(v[gaugeField]),
		}
	}
	return etcs.TrainData{
		Length: etcs.Metres(v[lengthField]), Brakes: etcs.Percent(v[brakesField]),
		MaxSpeed: etcs.Speed(v[speedField]) * etcs.KmH,
	}, details
}

// The cross-checks of the train data. The specification leaves their rules to the maker.
const (
	firstFreight = 11  // FP 1
	highSpeed    = 160 // km/h
	strongBrakes = 100 // per cent
)

// crossCheck finds train data that do not go together.
func (f *form) crossCheck() checkResult {
	switch v := &f.values; {
	case f.first != lengthField || !f.changed || v[speedField] <= highSpeed:
		return sound
	case v[categoryField] >= firstFreight:
		return conflict
	case v[brakesField] < strongBrakes:
		return doubtful
	default:
		return sound
	}
}
