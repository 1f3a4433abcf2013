package policy

import (
	"fmt"
	"math"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/whatif"
)

// replayOf takes one unit's history through a policy.
func replayOf(s *service, policy modes.Policy, rules modes.Rules) whatif.Replay {
	r := whatif.New(policy, rules, s.began)
	for _, e := range s.events {
		r.Take(e)
	}
	return r
}

// addHistory says what each policy would have done with the log's errors.
func (m *model) addHistory(_ study.Run, results []result, point *study.Point) error {
	if m.history == nil {
		return nil
	}
	list := study.List{Key: "history", Swept: true, Title: "What each policy would have done with the log's errors"}
	for i, s := range m.history.services {
		for _, result := range results {
			r := replayOf(s, result.policy, m.settings.DMI.Rules)
			at := r.EndedAt.Seconds()
			if r.Ending == whatif.InService {
				at = math.NaN()
			}
			list.Rows = append(list.Rows, study.Row{
				study.Word("unit", "Unit", fmt.Sprintf("%s %d", s.unit, i+1)), policyFigure(result.policy),
				study.Word("ending", "Ending", string(r.Ending)), study.Computed("t", "At t", at, study.Decimals(1)),
				study.Count("errors", "Errors", r.Errors), study.Count("restarts", "Restarts", r.Standing().Restarts),
				study.Computed("highest_score", "Top score", r.Peak, study.Plain), study.Word("reason", "Why", r.Reason),
			})
		}
	}
	point.Lists = append(point.Lists, list)
	if m.gapFromLog {
		point.Notes = append(point.Notes, "The gap is the log's time in Normal over its errors there. A few errors say little about it.")
	}
	if m.history.lost {
		point.Notes = append(point.Notes, "The log says that it lost events, so errors may be missing from the replay.")
	}
	return nil
}
