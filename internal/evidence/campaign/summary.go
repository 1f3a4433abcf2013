package campaign

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// hazardsKept is how many hazardous runs a summary keeps whole.
const hazardsKept = 10

// Counts holds the number of runs with each outcome.
type Counts struct {
	NotActivated int `json:"not_activated"`
	Masked       int `json:"masked"`
	Recovered    int `json:"recovered"`
	Safe         int `json:"safe"`
	Hazard       int `json:"hazard"`
}

// Of gives the count of one outcome.
func (c *Counts) Of(outcome trial.Outcome) *int {
	return [...]*int{&c.NotActivated, &c.Masked, &c.Recovered, &c.Safe, &c.Hazard}[slices.Index(trial.Outcomes(), outcome)]
}

// Activated counts the runs in which the damage was read or used.
func (c *Counts) Activated() int { return c.Masked + c.Effective() }

// Effective counts the runs in which the fault did something: it was detected, or it was a hazard.
func (c *Counts) Effective() int { return c.Recovered + c.Safe + c.Hazard }

// Total counts all runs.
func (c *Counts) Total() int { return c.NotActivated + c.Activated() }

// Histogram counts the runs with each value of a time.
type Histogram map[trial.Millis]int

// Quantile gives the least value that a share of the runs does not exceed, or 0 without runs.
func (h Histogram) Quantile(share float64) trial.Millis {
	rest := share * float64(h.Count())
	for _, value := range slices.Sorted(maps.Keys(h)) {
		if rest -= float64(h[value]); rest <= 0 {
			return value
		}
	}
	return 0
}

// Count gives the number of runs.
func (h Histogram) Count() (runs int) {
	for _, n := range h {
		runs += n
	}
	return runs
}

// Group sums up the runs of one fault, or of one workload.
type Group struct {
	Outcomes   Counts         `json:"outcomes"`
	Mechanisms map[string]int `json:"mechanisms"` // which made the first detection
	Braked     int            `json:"braked"`
	Restarts   int            `json:"restarts"`
}

func (g *Group) add(r *trial.Result) {
	*g.Outcomes.Of(r.Outcome)++
	if g.Mechanisms == nil {
		g.Mechanisms = map[string]int{}
	}
	if r.Mechanism != "" {
		g.Mechanisms[r.Mechanism]++
	}
	if r.Braked {
		g.Braked++
	}
	g.Restarts += r.Restarts
}

// Summary sums up a campaign. Its size does not grow with the number of runs.
type Summary struct {
	Group
	Plan, Version string
	Blind         bool
	Runs          int
	Simulated     trial.Millis // control and unprotected runs included

	ByFault, ByWorkload map[string]*Group
	Latencies           map[string]Histogram // by mechanism
	Reaction            Histogram            // of the runs in which the DMI detected an error
	WrongExposure       Histogram            // of the runs that had any
	Outage              Histogram            // of the runs that recovered from a failure picture

	ControlRuns, FalseAlarms int
	Hazards, Flagged         []*Line             // the first few hazards, and runs whose control raised an alarm
	ByClass                  map[judge.Class]int // the hazardous runs that misled in each way
	OnlyCosmetic             int                 // the hazardous runs that misled in no other
	Protection               Protection
}

func newSummary() *Summary {
	return &Summary{
		Group: Group{Mechanisms: map[string]int{}}, ByFault: map[string]*Group{}, ByWorkload: map[string]*Group{},
		Latencies: map[string]Histogram{}, Reaction: Histogram{}, WrongExposure: Histogram{}, Outage: Histogram{}, ByClass: map[judge.Class]int{},
	}
}

func (s *Summary) add(line *Line) {
	r := &line.Result
	if s.Runs == 0 {
		s.Plan, s.Version, s.Blind = line.Plan, line.Version, line.Blind()
	}
	s.Runs++
	s.Simulated += r.Simulated
	for _, group := range [...]*Group{&s.Group, groupOf(s.ByFault, r.Fault), groupOf(s.ByWorkload, r.Workload)} {
		group.add(r)
	}
	s.addTimes(r)
	if r.Outcome == trial.Hazard && len(s.Hazards) < hazardsKept {
		s.Hazards = append(s.Hazards, line)
	}
	for _, class := range r.Classes {
		s.ByClass[class]++
	}
	if len(r.Classes) > 0 && r.Classes[0] == judge.Cosmetic {
		s.OnlyCosmetic++
	}
	if line.Control != nil {
		s.addControl(line)
	}
	if line.Unprotected != nil {
		s.Simulated += line.Unprotected.Simulated
		s.Protection.add(line)
	}
}

func (s *Summary) addControl(line *Line) {
	s.ControlRuns++
	s.Simulated += line.Control.Simulated
	if !line.Control.FalseAlarm {
		return
	}
	if s.FalseAlarms++; len(s.Flagged) < hazardsKept {
		s.Flagged = append(s.Flagged, line)
	}
}

// Verdict is an error if a run was a hazard, or if a control was flagged: a DMI that fails without a
// fault is safe for the wrong reason.
func (s *Summary) Verdict() error {
	var hazards, flagged error
	if s.Outcomes.Hazard > 0 {
		hazards = fmt.Errorf("the judge found a hazard in %d of %d runs", s.Outcomes.Hazard, s.Runs)
	}
	if s.FalseAlarms > 0 {
		flagged = fmt.Errorf("%d of %d fault-free control runs were flagged, so the other outcomes prove nothing", s.FalseAlarms, s.ControlRuns)
	}
	return errors.Join(hazards, flagged)
}

// clock says whether the runs took place in real or in simulated time.
func (s *Summary) clock() string {
	if PlanOf(s.Plan).Faults == trial.Live {
		return "real"
	}
	return "simulated"
}

// PeriodicFinds counts the runs in which a test of RAM or ROM, and not the picture, was the first to meet the fault.
func (s *Summary) PeriodicFinds() int {
	return s.Mechanisms[string(event.March)] + s.Mechanisms[string(event.Integrity)]
}

// ReplayCommand shows any of the campaign's runs.
func (s *Summary) ReplayCommand() string {
	if PlanOf(s.Plan).Faults == trial.Live {
		return "assess campaign " + s.Plan + " --runs RUN+1 --shard RUN+1/RUN+1"
	}
	return "dmi demo --replay RUN " + s.Plan + trial.Origin{Version: s.Version}.Flags()
}

func (s *Summary) addTimes(r *trial.Result) {
	if r.Mechanism != "" {
		if s.Latencies[r.Mechanism] == nil {
			s.Latencies[r.Mechanism] = Histogram{}
		}
		s.Latencies[r.Mechanism][r.Latency]++
	}
	if slices.Contains(event.Mechanisms(), event.Mechanism(r.Mechanism)) {
		s.Reaction[r.Reaction]++
	}
	if r.WrongExposure > 0 {
		s.WrongExposure[r.WrongExposure]++
	}
	if r.Outcome == trial.Recovered && r.Outage > 0 {
		s.Outage[r.Outage]++
	}
}

// Latency gives the detection latencies of all mechanisms together.
func (s *Summary) Latency() Histogram {
	all := Histogram{}
	for _, h := range s.Latencies {
		for value, runs := range h {
			all[value] += runs
		}
	}
	return all
}

func groupOf(groups map[string]*Group, name string) *Group {
	if groups[name] == nil {
		groups[name] = new(Group)
	}
	return groups[name]
}
