package exhaustive

import (
	"cmp"
	"slices"

	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

const format = 1

// Origin is what all the parts of a campaign have in common.
type Origin struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	Plan    string `json:"plan"`  // the flags that identify the campaign
	Board   string `json:"board"` // tells apart two builds of one version
	Of      int    `json:"of"`    // the number of parts
}

// Line is one part as a results file stores it. Every line stands alone.
type Line struct {
	Origin
	Part          int               `json:"part"`
	Workload      string            `json:"workload"`
	ByFault       map[string]*Tally `json:"by_fault"`
	Experiments   int64             `json:"experiments"`
	Samples       int               `json:"unpruned_samples"`
	Disagreements []string          `json:"disagreements,omitempty"`
	Hazards       []string          `json:"hazards,omitempty"` // the first
}

func (l *Line) valid() bool {
	for _, tally := range l.ByFault {
		if tally == nil || slices.ContainsFunc(outcomes, func(o trial.Outcome) bool { return *tally.Outcomes.Of(o) < 0 }) {
			return false
		}
	}
	return l.Part >= 0 && l.Part < l.Of && len(l.ByFault) > 0 && len(l.Disagreements) <= l.Samples
}

var partLines = results.Kind[Line]{
	Newest:  format,
	Check:   func(l *Line) (int, bool) { return l.Format, l.valid() },
	Invalid: "is no part of an exhaustive campaign; give a file that assess campaign --faults exhaustive --out wrote",
}

// Holds reports whether the first line of some files is that of an exhaustive campaign. It is left to be read.
func Holds(files ...*results.Reader) bool {
	for _, r := range files {
		if plan, found := r.Plan(); found {
			return plan.Faults == trial.Exhaustive
		}
	}
	return false
}

// stored collects the parts of one campaign from files.
type stored struct {
	origin Origin // if it is empty, the first line sets it
	seen   results.Seen
	parts  []*Line // each once
}

func (s *stored) read(r *results.Reader) error {
	return partLines.Each(r, func(line *Line) error {
		s.origin = cmp.Or(s.origin, line.Origin)
		if line.Origin != s.origin {
			return r.Errorf("is from another campaign (%q, version %q, board %q); use a file of its own for each",
				line.Plan, line.Version, line.Board)
		}
		isNew, err := s.seen.Note(r, "part", line.Part, line)
		if isNew {
			s.parts = append(s.parts, line)
		}
		return err
	})
}

func (s *stored) summary() *Summary {
	summary := newSummary(s.origin)
	for _, line := range s.parts {
		summary.add(line)
	}
	return summary
}

// Merge sums up the shards of a campaign. Unless out is empty, it writes all parts in order to that new
// file. A part that is held twice counts once. Missing parts are an error unless partial is set.
func Merge(files []*results.Reader, out string, partial bool) (*Summary, error) {
	defer results.Close(files...)
	s := stored{seen: results.Seen{}}
	for _, r := range files {
		if err := s.read(r); err != nil {
			return nil, err
		}
	}
	if len(s.parts) == 0 || len(s.parts) < s.origin.Of && !partial {
		return nil, results.Unfitf("the files hold %d of the campaign's %d parts; add the other shards, or give --partial",
			len(s.parts), s.origin.Of)
	}
	slices.SortFunc(s.parts, func(a, b *Line) int { return a.Part - b.Part })
	w, err := results.Create(out)
	for n := 0; n < len(s.parts) && err == nil; n++ {
		err = w.Write(s.parts[n])
	}
	return s.summary(), w.Close(err)
}
