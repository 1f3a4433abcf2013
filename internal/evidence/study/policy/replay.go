package policy

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/whatif"
)

// takeLog reads the errors of real units, and sets from them what the user has not given.
func (m *model) takeLog(given []string) error {
	file, err := m.logs.read(m.logFile)
	if err != nil {
		return err
	}
	if file.table != nil {
		m.history, m.field = historyOfTable(file.table, m.settings.DMI), estimateOf(file.table)
		m.logNotes = append(slices.Clone(file.table.Notes), strings.TrimSpace(
			"Each row of the table is taken as one error whose restart succeeds, and all the time between the rows "+
				"as time in service. An error within a minute of another belongs to its burst. "+m.takeEstimate(
				given)))
		return nil
	}
	m.history = file.log
	m.overrides = m.configFile != "" || slices.ContainsFunc(settingsParams(&m.settings), func(p study.Param) bool {
		return slices.Contains(given, p.Name)
	})
	if err := m.takeLoggedSettings(given); err != nil {
		return err
	}
	if gap, known := m.history.gap(); known && !slices.Contains(given, "gap") {
		m.gap = max(gap, gapMin)
		m.logNotes = append(m.logNotes,
			"The study takes --gap from the log, as its time in Normal over its errors there. A few errors say "+
				"little about it.")
	}
	if m.history.lost {
		m.logNotes = append(m.logNotes, "The log says that it lost events, so errors may be missing from the replay.")
	}
	return nil
}

// replayOf takes one unit's history through a policy.
func replayOf(s *service, policy modes.Policy, rulesOf func(*loggedSettings) modes.Rules) whatif.Replay {
	r := whatif.New(policy, rulesOf(s.settings), s.began)
	for _, e := range s.events {
		if change, isChange := e.Body.(settingsChange); isChange {
			r.Advance(e.At)
			r.SetRules(rulesOf(change.to))
		}
		r.Take(e)
	}
	return r
}

// addHistory says what each policy would have done with the errors of the log or the table.
func (m *model) addHistory(_ study.Run, results []result, point *study.Point) error {
	if m.history == nil {
		return nil
	}
	list := study.List{
		Key:   "history",
		Swept: true,
		Brief: true,
		Title: "What each policy would have done with these errors",
	}
	endings := make([]map[whatif.Ending]int, len(results))
	for i, s := range m.history.services {
		for j, result := range results {
			r := replayOf(s, result.policy, m.rulesOf)
			if endings[j] == nil {
				endings[j] = map[whatif.Ending]int{}
			}
			endings[j][r.Ending]++
			list.Rows = append(list.Rows, replayRow(cmp.Or(s.name, fmt.Sprintf("%s %d", s.unit, i+1)), s, &r))
		}
	}
	point.Answer = append(point.Answer, replayWords(results, endings, len(m.history.services)))
	if m.field == nil {
		point.Answer = append(point.Answer, m.settingsWords())
	}
	point.Lists, point.Notes = append(point.Lists, list), append(point.Notes, m.logNotes...)
	if m.field != nil {
		point.Answer = append(point.Answer, m.field.words())
		point.Lists = append(point.Lists, study.List{
			Key:    "field",
			Title:  "Estimates from the table",
			Across: true,
			Rows:   []study.Row{m.field.figures()}})
	}
	return nil
}

func replayRow(name string, s *service, r *whatif.Replay) study.Row {
	at, when := study.Computed("t", "At t", math.NaN(), study.Decimals(1)), ""
	if r.Ending != whatif.InService {
		at = study.Computed("t", "At t", r.EndedAt.Seconds(), study.Decimals(1))
	}
	row := study.Row{
		study.Word("unit", "Unit",
			name), policyFigure(r.Standing().Policy), study.Word("ending", "Ending", string(r.Ending)), at,
		study.Count("errors", "Errors", r.Errors), study.Count("restarts", "Restarts", r.Standing().Restarts),
		study.Computed("highest_score", "Top score", r.Peak, study.Plain), study.Word("reason", "Why", r.Reason),
	}
	if s.written == nil {
		return row
	}
	if r.Ending != whatif.InService {
		when = s.written[r.Errors-1]
	}
	row[3].Label = ""
	return slices.Insert(row, 4, study.Word("when", "When", when))
}

// replayWords groups the policies by what they would have done.
func replayWords(results []result, endings []map[whatif.Ending]int, units int) string {
	var outcomes []string
	policies := map[string][]string{}
	for i, r := range results {
		safe, unknown := endings[i][whatif.Safe], endings[i][whatif.Unknown]
		outcome := fmt.Sprintf("%d of the %d units would have gone to Safe", safe, units)
		switch {
		case units > 1 && unknown > 0:
			outcome += fmt.Sprintf(", and the ending of %d is unknown", unknown)
		case units > 1:
		case safe > 0:
			outcome = "the unit would have gone to Safe"
		case unknown > 0:
			outcome = "the ending is unknown, because the log ends where the real unit was given up"
		default:
			outcome = "the unit would have stayed in service"
		}
		if policies[outcome] == nil {
			outcomes = append(outcomes, outcome)
		}
		policies[outcome] = append(policies[outcome], r.policy.String())
	}
	for i, outcome := range outcomes {
		names := policies[outcome]
		list := names[len(names)-1]
		if len(names) > 1 {
			list = strings.Join(names[:len(names)-1], ", ") + " or " + list
		}
		outcomes[i] = fmt.Sprintf("Under the policy %s, %s.", list, outcome)
	}
	return strings.Join(outcomes, " ")
}
