package scenario

import (
	"cmp"
	"slices"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/internal/config"
	"github.com/cabwatch/cabwatch/internal/config/tomlfile"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// Lane is a policy with parameters of its own, under which a scenario's steps are played as well.
type Lane struct {
	Name   string // may be empty
	Policy modes.Policy
	Rules  modes.Rules
}

// Title is what screens and expectations call the lane.
func (l Lane) Title() string { return cmp.Or(l.Name, l.Policy.String()) }

// AllLanes lists the policies of Compare, under the run's own parameters, and then Lanes.
func (s *Scenario) AllLanes() (all []Lane) {
	for _, policy := range s.Compare {
		all = append(all, Lane{Policy: policy, Rules: s.DMI.Rules})
	}
	return append(all, s.Lanes...)
}

// Apply gives the settings of the lane's simulation: s with the lane's policy and parameters.
func (l Lane) Apply(s config.Settings) config.Settings {
	s.Policy, s.DMI.Rules = l.Policy, l.Rules
	return s
}

// LaneSettings spells the keys in which a lane differs from the run, one a line.
func (s *Scenario) LaneSettings(lane Lane) string {
	own, run := lane.Apply(s.Settings), s.Settings
	run.Policy = lane.Policy
	return differences(own.RestartSettings(), run.RestartSettings())
}

// readLane takes the keys of [restart], which default to the run's.
func (s *Scenario) readLane(in *tomlfile.Table) {
	var lane Lane
	tomlfile.Read(in, "name", &lane.Name, asProse)
	own := s.Settings
	for _, setting := range own.RestartSettings() {
		setting.Read(in)
	}
	lane.Policy, lane.Rules = own.Policy, own.DMI.Rules
	known := s.Objections()
	for _, objection := range own.Objections() {
		if !slices.Contains(known, objection) {
			in.Refuse("policy", "%s", objection)
		}
	}
	if s.Lanes = append(s.Lanes, lane); len(s.AllLanes()) == bench.LanesMax+1 {
		in.Refuse("policy", "there are more than %d lanes, with those of compare; take some out", bench.LanesMax)
	}
}

func (s *Scenario) spellLane(lane Lane) (lines string) {
	if lane.Name != "" {
		lines = assignment("name", tomlfile.SpellText(lane.Name))
	}
	return lines + assignment("policy", tomlfile.SpellText(lane.Policy.String())) + s.LaneSettings(lane)
}

// readLaneOf finds the one lane that an expectation names.
func (s *Scenario) readLaneOf(in *tomlfile.Table, e *Expectation) {
	if !tomlfile.Read(in, "lane", &e.Lane, asProse) {
		return
	}
	var titles []string
	for _, lane := range s.AllLanes() {
		titles = append(titles, lane.Title())
	}
	switch at := slices.Index(titles, e.Lane); {
	case e.Policy != nil:
		in.Refuse("lane", "policy names a lane too; keep one of the two")
	case len(titles) == 0:
		in.Refuse("lane", "this run has no lanes; add a [[lane]] with this name")
	case at < 0:
		in.Refuse("lane", "%v", suggest.Unknown("lane", e.Lane, titles))
	case slices.Contains(titles[at+1:], e.Lane):
		in.Refuse("lane", "several lanes are called %s; give each a name of its own", tomlfile.Show(e.Lane))
	}
}

// LaneIn is the index of the lane that an expectation is about, or -1 for the run on the screen.
func (e *Expectation) LaneIn(lanes []Lane) int {
	return slices.IndexFunc(lanes, func(l Lane) bool {
		return e.Policy != nil && *e.Policy == l.Policy || e.Lane != "" && e.Lane == l.Title()
	})
}
