// Package policy weighs the restart policies' two kinds of mistake against each other: keeping a
// failing unit in service, and retiring a healthy one. To retire a unit is to put it into the mode Safe.
package policy

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// The keys of the two mistakes, of what they cost, and of the list that holds them for each policy.
const (
	meanKey       = "mean_s_to_safe"
	riskKey       = "p_retire_sound"
	undetectedKey = "mean_undetected"
	brakesKey     = "brakes_per_1000_missions"
	policiesKey   = "policies"
)

// Study describes the study.
func Study() study.Study {
	logs := logCache{}
	return study.Study{
		Name:    "policy",
		Summary: "how long a failing unit stays in service, and how often a healthy one is retired",
		Help: `A restart policy can make two mistakes. It can keep a failing unit, which errs every --gap, or it
can retire a healthy one, which meets only transient errors at --transient-rate. This study solves
both for each policy, and checks the figures by running the DMI's own policy code. Times count
in service, which is the time in the mode Normal.

--retire-rate, --within and --confidence state a requirement. The first lines then say whether it
can be met, and by which settings. --worst-case finds the densest errors that a policy bears for
ever. --log says what each policy would have done with the errors of a real unit.`,
		Example: `  assess study policy --transient-rate 1/200h --retire-rate 1/10y --gap 20s --within 2min
  assess study policy --retire-rate 1/10y --burst-share 5% --burst-errors 4 --toml > restart.toml
  assess study policy --restart-duration 8s --coverage 99% --svg costs.svg
  assess study policy count --worst-case --scenario worst.toml
  assess study policy --log field.csv
  assess study policy alpha-count --alpha-threshold 2..6:0.5`,
		Word:       "policy",
		Cases:      policiesKey,
		Columns:    []string{meanKey, riskKey, "mean_errors_to_safe"},
		TradeOff:   true,
		Recommends: []string{"retire-rate", "risk"},
		Plays:      "worst-case",
		OwnChapter: true,
		New:        func() study.Model { return newModel(logs) },
		Section:    section,
	}
}

const (
	allPolicies    = "all"
	hour           = 3600
	burstErrorsMax = 50
)

type model struct {
	settings config.Settings
	policy   string

	gap                         float64 // seconds, of the failing unit
	transientRate, missionHours float64 // of the healthy unit
	bursts                      exact.Bursts
	memoryShare, restartFailure float64
	coverage                    float64
	requirement

	worstCase, details bool
	budget, benchRuns  int
	benchTime          time.Duration

	configFile, logFile string
	logs                logCache
	history             *history // of the log or the table
	field               *estimate
	logNotes            []string // on how they were read, and what was taken from them

	usedRules map[*loggedSettings]modes.Rules // the log's, with the user's laid over them
	overrides bool                            // the user has given settings

	unsteadyChances sync.Map // see unsteady
}

// requirement is what the user asks of a policy. A zero asks nothing.
type requirement struct {
	risk       float64 // of retiring a healthy unit in a mission
	retireRate float64 // of healthy units, an hour
	within     float64 // seconds, by which a share of the failing units is Safe
	confidence float64 // that share
}

func (r requirement) asks() bool { return r.risk > 0 || r.retireRate > 0 }

func newModel(logs logCache) *model {
	return &model{
		settings: config.DefaultSettings(), policy: allPolicies, gap: 60, transientRate: 1, missionHours: 8,
		bursts: exact.Bursts{Errors: 3, Gap: 2}, coverage: 0.99, requirement: requirement{confidence: 0.95},
		budget: 1_500_000, benchTime: 2 * time.Minute, logs: logs,
	}
}

// The ranges of the parameters that a log may set too.
const (
	gapMin, gapMax   = 0.1, 1e12
	rateMin, rateMax = 1.0 / (8760 * 1e6), 36_000
)

