// Package testrecord makes the record of one run, for an assessor to file and sign: for each injected
// fault what was expected, what was observed, and a verdict. It states only what the logs hold.
package testrecord

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// met is the state of an expectation that has been met, as the log spells it.
const met = "met"

// Record is the test record of a run.
type Record struct {
	Run *timeline.Run
	// Course is the run as it finally stands, and TakenBack each part of it that a demo showed and undid.
	Course    Course
	TakenBack []Course
	Setup     Setup
	Service   Service
}

// Course is one way that a run went.
type Course struct {
	Faults []Fault
	Events []story.Line // those besides the faults that an assessor needs
	// Unexplained counts the errors that no injected fault can have caused.
	Unexplained, Hazards int
	// Met and Missed count the expectations of the scenario.
	Met, Missed int
	MissedWords []string // the text of each that was missed
	Captions    []story.Line
	// From and To are the times that it covers. A course that was taken back begins where the demo went back to.
	From, To time.Duration

	timeline timeline.Timeline
}

// Fault is the record of one injected fault.
type Fault struct {
	Number int `json:"number"`
	timeline.Row
	Detail    string  `json:"detail,omitempty"`
	Does      string  `json:"-"`
	Expected  string  `json:"expected"`
	Observed  string  `json:"observed"`
	Verdict   Verdict `json:"verdict"`
	Basis     string  `json:"basis,omitempty"` // why, unless it simply passed
	TakenBack bool    `json:"taken_back"`

	episode *story.Episode
}

// New makes the record of a run.
func New(run *timeline.Run) (*Record, error) {
	for _, log := range run.Logs {
		overlaps := func(other timeline.Log) bool { return other.Path != log.Path && log.Overlaps(other) }
		if len(run.Logs) > 1 && !slices.ContainsFunc(run.Logs, overlaps) {
			return nil, fmt.Errorf("%s covers no moment that another of these logs covers; give the logs of one run, "+
				"from machines whose clocks agree", log.Path)
		}
	}
	r := &Record{Run: run, Setup: setupOf(run.Timeline, run.Began.IsZero()), Service: serviceOf(run.Timeline)}
	r.Course = r.courseOf(run.Timeline, 0)
	for _, take := range run.TakenBack {
		if course := r.takenBack(take); len(course.Faults)+len(course.Events) > 0 {
			r.TakenBack = append(r.TakenBack, course)
		}
	}
	number := 0
	for _, course := range append([]Course{r.Course}, r.TakenBack...) {
		for i := range course.Faults {
			number++
			course.Faults[i].Number = number
		}
	}
	return r, nil
}

// Simulated reports whether the run was a demo's, and not one of the real programs.
func (r *Record) Simulated() bool { return r.Run.Began.IsZero() }

// courseOf follows a timeline. It lists every fault, and the other events from an index on.
func (r *Record) courseOf(facts timeline.Timeline, from int) Course {
	c := Course{timeline: facts, Faults: []Fault{}}
	var narrator story.Narrator
	last := map[event.Unit]time.Duration{}
	for i, fact := range facts {
		unexplained := narrator.Unexplained()
		line, told := narrator.Tell(fact)
		c.To, last[fact.Unit] = max(c.To, fact.At), max(last[fact.Unit], fact.At)
		if i < from {
			continue
		}
		c.count(fact)
		switch {
		case narrator.Unexplained() > unexplained:
			c.Unexplained++
			line.Label, line.Text, line.Tone = "error", line.Text+" (no injected fault explains it)", story.Grave
		case fact.Kind == "expectation" && fact.Field("state") != met:
			line.Label, line.Text, line.Tone = "missed", fact.Field("text"), story.Grave
		case !told || !notable(fact):
			continue
		}
		c.Events = append(c.Events, line)
	}
	evidence := evidence{episodes: facts.Episodes(), facts: facts, last: last, oneEnd: facts.OneEnd()}
	evidence.judged, evidence.sweep = r.Simulated(), r.Setup.Sweep
	for _, e := range evidence.episodes {
		c.Faults = append(c.Faults, evidence.record(e))
	}
	return c
}

