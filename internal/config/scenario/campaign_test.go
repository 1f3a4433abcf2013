package scenario

import (
	"reflect"
	"testing"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func TestAPlansFlagsCarryEverySettingThatACampaignTakes(t *testing.T) {
	settings, err := config.ReadSettings("../testdata/every-setting.toml", config.DefaultSettings())
	if err != nil {
		t.Fatal(err)
	}
	plan := trial.Plan{Seed: 7, Faults: "hang,panic", Double: true, Without: event.SetOf(event.Flow, event.March)}
	ignored, err := Equip(settings, &plan)
	if err != nil || len(ignored) == 0 {
		t.Fatal(ignored, err)
	}
	parsed, err := ParsePlan(plan.Flags())
	if err != nil || !reflect.DeepEqual(parsed, plan) {
		t.Fatalf("%v:\n%s\n%s", err, plan.Flags(), parsed.Flags())
	}
	got := SettingsOf(parsed).Spell()
	for i, want := range settings.Spell() {
		if InCampaign(want) && got[i] != want {
			t.Errorf("%+v, want %+v", got[i], want)
		}
	}
}
