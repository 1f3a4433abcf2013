package livecampaign

import (
	"testing"
	"time"
)

func TestJudgingBeginsWithTheFirstFailurePictureOrSpeed(t *testing.T) {
	const altScreen, border = "\x1b[?1049h", "\x1b[1;1H\x1b[38;2;191;0;2m█\x1b[m"
	for name, c := range map[string]struct {
		output string
		judged bool
	}{
		"an empty screen":               {altScreen, false},
		"a part of the failure picture": {altScreen + "\x1b[9;9H" + failureWords, false},
		"the failure picture":           {altScreen + border + "\x1b[9;9H" + failureWords, true},
		"a speed, and nothing before":   {altScreen + "\x1b[11;21H\x1b[48;2;195;195;195m58", true},
		"a speed in 256 colours":        {altScreen + "\x1b[11;21H\x1b[48;5;251m58", true},
	} {
		began := time.Unix(0, 0)
		grid, _ := newTerminal(40, []burst{{began, []byte(c.output)}}).at(began.Add(time.Second))
		if (grid != nil) != c.judged {
			t.Errorf("%s: judged is %t", name, grid != nil)
		}
	}
}
