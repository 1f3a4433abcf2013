package campaign

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const format = 1

var version = cli.Version

// Line is one run as a results file stores it. Every line stands alone.
type Line struct {
	Format  int    `json:"format"`
	Version string `json:"version"` // of the program that made the run
	Plan    string `json:"plan"`    // the flags that identify the campaign
	Of      int    `json:"of"`      // the campaign's number of runs
	trial.Result
	Control     *Control     `json:"control,omitempty"`
	Unprotected *Unprotected `json:"unprotected,omitempty"`
	Replay      string       `json:"replay"`
}

func (l *Line) origin() trial.Origin { return trial.Origin{Version: l.Version, Digest: l.Digest()} }

// ReplayCommand shows the run again, and names the version that made it even if that stored none.
func (l *Line) ReplayCommand() string {
	if PlanOf(l.Plan).Faults == trial.Live {
		return l.Replay
	}
	return fmt.Sprintf("dmi demo --replay %d %s%s", l.Run, l.Plan, l.origin().Flags())
}

// Control is the same run without its fault.
type Control struct {
	FalseAlarm bool         `json:"false_alarm"` // any detection, failure or hazard
	Saw        string       `json:"saw,omitempty"`
	Simulated  trial.Millis `json:"simulated_ms"`
}

// PlanOf reads the flags that identify a stored campaign. Those of a later release are passed over.
func PlanOf(flags string) trial.StoredPlan {
	plan, _ := trial.ReadPlan(flags)
	return plan
}

// Blind reports whether the run's fault was drawn blindly.
func (l *Line) Blind() bool { return PlanOf(l.Plan).Faults == faultinject.Blind }

var runLines = results.Kind[Line]{
	Newest: format,
	Check: func(l *Line) (int, bool) {
		return l.Format, l.Run >= 0 && l.Run < l.Of && slices.Contains(trial.Outcomes(), l.Outcome)
	},
	Invalid: "is no run of a campaign; give a file that assess campaign --out wrote",
}

// noteIn records the run, and reports whether it is new. A campaign that was extended repeats a run under
// another total.
func (l Line) noteIn(seen results.Seen, r *results.Reader) (bool, error) {
	l.Of, l.Replay = 0, ""
	return seen.Note(r, "run", l.Run, l)
}

// Read hands the runs of a results file to take, in any order. A run that the file repeats is handed
// over once, also under another policy or version: it met the same fault, and is no further evidence.
func Read(path string, take func(*Line) error) error {
	type draw struct {
		seed      uint64
		faults    string
		double    bool
		workloads trial.WorkloadSet
	}
	byCampaign, byDraw := map[[2]string]results.Seen{}, map[draw]results.Seen{}
	r := &results.Reader{Path: path}
	defer results.Close(r)
	return runLines.Each(r, func(line *Line) error {
		if _, err := line.noteIn(seenOf(byCampaign, [2]string{line.Plan, line.Version}), r); err != nil {
			return err
		}
		plan := PlanOf(line.Plan)
		isNew, err := seenOf(byDraw, draw{plan.Seed, plan.Faults, plan.Double, plan.Workloads}).Note(r, "run", line.Run, nil)
		if !isNew {
			return err
		}
		return take(line)
	})
}

func seenOf[K comparable](all map[K]results.Seen, key K) results.Seen {
	if all[key] == nil {
		all[key] = results.Seen{}
	}
	return all[key]
}
