package policy

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// This file puts the results into sentences.

var trailingZeros = regexp.MustCompile(`(\.\d*[1-9])0+ |\.0+ `)

// lapse writes a time that the user chose, without the zeros that a measured one would have.
func lapse(seconds float64) string {
	if hours := seconds / hour; hours == math.Round(hours) && hours >= 1 && hours < 1000 {
		return study.Whole(hours) + " h"
	}
	return trailingZeros.ReplaceAllString(study.Lapse(seconds), "$1 ")
}

func duration(d time.Duration) string { return lapse(d.Seconds()) }

func percent(share float64) string { return fmt.Sprintf("%.6g %%", 100*share) }

func (m *model) transientWords() string {
	return "one transient in " + lapse(hour/m.transientRate)
}

func (m *model) burstWords() string {
	return fmt.Sprintf("%s of the transients are bursts of %d errors, %s apart",
		percent(m.bursts.Share), m.bursts.Errors, lapse(m.bursts.Gap))
}

// summary is the answer where no question was asked.
func (m *model) summary(r result) []string {
	return m.withBrakeWarning(fmt.Sprintf(
		"Under the policy %s as it is set, a failing unit that errs every %s stays in service for %s on average, "+
			"and lets %s errors pass undetected in that time. A healthy unit with %s is retired needlessly "+
			"once in %s.", r.policy, lapse(m.gap), orEndless(r.figures.Get(meanKey)),
		r.figures.Get(undetectedKey).Text, m.transientWords(),
		orEndless(r.figures.Get("sound_mean_s_to_safe"))))
}

func orEndless(time study.Figure) string {
	if math.IsInf(time.Value(), 1) {
		return "more than 1e300 years"
	}
	return time.Text
}

func (m *model) requirementWords() string {
	var limits []string
	if m.retireRate > 0 {
		limits = append(limits, "at most once in "+lapse(hour/m.retireRate))
	}
	if m.risk > 0 {
		limits = append(limits,
			fmt.Sprintf("with a chance of at most %s in a mission of %s", study.Exact(m.risk), lapse(m.mission())))
	}
	failing := "as soon as possible"
	if m.within > 0 {
		failing = fmt.Sprintf("within %s in %s of cases", lapse(m.within), percent(m.confidence))
	}
	return fmt.Sprintf(
		"The requirement: a failing unit, which errs every %s on average (--gap), is retired (taken out of "+
			"service) %s. A healthy unit, which meets %s, is retired %s.",
		lapse(m.gap), failing, m.transientWords(), strings.Join(limits, ", and "))
}

func (m *model) answerYes(c choice) []string {
	failing := fmt.Sprintf("the failing unit is retired after %s on average, and in 95 %% of cases within %s.",
		study.Lapse(c.failing.Mean()), study.Lapse(c.failing.Quantile(0.95)))
	if m.within > 0 {
		failing = fmt.Sprintf("%s of the failing units are retired in time, and %s already within %s.",
			study.Percent(c.failing.SafeWithin(m.within)), percent(m.confidence), study.Lapse(min(c.stay, m.within)))
	}
	margin := "The margin: " + failing + " " + m.healthyMargin(c)
	if c.failing.Mean() > m.mission() {
		margin += " Even these settings keep the failing unit for longer than a mission: " +
			"its errors are too like a healthy unit's."
	}
	return m.withBrakeWarning("Yes, the requirement can be met, by "+withSettings(c.Unit)+".", m.requirementWords(),
		margin, m.burstCaveat(c.Unit))
}

func (m *model) healthyMargin(c choice) string {
	lasts := study.Computed("", "", c.healthy.Mean(), study.Lapse)
	words := "The healthy unit is retired once in " + orEndless(lasts)
	if m.retireRate > 0 && !math.IsInf(lasts.Value(), 1) {
		words += fmt.Sprintf(", which is %s times as long as required", study.Plain(c.healthy.Mean()*m.retireRate/hour))
	}
	if m.risk > 0 {
		words += ", which is a chance of " + study.Chance(c.healthy.SafeWithin(m.mission())) + " in a mission"
	}
	return words + "."
}

// verdictInForce says whether the settings that the user has now meet the requirement.
func (m *model) verdictInForce(r result) string {
	verdict, failing := "do not meet it", "a failing unit stays "+orEndless(r.figures.Get(meanKey))+" on average"
	if m.inTime(r.failing) && m.accepted(r.healthy) {
		verdict = "meet it"
	}
	if m.within > 0 {
		failing = r.figures.Get(inTimeKey).Text + " of the failing units are retired in time"
	}
	return fmt.Sprintf("The present settings of the policy %s %s: %s, and a healthy unit is retired once in %s.",
		r.policy, verdict, failing, orEndless(r.figures.Get("sound_mean_s_to_safe")))
}