func (m *model) Params() []study.Param {
	return slices.Concat([]study.Param{
		study.File("config", &m.configFile,
			"take the rules from a settings file; a flag overrides it").Then(m.readConfig),
		study.Choice("policy", &m.policy, append([]string{allPolicies}, unit.PolicyNames()...), "the policy to study"),
		study.Seconds.Param("gap", &m.gap, gapMin, gapMax, "mean time between the errors of a failing unit"),
		study.PerHour.Param("transient-rate", &m.transientRate, rateMin, rateMax,
			"transients of a healthy unit, as 1/200h or as a number an hour"),
		study.Share.Param("burst-share", &m.bursts.Share, 0, 1, "share of those transients that are bursts of errors"),
		study.Integer("burst-errors", &m.bursts.Errors, 1, burstErrorsMax, "errors in a burst"),
		study.Seconds.Param("burst-gap", &m.bursts.Gap, 0, hour, "time in Normal between the errors of a burst"),
		study.PerHour.Param("retire-rate", &m.retireRate, rateMin/1e3, 1,
			"requirement: how often a healthy unit may be retired, as 1/10y"),
		study.Share.Param("risk", &m.risk, 1e-30, 1, "requirement: the chance of that in one mission"),
		study.Seconds.Param("within", &m.within, 0.1, 1e9, "requirement: the time by which a failing unit is retired"),
		study.Share.Param("confidence", &m.confidence, 0.01, 0.9999,
			"the share of failing units that --within is about"),
		study.Hours.Param("mission", &m.missionHours, 0.001, 1e6, "time from power-on to power-off"),
		study.Share.Param("coverage", &m.coverage, 0.01, 1, "share of a failing unit's errors that the checks detect"),
		study.Share.Param("memory-share", &m.memoryShare, 0, 1, "share of the errors that march or integrity finds"),
		study.Share.Param("restart-failure", &m.restartFailure, 0, 1, "chance that a restart ends in another error"),
		study.File("log", &m.logFile,
			"replay the errors in a DMI's log under its settings, or those in a table of times"),
		study.Switch("worst-case", &m.worstCase, "find the densest history of errors that never reaches Safe"),
		study.Switch("details", &m.details, "print all tables and charts after the answer"),
	}, settingsParams(&m.settings), []study.Param{
		study.Integer("budget", &m.budget, 0, 2_000_000_000,
			"errors to run through the policy's code, over all points"),
		study.Integer("bench", &m.benchRuns, 0, 1_000_000, "failing units to run in the full simulator"),
		study.Duration("bench-time", &m.benchTime, 24*time.Hour, "how long each of those runs at most"),
	})
}

// settingsParams binds the flags that stand for settings. Those without help get the description of their key.
func settingsParams(s *config.Settings) []study.Param {
	const most, longest = 1000, 10_000 * time.Hour
	r := &s.DMI.Rules
	params := []study.Param{
		study.Duration("restart-duration", &r.RestartDuration, time.Hour,
			"from an error to Normal; 0s for four cycles"),
		study.Duration("dmi-timeout", &s.EVC.DMITimeout, time.Hour,
			"the EVC brakes after so long without a picture"),
		study.Duration("delay", &r.RestartDelay, time.Hour, ""),
		study.Number.Param("delay-factor", &r.RestartDelayFactor, 1, 10, ""),
		study.Integer("failed-max", &r.FailedRestartsMax, 1, most, ""),
		study.Duration("time-max", &r.RestartTimeMax, longest, ""),
		study.Integer("count-restarts", &r.CountRestarts, 0, most, ""),
		study.Duration("count-forgive-after", &r.CountForgiveAfter, longest, ""),
		study.Number.Param("alpha-decay", &r.AlphaDecay, 0.01, 1, ""),
		study.Number.Param("alpha-threshold", &r.AlphaThreshold, 1, most, ""),
		study.Integer("penalty-memory", &r.PenaltyMemory, 1, most, ""),
		study.Integer("penalty-other", &r.PenaltyOther, 1, most, ""),
		study.Integer("penalty-threshold", &r.PenaltyThreshold, 1, most, ""),
		study.Duration("reward-after", &r.RewardAfter, longest, ""),
		study.Integer("window-restarts", &r.WindowRestarts, 0, 64, ""),
		study.Duration("window", &r.Window, longest, ""),
	}
	for _, setting := range s.RestartSettings() {
		name := strings.ReplaceAll(setting.Key, "_", "-")
		if i := slices.IndexFunc(params, func(p study.Param) bool { return p.Name == name }); i >= 0 {
			meaning := strings.TrimSuffix(setting.Meaning, ".")
			params[i].Help, params[i].Setting = strings.ToLower(meaning[:1])+meaning[1:], true
		}
	}
	return params
}