func (c *Course) count(f story.Fact) {
	switch {
	case f.Kind == "hazard":
		c.Hazards++
	case f.Kind == "caption" && f.Field("text") != "":
		c.Captions = append(c.Captions, story.Line{At: f.At, Text: f.Field("text")})
	case f.Kind == "expectation" && f.Field("state") == met:
		c.Met++
	case f.Kind == "expectation":
		c.Missed++
		c.MissedWords = append(c.MissedWords, f.Field("text"))
	}
}

// takenBack keeps the faults that a rewind undid. It also keeps an earlier fault if the rewind undid a
// grave outcome that the run, as it finally stands, does not show.
func (r *Record) takenBack(take timeline.Take) Course {
	c := r.courseOf(take.Timeline, take.Undone)
	before, faults := take.Timeline[:take.Undone].Episodes(), c.Faults
	c.From, c.Faults = take.To, nil
	for i, fault := range faults {
		shows := func(standing Fault) bool {
			return standing.At == fault.At && standing.Fault == fault.Fault && !graver(fault.episode, standing.episode)
		}
		if i >= len(before) || graver(fault.episode, before[i]) && !slices.ContainsFunc(r.Course.Faults, shows) {
			fault.TakenBack = true
			c.Faults = append(c.Faults, fault)
		}
	}
	return c
}

func graver(e, than *story.Episode) bool {
	return e.Safe > than.Safe || e.Hazard > than.Hazard || e.Braked > than.Braked
}

// notable picks the events that the record lists besides the faults.
func notable(f story.Fact) bool {
	switch f.Kind {
	case "mode":
		return event.Mode(f.Field("to")) == event.Safe
	case "brake", "hazard", "log", "policy", "settings", "without", "replaced", "switchover", "fault-in-pause",
		"unconfirmed":
		return true
	}
	return false
}

// Faults lists every fault: first those that stand, then those that were taken back.
func (r *Record) Faults() []Fault {
	all := slices.Clone(r.Course.Faults)
	for _, course := range r.TakenBack {
		all = append(all, course.Faults...)
	}
	return all
}

// Count gives the number of faults with a verdict, among those that stand and those that were taken back.
func (r *Record) Count(verdict Verdict) (count int) {
	for _, fault := range r.Faults() {
		if fault.Verdict == verdict {
			count++
		}
	}
	return count
}

// FailedWithoutChecks counts the faults that failed while a mechanism was switched off.
func (r *Record) FailedWithoutChecks() (count int) {
	for _, fault := range r.Faults() {
		if fault.Verdict == Fail && fault.episode.WithoutChecks {
			count++
		}
	}
	return count
}

// Date gives when the run began. A simulated run's log holds no date, so that a seed always gives the
// same log; for such a run it gives when the file was last written, and false.
func (r *Record) Date() (date time.Time, fromLog bool) {
	return cmp.Or(r.Run.Began, r.Run.Logs[0].Modified), !r.Simulated()
}

// format is the version of what WriteJSON prints.
const format = 1

// WriteJSON prints the record for a script.
func (r *Record) WriteJSON(out io.Writer) error {
	type log struct {
		Path     string       `json:"path"`
		Units    []event.Unit `json:"units"`
		Versions []string     `json:"versions"`
		SHA256   string       `json:"sha256"`
	}
	view := struct {
		Format      int               `json:"format"`
		Simulated   bool              `json:"simulated"`
		Date        time.Time         `json:"date,omitzero"`
		Logs        []log             `json:"logs"`
		Policy      string            `json:"policy,omitempty"`
		Rule        string            `json:"rule,omitempty"`
		Settings    map[string]string `json:"settings,omitempty"`
		SecondsLost *float64          `json:"seconds_lost"`
		Unexplained int               `json:"unexplained_errors"`
		Faults      []Fault           `json:"faults"`
	}{
		Format: format, Simulated: r.Simulated(), Date: r.Run.Began.UTC(), Settings: r.Setup.Values,
		SecondsLost: r.Service.SecondsLost, Unexplained: r.Course.Unexplained, Faults: r.Faults(),
	}
	if len(r.Setup.Rules) > 0 {
		view.Policy, view.Rule = r.Setup.Rules[0].Policy, r.Setup.Rules[0].Words
	}
	for _, l := range r.Run.Logs {
		view.Logs = append(view.Logs, log{l.Path, l.Units, l.Versions, l.SHA256})
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(view)
}
