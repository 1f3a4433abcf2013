package scenario

import (
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/evc"
)

// What a scenario can expect of the train, as the log spells it.

var trainLevels = []string{etcs.Level0.Name(), etcs.Level1.Name(), etcs.Level2.Name(), etcs.LevelNTC.Name()}

func trainModes() (names []string) {
	for mode := etcs.SB; mode <= etcs.NL; mode++ {
		names = append(names, mode.String())
	}
	return names
}

func featureNames() (names []string) {
	for _, kind := range evc.FeatureKinds() {
		if kind <= evc.LevelCrossing {
			names = append(names, kind.String())
		}
	}
	return names
}
