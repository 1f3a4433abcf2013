package demo

import (
	"slices"
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

func TestAReplayPassesForTheCampaignsRunOnlyIfItIs(t *testing.T) {
	testsize.SkipIfShort(t)
	t.Parallel()
	plan := trial.Plan{Seed: 1, Faults: "blind"}
	stored := must(plan.Trial(0).Play())
	same := stored.Digest()
	if vague := (trial.Origin{Version: "devel"}); vague.Confirms("devel", &stored) || vague.Caveat("devel", &stored) == "" {
		t.Error("any build without a version passes for any other")
	}
	stored.Landings[0].Detail += "0" // as a build with more RAM would strike
	for origin, want := range map[trial.Origin]struct {
		caveat   string
		asStored bool
	}{
		{Version: "v2", Digest: same}:            {"", true},
		{Version: "v2"}:                          {"", true},
		{Version: "v1", Digest: same}:            {"version v1 made this run", true},
		{Version: "v1"}:                          {"may differ. The dmi of version v1", false},
		{Version: "v1", Digest: stored.Digest()}: {"here the run does", false},
		{Version: "v2", Digest: stored.Digest()}: {"another build", false},
		{}:                                       {"names no version", false},
	} {
		script := must(Replay(plan, 0, origin, "v2"))
		claims := slices.ContainsFunc(script.Cues, func(cue sim.Cue) bool {
			caption, _ := cue.Command.(bench.Narrate)
			return strings.Contains(caption.Text, "campaign's outcome")
		})
		if claims != want.asStored || !strings.Contains(script.Caveat, want.caveat) || (want.caveat == "") != (script.Caveat == "") {
			t.Errorf("%+v: claims to be the stored run: %t; caveat %q", origin, claims, script.Caveat)
		}
	}
}
