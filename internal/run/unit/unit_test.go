package unit

import (
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// Verifies: SR-14, SR-32.
func TestSettingsThatDefeatEachOtherAreRefused(t *testing.T) {
	if err := DefaultConfig().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*Config){
		"the EVC brakes after 3s":     func(c *Config) { c.DMI.Rules.RestartTimeMax = 2600 * time.Millisecond },
		"shorten the watchdog's":      func(c *Config) { c.DMI.Watchdog = 2200 * time.Millisecond },
		"cannot keep to":              func(c *Config) { c.Link.MaxAge = 300 * time.Millisecond },
		"the EVC's cycle":             func(c *Config) { c.EVCCycle = 0 },
		"two DMIs could be in charge": func(c *Config) { c.EVC.BootTime = 900 * time.Millisecond },
	} {
		config := DefaultConfig()
		spoil(&config)
		if err := config.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestMistypedNamesGetTheNearestOne(t *testing.T) {
	if set, err := ParseMechanisms("flow, march"); set != event.SetOf(event.March, event.Flow) || err != nil {
		t.Error(set, err)
	}
	if _, err := ParseMechanisms("all,read-back"); err == nil || !strings.Contains(err.Error(), "readback") {
		t.Error(err)
	}
	if _, err := ParsePolicy("alphacount"); err == nil || !strings.Contains(err.Error(), "alpha-count") {
		t.Error(err)
	}
}
