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
		"four cycles": func(c *Config) { c.DMI.Rules.RestartDuration = 300 * time.Millisecond },
		"make it at least 8.1s": func(c *Config) {
			c.DMI.Rules.RestartDuration, c.DMI.Rules.RestartTimeMax = 8*time.Second, 5*time.Second
		},
		"between 1 and 10":              func(c *Config) { c.DMI.Rules.RestartDelayFactor = 0.5 },
		"may be older when it is shown": func(c *Config) { c.Link.MaxAge = 300 * time.Millisecond },
		"the EVC's cycle":               func(c *Config) { c.EVCCycle = 0 },
		"two DMIs could be in charge":   func(c *Config) { c.EVC.BootTime = 900 * time.Millisecond },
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

func TestARecoveryThatTheEVCWillNotWaitForIsAcceptedWithAWarning(t *testing.T) {
	if warnings := DefaultConfig().Warnings(); warnings != nil {
		t.Fatal(warnings)
	}
	for want, change := range map[string]func(*Config){
		"every restart will brake the train; to ride it out, set evc.dmi_timeout above 8.4s": func(c *Config) { c.DMI.Rules.RestartDuration = 8 * time.Second },
		"a restart takes 2.9s": func(c *Config) { c.DMI.Rules.RestartDelay = 2500 * time.Millisecond },
		"a hang may brake":     func(c *Config) { c.DMI.Watchdog = 2200 * time.Millisecond },
	} {
		config := DefaultConfig()
		change(&config)
		if warnings := config.Warnings(); config.Validate() != nil || len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("want %q, got %q and the error %v", want, warnings, config.Validate())
		}
	}
}
