// Package policy weighs the restart policies' two kinds of mistake against each other: keeping a
// failing unit in service, and retiring a sound one.
package policy

import (
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// The keys of the two mistakes, and of the list that holds them for each policy.
const (
	meanKey     = "mean_s_to_safe"
	riskKey     = "p_retire_sound"
	policiesKey = "policies"
)

// Study describes the study.
func Study() study.Study {
	logs := logCache{}
	return study.Study{
		Name:    "policy",
		Summary: "how long a failing unit stays in service, and how often a sound one is retired",
		Help: `Gives, for each restart policy, the time for which a unit that errs every --gap stays in service, and
the chance that a sound unit with --transient-rate is retired within a --mission. The figures are
solved exactly, and checked by running the DMI's own policy code; --bench checks them on the whole
simulated DMI too. Times are counted in Normal.

--risk recommends the settings that retire the failing unit soonest within that risk. --log says
what each policy would have done with the errors of a real run.`,
		Example: `  assess study policy --gap 60s
  assess study policy --gap 10s..10min:x2 --config cab.toml
  assess study policy alpha-count --alpha-threshold 2..6:0.5 --svg trade-off.svg
  assess study policy --transient-rate 2 --mission 12h --risk 1e-5 --toml > restart.toml
  assess study policy --log dmi.jsonl`,
		Word:       "policy",
		Cases:      policiesKey,
		Columns:    []string{meanKey, riskKey, "mean_errors_to_safe"},
		TradeOff:   true,
		Recommends: "risk",
		New:        func() study.Model { return newModel(logs) },
		Section:    section,
	}
}

// AsInSettings is the help of each flag that stands for a key of the settings file.
const AsInSettings = "as the key of that name under [restart] in the settings"

const (
	allPolicies = "all"
	hour        = 3600
)

type model struct {
	settings config.Settings
	policy   string

	gap                         float64 // seconds, of the failing unit
	transientRate, missionHours float64 // of the sound unit
	risk                        float64 // 0 asks for no recommendation
	memoryShare, restartFailure float64
	budget, benchRuns           int
	benchTime                   time.Duration

	configFile, logFile string
	logs                logCache
	history             *history // of the log
	gapFromLog          bool
}

func newModel(logs logCache) *model {
	return &model{
		settings: config.DefaultSettings(), policy: allPolicies, gap: 60, transientRate: 1, missionHours: 8,
		budget: 1_500_000, benchTime: 2 * time.Minute, logs: logs,
	}
}

func (m *model) Params() []study.Param {
	const most, longest = 1000, 10_000 * time.Hour
	r := &m.settings.DMI.Rules
	return []study.Param{
		study.File("config", &m.configFile, "take the rules from a settings file; a flag overrides it").Then(m.readConfig),
		study.Choice("policy", &m.policy, append([]string{allPolicies}, unit.PolicyNames()...), "the policy to study"),
		study.Seconds.Param("gap", &m.gap, 0.1, 1e12, "mean time between the errors of a failing unit"),
		study.Number.Param("transient-rate", &m.transientRate, 1e-9, 36_000, "errors an hour of a sound unit"),
		study.Hours.Param("mission", &m.missionHours, 0.001, 1e6, "time from power-on to power-off"),
		study.Share.Param("risk", &m.risk, 1e-30, 1, "recommend settings for this chance of retiring a sound unit in a mission"),
		study.File("log", &m.logFile, "replay the errors of a DMI's log, and take --gap from it"),
		study.Share.Param("memory-share", &m.memoryShare, 0, 1, "share of the errors that march or integrity finds"),
		study.Share.Param("restart-failure", &m.restartFailure, 0, 1, "chance that a restart ends in another error"),
		study.Integer("failed-max", &r.FailedRestartsMax, 1, most, AsInSettings),
		study.Duration("time-max", &r.RestartTimeMax, longest, AsInSettings),
		study.Integer("count-restarts", &r.CountRestarts, 0, most, AsInSettings),
		study.Duration("count-forgive-after", &r.CountForgiveAfter, longest, AsInSettings),
		study.Number.Param("alpha-decay", &r.AlphaDecay, 0.01, 1, AsInSettings),
		study.Number.Param("alpha-threshold", &r.AlphaThreshold, 1, most, AsInSettings),
		study.Integer("penalty-memory", &r.PenaltyMemory, 1, most, AsInSettings),
		study.Integer("penalty-other", &r.PenaltyOther, 1, most, AsInSettings),
		study.Integer("penalty-threshold", &r.PenaltyThreshold, 1, most, AsInSettings),
		study.Duration("reward-after", &r.RewardAfter, longest, AsInSettings),
		study.Integer("window-restarts", &r.WindowRestarts, 0, 64, AsInSettings),
		study.Duration("window", &r.Window, longest, AsInSettings),
		study.Integer("budget", &m.budget, 0, 2_000_000_000, "errors to run through the policy's code, over all points"),
		study.Integer("bench", &m.benchRuns, 0, 1_000_000, "failing units to run in the full simulator"),
		study.Duration("bench-time", &m.benchTime, 24*time.Hour, "how long each of those runs at most"),
	}
}

func (m *model) readConfig() (err error) {
	m.settings, err = config.ReadSettings(m.configFile, m.settings)
	return err
}

func (m *model) Prepare(given []string) error {
	m.settings.DMI.Rules = m.settings.DMI.Rules.ForSweep(m.settings.DMI.Sweep)
	if m.benchRuns > 0 {
		if err := m.checkBench(); err != nil {
			return err
		}
	}
	if m.logFile == "" {
		return nil
	}
	h, err := m.logs.read(m.logFile)
	if err != nil {
		return fmt.Errorf("--log: %w", err)
	}
	m.history = h
	if gap, known := h.gap(); known && !slices.Contains(given, "gap") {
		m.gap, m.gapFromLog = max(gap, 0.1), true
	}
	return nil
}

func (m *model) policies() []modes.Policy {
	return slices.DeleteFunc(modes.Policies(), func(p modes.Policy) bool { return m.policy != allPolicies && m.policy != p.String() })
}

func (m *model) mission() float64 { return m.missionHours * hour }

// failing is the unit that should be retired.
func (m *model) failing(policy modes.Policy) exact.Unit {
	return exact.Unit{Policy: policy, DMI: m.settings.DMI, Gap: m.gap, MemoryShare: m.memoryShare, RestartFailure: m.restartFailure}
}

// sound is the same unit with transient errors only.
func (m *model) sound(u exact.Unit) exact.Unit {
	u.Gap = hour / m.transientRate
	return u
}
