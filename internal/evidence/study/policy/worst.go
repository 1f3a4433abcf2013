package policy

import (
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/evidence/study/policy/exact"
)

// adversary strikes a unit as often as it can without sending it to Safe. It knows no policy's rule: it
// tries each error on a copy of the DMI's own ledger, and strikes in the first cycle in which that copy
// grants the restart. No later moment is better, since every policy only forgets as time passes.
type adversary struct {
	unit   exact.Unit
	found  event.Mechanism
	ledger modes.Ledger
}

// strike is an error, after some time in Normal.
type strike struct {
	after  time.Duration
	waited bool // it could not come at once
}

// waitMax is longer than any policy's memory can be set.
const waitMax = 20_000 * time.Hour

func newAdversary(u exact.Unit, found event.Mechanism) *adversary {
	return &adversary{unit: u, found: found, ledger: modes.Ledger{Policy: u.Policy}}
}

// try gives the ledger after so many cycles in Normal and an error, and whether the unit restarts in time.
func (a *adversary) try(cycles int) (after modes.Ledger, survives bool) {
	after, now, rules := a.ledger, time.Duration(cycles)*a.unit.DMI.Cycle, &a.unit.DMI.Rules
	after.Recovered(0)
	after.Reward(now, rules)
	after.Charge(now, rules, a.found)
	granted, _ := after.Decide(now+a.unit.DMI.Cycle, rules)
	return after, granted && !after.Overdue(now+a.unit.DMI.RestartTime(), rules)
}

// next makes the next error, unless the unit would not survive it however long it waited.
func (a *adversary) next() (s strike, possible bool) {
	survives := func(cycles int) bool { _, ok := a.try(cycles); return ok }
	enough := 1
	for ; !survives(enough); enough *= 2 {
		if time.Duration(enough)*a.unit.DMI.Cycle > waitMax {
			return strike{}, false
		}
	}
	cycles := enough/2 + 1 + sort.Search(enough-enough/2-1, func(i int) bool { return survives(enough/2 + 1 + i) })
	a.ledger, _ = a.try(cycles)
	return strike{time.Duration(cycles) * a.unit.DMI.Cycle, cycles > 1}, true
}

// history makes errors until it has had to wait so many times. It is endless if the unit is then still in service.
func (a *adversary) history(waits int) (strikes []strike, endless bool) {
	const strikesMax = 20_000 // Twenty times the highest threshold.
	for waits > 0 && len(strikes) < strikesMax {
		s, possible := a.next()
		if !possible {
			return strikes, false
		}
		strikes = append(strikes, s)
		if s.waited {
			waits--
		}
	}
	return strikes, true
}

// fatalBurst is how many errors in quick succession send a new unit to Safe.
func fatalBurst(u exact.Unit) int {
	strikes, endless := newAdversary(u, event.Duplicate).history(1)
	if endless {
		return len(strikes)
	}
	return len(strikes) + 1
}

// worstCase is the densest history of errors that never reaches Safe. Its hours include the restarts.
type worstCase struct {
	perHour      float64
	withoutShare float64          // of the time, without a picture
	brake        event.BrakeCause // with which the EVC answers it, if it does
}

func (m *model) searchWorst(u exact.Unit) (worst worstCase) {
	for _, found := range []event.Mechanism{event.Duplicate, event.March} { // They may cost different penalties.
		strikes, endless := newAdversary(u, found).history(400)
		if perHour := steadyRate(strikes, u.DMI.RestartTime()); endless && perHour > worst.perHour {
			worst = worstCase{perHour, perHour * u.DMI.RestartTime().Seconds() / hour, m.brakeFor(strikes)}
		}
	}
	return worst
}

// steadyRate gives the errors an hour in the later half of a history, from one wait to another.
func steadyRate(strikes []strike, restart time.Duration) float64 {
	strikes = strikes[len(strikes)/2:]
	var waits []int
	for i, s := range strikes {
		if s.waited {
			waits = append(waits, i)
		}
	}
	if len(waits) > 1 {
		strikes = strikes[waits[0]:waits[len(waits)-1]]
	}
	seconds := 0.0
	for _, s := range strikes {
		seconds += (s.after + restart).Seconds()
	}
	return float64(len(strikes)) / seconds * hour
}

// brakeFor says why the EVC would brake a train whose DMI has a history, if it would.
func (m *model) brakeFor(strikes []strike) event.BrakeCause {
	if m.settings.EVC.Protocol != etcs.Cyclic {
		return ""
	}
	restart := m.settings.DMI.RestartTime()
	if restart+m.statusAge() > m.settings.EVC.DMITimeout {
		return event.DMITimeout
	}
	// The limit is passed during the last of so many outages, if the time in Normal between them is short enough.
	most, window := m.settings.EVC.OutageLimits()
	between, normal := int(most/restart), 0.0
	for i, s := range strikes {
		normal += s.after.Seconds()
		if i < between {
			continue
		}
		normal -= strikes[i-between].after.Seconds()
		if normal < (window - most).Seconds() {
			return event.DMIUnsteady
		}
	}
	return ""
}

func (w worstCase) figures(labelled bool) study.Row {
	row := study.Row{
		study.Computed("worst_errors_per_hour", "Errors an hour", w.perHour, study.Plain),
		study.Computed("worst_s_without_picture_per_hour", "Without a picture, an hour", w.withoutShare*hour,
			study.Lapse),
		study.Word("worst_brake", "The EVC brakes", "no"),
	}
	if w.brake != "" {
		row[2] = study.Word("worst_brake", "The EVC brakes", string(w.brake))
	}
	for i := range row {
		if !labelled {
			row[i].Label = ""
		}
	}
	return row
}

func (m *model) addWorstCase(_ study.Run, results []result, point *study.Point) error {
	if !m.worstCase {
		return nil
	}
	list := study.List{Key: "worst_case", Title: "The densest errors that never reach Safe", Swept: true, Brief: true}
	for _, r := range results {
		list.Rows = append(list.Rows, slices.Concat(study.Row{policyFigure(r.policy)}, r.worst.figures(true)))
	}
	r := m.inForce(results)
	point.Lists, point.Answer = append(point.Lists, list), append(point.Answer, m.worstWords(r))
	point.Scenario = m.worstScenario(m.failing(r.policy))
	point.Notes = append(point.Notes,
		fmt.Sprintf("The worst case was found by trying errors on the DMI's own policy code. "+
			"Each error strikes in Normal, and its restart succeeds after %s. An hour includes those restarts. "+
			"--scenario FILE saves the history of the policy %s for dmi demo or dmi pair.",
			duration(m.settings.DMI.RestartTime()), r.policy))
	return nil
}

func (m *model) worstWords(r result) string {
	if r.worst.perHour == 0 {
		return fmt.Sprintf(
			"Under the policy %s as it is set, no unit that keeps making errors can stay in service.", r.policy)
	}
	brake := "The EVC does not brake for that."
	if r.worst.brake != "" {
		brake = fmt.Sprintf("The EVC brakes for that, with the cause %s.", r.worst.brake)
	}
	return fmt.Sprintf(
		"Under the policy %s as it is set, a unit can make %s errors an hour for ever and never reach Safe. "+
			"The driver then has no picture for %s of the time. %s", r.policy, study.Plain(r.worst.perHour),
		study.Percent(r.worst.withoutShare), brake)
}
