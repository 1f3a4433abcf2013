package judge

import (
	"testing"
	"time"
)

// The cab is in shunting, and shows its limits only where a case says so.
func TestOnlyTwoPressesThatShouldHaveShownTheLimitsCount(t *testing.T) {
	for name, c := range map[string]struct {
		firstPress func(*Judge)
		hazard     bool
	}{
		"both are ignored":        {func(*Judge) {}, true},
		"the first hides them":    {func(j *Judge) { j.grid.distance = 100 }, false},
		"a request has just come": {func(j *Judge) { j.shown.Request.ID = 1 }, false},
	} {
		hidden := reading{picture: Cab, form: &forms[0], mode: "SH", release: absent, distance: absent, permittedWord: absent}
		j, found := New(Config{Cycle: cycle}), findings{}
		for second := range 8 {
			now := time.Duration(second) * time.Second
			j.grid, j.shown = hidden, Truth{Permitted: 30}
			if second == 2 {
				c.firstPress(j)
			}
			if second == 2 || second == 4 {
				j.toggle.press(now, &j.grid, press{at: forms[0].hub}, "")
			}
			j.grid = hidden
			j.watchToggle(now, &found)
		}
		if (len(found) > 0) != c.hazard {
			t.Errorf("%s: %v", name, found)
		}
	}
}

func TestOnlyWatchedTimeCountsAgainstAFrameThatDoesNotFlash(t *testing.T) {
	j, found := New(Config{Cycle: cycle}), findings{}
	j.grid = reading{picture: Cab, form: &forms[0], request: shownRequest{kind: AboutText, framed: true}}
	j.shown.Request.ID = 1
	j.watchRequest(cycle, &found)
	j.grid.request.framed = false
	const resumed = 3 * time.Second
	now := resumed
	for ; len(found) == 0 && now < 2*resumed; now += cycle {
		j.watchRequest(now, &found)
	}
	if dark := now - resumed; dark != flashWithin+cycle {
		t.Errorf("the judge objected after %s without a frame", dark)
	}
}