// burstCaveat says what an answer that assumes no bursts leaves out.
func (m *model) burstCaveat(u exact.Unit) string {
	if m.hasBursts() {
		return "This assumes that " + m.burstWords() + "."
	}
	return fmt.Sprintf(
		"This assumes no bursts. Under these settings, one burst of %d errors would retire a healthy unit. "+
			"If your units meet bursts, describe them with --burst-share, --burst-errors and --burst-gap.",
		fatalBurst(u))
}

// answerNo says what can be met instead. The choices are accepted for the healthy unit, and miss the deadline.
func (m *model) answerNo(run study.Run, choices []choice) ([]string, error) {
	which := "any policy"
	if m.policy != allPolicies {
		which = "the policy " + m.policy
	}
	answer := []string{"No, the requirement cannot be met by " + which + ".", m.requirementWords()}
	if len(choices) == 0 {
		answer = append(answer, m.whyNoneIsAccepted())
	} else {
		answer = append(answer, m.nearest(choices[0]))
	}
	if m.within > 0 {
		gentle, err := m.forEachPolicy(run.Silent(), m.gentlest)
		if err != nil {
			return nil, err
		}
		answer = append(answer, m.priceOfDeadline(gentle))
	}
	if len(choices) > 0 {
		answer = append(answer, m.burstCaveat(choices[0].Unit))
	}
	return m.withBrakeWarning(answer...), nil
}

func (m *model) nearest(c choice) string {
	words := fmt.Sprintf(
		"What can be met: %s retires the healthy unit seldom enough. It retires %s of the failing units within %s, "+
			"and %s within %s.", withSettings(c.Unit), study.Chance(c.failing.SafeWithin(m.within)),
		lapse(m.within), percent(m.confidence), study.Lapse(c.stay))
	if gap, found := m.gapInTime(c.Unit); found {
		words += fmt.Sprintf(" It meets the deadline for a unit that errs every %s or more often.", lapse(gap))
	}
	return words
}

func (m *model) whyNoneIsAccepted() string {
	longest := 0.0
	for _, policy := range m.policies() {
		all := thresholds(policy)
		for _, u := range m.withEachMemory(withThreshold(m.failing(policy), all[len(all)-1]), roundValues) {
			longest = max(longest, exact.Sketch(m.healthy(u)).Mean())
			break // The shortest memory is the most lenient.
		}
	}
	if longest == 0 {
		return "A DMI would refuse all the settings that were tried."
	}
	return fmt.Sprintf(
		"What can be met: even the most lenient settings that were tried retire the healthy unit once in %s. "+
			"Accept that, or make transients, bursts or failed restarts rarer.", study.Lapse(longest))
}

func (m *model) priceOfDeadline(gentle []choice) string {
	if len(gentle) == 0 {
		return fmt.Sprintf(
			"Accepting more needless retirements would not help. Only %s of the failing units have an error at all "+
				"within %s.", study.Chance(-math.Expm1(-m.within/m.gap)), lapse(m.within))
	}
	c := slices.MaxFunc(gentle, func(a, b choice) int { return cmp.Compare(a.healthy.Mean(), b.healthy.Mean()) })
	return fmt.Sprintf("To meet the deadline, accept one needless retirement in %s, and use %s.",
		study.Lapse(c.healthy.Mean()), withSettings(c.Unit))
}

// withBrakeWarning adds to an answer that no policy can save a train from a restart that is too slow.
func (m *model) withBrakeWarning(answer ...string) []string {
	if m.settings.EVC.Protocol != etcs.Cyclic || m.timesOut(m.failing(m.settings.Policy)) < 1 || m.restartFailure == 1 {
		return answer
	}
	return append(answer, fmt.Sprintf("A restart takes %s, and the EVC brakes after %s without a picture. "+
		"So under any policy every transient brakes the train, once in %s. A longer --dmi-timeout would avoid that.",
		duration(m.settings.DMI.RestartTime()), duration(m.settings.EVC.DMITimeout), lapse(hour/m.transientRate)))
}

// assumptions states what the figures rest on.
func (m *model) assumptions() []string {
	bursts := "so there are no bursts"
	if m.hasBursts() {
		bursts = "except that " + m.burstWords()
	}
	failures := "always succeeds"
	if m.restartFailure > 0 {
		failures = "fails in " + percent(m.restartFailure) + " of cases"
	}
	brakes := "The EVC brakes at Safe, after " + duration(m.settings.EVC.DMITimeout) +
		" without a picture, or after too many short outages."
	if m.settings.EVC.Protocol != etcs.Cyclic {
		brakes = "Under the acyclic protocol only Safe is counted as a brake."
	}
	return []string{fmt.Sprintf("Assumptions: errors come at random and one by one, %s. A restart takes %s and %s. "+
		"The checks detect %s of the errors, and --gap is the time between those that they detect. "+
		"A unit starts without a score, and times count in service, which is the time in Normal. "+
		"To retire a unit is to put it into the mode Safe, which is out of service. %s",
		bursts, duration(m.settings.DMI.RestartTime()), failures, percent(m.coverage), brakes)}
}
