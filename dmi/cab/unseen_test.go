package cab

import (
	"testing"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/etcs"
)

func withATO() etcs.CyclicInfo {
	return etcs.CyclicInfo{
		Mode: etcs.FS, ATO: etcs.ATO{Selector: etcs.ATOOn, Status: etcs.ATOReady},
		MoreAllowed: etcs.MoreEntries(0).With(etcs.SelectEngageATO).With(etcs.SelectDisengageATO),
	}
}

// Each case changes the cab in the very cycle of a press, and then repeats the press.
//
// Verifies: SR-17.
func TestAPressActsOnlyOnWhatTheLastPictureShowed(t *testing.T) {
	for name, c := range map[string]struct {
		before string
		change func(*rig)
		key    board.Key
		want   etcs.EntryKind
	}{
		"a button is enabled": {"O", func(r *rig) {
			r.order.Info.Allowed = etcs.EntrySet(0).With(etcs.SelectOverride)
		}, 'E', etcs.SelectOverride},
		"a button is replaced": {"", func(r *rig) {
			r.order.Info.Mode, r.order.Info.ATO.Status = etcs.AD, etcs.ATOEngaged
		}, 'A', etcs.SelectDisengageATO},
		"a window opens": {"", func(r *rig) {
			r.order.Info.Mode, r.order.Info.Allowed = etcs.SB, etcs.EntrySet(0).With(etcs.SelectStart)
		}, 'S', etcs.SelectStart},
		"the cab shrinks": {"", func(r *rig) { r.layout.Compact = true }, board.Touch(45, 16), etcs.SelectEngageATO},
	} {
		r := newRig(Layout{}, withATO())
		r.typeIn(c.before)
		c.change(r)
		r.press(c.key)
		first := r.entry().Kind
		r.press(c.key)
		if first != etcs.NoEntry || r.entry().Kind != c.want {
			t.Errorf("%s: the first press gives %q, and the second %q", name, first, r.entry().Kind)
		}
	}
}

// Verifies: SR-17.
func TestAFingerDoesNotActOnAButtonThatWasReplacedUnderIt(t *testing.T) {
	r := newRig(Layout{}, withATO())
	r.press(board.Finger(45, 22))
	r.order.Info.Mode, r.order.Info.ATO.Status = etcs.AD, etcs.ATOEngaged
	r.step(board.NoKey)
	r.press(board.Lift(45, 22))
	if kind := r.entry().Kind; kind != etcs.NoEntry {
		t.Errorf("the finger came down to engage the ATO, and the cab sends %q", kind)
	}
}