func (m *model) readConfig() (err error) {
	m.settings, err = config.ReadSettings(m.configFile, m.settings)
	return err
}

func (m *model) Prepare(given []string) error {
	m.settings.DMI.Rules = m.settings.DMI.Rules.ForSweep(m.settings.DMI.Sweep)
	if err := m.checkTimes(); err != nil {
		return err
	}
	if m.logFile != "" {
		if err := m.takeLog(given); err != nil {
			return fmt.Errorf("--log: %w", err)
		}
	}
	has := func(name string) bool { return slices.Contains(given, name) }
	switch {
	case has("within") && !m.asks():
		return errors.New("--within is half of a requirement; say too how often a healthy unit may be retired, " +
			"as in --retire-rate 1/10y")
	case has("confidence") && !has("within"):
		return errors.New("--confidence belongs to a deadline; give one, as in --within 2min")
	case (has("burst-errors") || has("burst-gap")) && !has("burst-share") && m.bursts.Share == 0:
		return errors.New("--burst-errors and --burst-gap describe bursts; say how many transients are bursts, " +
			"as in --burst-share 5%")
	case m.benchRuns > 0:
		return m.checkBench()
	}
	return nil
}

func (m *model) checkTimes() error {
	fastest := m.settings.DMI
	fastest.Rules.RestartDuration, fastest.Rules.RestartDelay = 0, 0
	if d := m.settings.DMI.Rules.RestartDuration; d != 0 && d < fastest.RestartTime() {
		return fmt.Errorf("--restart-duration: %s is less than four cycles; the range is %s to 1h", d,
			fastest.RestartTime())
	}
	if r := m.settings.DMI.Rules; r.Window < time.Second && r.WindowRestarts > 0 {
		return fmt.Errorf("--window: %s is out of range; the range is 1s to 10000h", r.Window)
	}
	if timeout := m.settings.EVC.DMITimeout; timeout < 100*time.Millisecond {
		return fmt.Errorf("--dmi-timeout: %s is out of range; the range is 100ms to 1h", timeout)
	}
	return nil
}

func (m *model) policies() []modes.Policy {
	return slices.DeleteFunc(modes.Policies(), func(p modes.Policy) bool {
		return m.policy != allPolicies && m.policy != p.String()
	})
}

// inForce picks the result that the answer speaks of: that of the policy which was named, or else of the
// one in the settings.
func (m *model) inForce(results []result) result {
	return results[max(slices.IndexFunc(results, func(r result) bool { return r.policy == m.settings.Policy }), 0)]
}

func (m *model) mission() float64 { return m.missionHours * hour }

// failing is the unit that should be retired.
func (m *model) failing(policy modes.Policy) exact.Unit {
	return exact.Unit{
		Policy: policy, DMI: m.settings.DMI, Gap: m.gap, MemoryShare: m.memoryShare, RestartFailure: m.restartFailure,
	}
}

// healthy is the same unit with transient errors only.
func (m *model) healthy(u exact.Unit) exact.Unit {
	u.Gap = hour / m.transientRate
	if m.hasBursts() {
		u.Bursts = m.bursts
	}
	return u
}

func (m *model) hasBursts() bool { return m.bursts.Share > 0 && m.bursts.Errors > 1 }
