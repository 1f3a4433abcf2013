package scenario

import (
	"strings"
	"testing"

	"github.com/cabwatch/cabwatch/internal/run/bench"
)

func TestASetStepReadsTheSameHoweverItIsWrittenAndIsSavedSo(t *testing.T) {
	want := bench.Set{Assignments: "restart.alpha_threshold=5\nrestart.delay=\"1s\""}
	for _, step := range []string{
		`set = { "restart.alpha_threshold" = 5, "restart.delay" = "1s" }`,
		`set = { restart.delay = "1s", restart.alpha_threshold = 5 }`,
		"[step.set]\nalpha_threshold = 5\ndelay = '1s'",
	} {
		s, err := Parse("x.toml", "[[step]]\nat = '1s'\n"+step)
		if err != nil || len(s.Cues) != 1 || s.Cues[0].Command != want {
			t.Fatalf("%s gives %+v, %v", step, s.Cues, err)
		}
		if again, err := Parse("x.toml", s.TOML(".")); err != nil || again.Cues[0] != s.Cues[0] {
			t.Errorf("it is saved as\n%s\n%v", s.TOML("."), err)
		}
	}
}

func TestASetStepIsCheckedLikeASettingAndWithTheStepsBeforeIt(t *testing.T) {
	const earlier = "\n[[step]]\nat = '1s'\nset = { alpha_decay = 0.95 }"
	for step, want := range map[string]string{
		`set = { alpha_threshold = 0 }`:           "line 3: step[1].set: restart.alpha_threshold: the alpha-count threshold is 0; set it between 1 and 1000",
		`set = { alpha_threshold = 5 }` + earlier: "never lifts alpha above",
		`set = { alpha_treshold = 5 }`:            `"restart.alpha_threshold"`,
		`set = { "dmi.cycle" = "50ms" }`:          "only the settings of [restart] can",
		`set = { policy = "nevr" }`:               `"never"`,
		`set = { count_restarts = [1] }`:          "count_restarts",
		`set = 5`:                                 "in braces",
	} {
		if _, err := Parse("x.toml", "[[step]]\nat = '2s'\n"+step); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", step, err, want)
		}
	}
}
