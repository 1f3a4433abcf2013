package campaign

import (
	"github.com/cabwatch/cabwatch/internal/evidence/results"
)

// Merge sums up the shards of one campaign. Unless out is empty, it writes their runs to that new
// file in order, as one machine would have. A run that is held twice counts once. Missing runs are
// an error unless partial is set.
func Merge(files []*results.Reader, out string, partial bool) (*Summary, error) {
	defer results.Close(files...)
	w, err := results.Create(out)
	if err != nil {
		return nil, err
	}
	summary, err := merge(files, w, partial)
	if err = w.Close(err); err != nil {
		return nil, err
	}
	return summary, nil
}

func merge(files []*results.Reader, out results.Writer, partial bool) (*Summary, error) {
	m := merger{summary: newSummary(), out: out, partial: partial, seen: results.Seen{}}
	for _, r := range files {
		h := &head{Reader: r}
		if err := h.advance(); err != nil {
			return nil, err
		}
		m.heads = append(m.heads, h)
	}
	for h := m.lowest(); h != nil; h = m.lowest() {
		if err := m.take(h); err != nil {
			return nil, err
		}
		if err := h.advance(); err != nil {
			return nil, err
		}
	}
	if m.last == nil {
		return nil, results.Unfitf("these files hold no run; give files that assess campaign --out wrote")
	}
	return m.summary, m.noGap(m.of)
}

// head is a file with the line that is next in it, or nil at its end.
type head struct {
	*results.Reader
	line *Line
}

func (h *head) advance() (err error) {
	h.line, err = runLines.Next(h.Reader)
	return err
}

type merger struct {
	heads   []*head
	summary *Summary
	out     results.Writer
	partial bool
	last    *Line
	seen    results.Seen
	of      int
}

func (m *merger) lowest() (lowest *head) {
	for _, h := range m.heads {
		if h.line != nil && (lowest == nil || h.line.Run < lowest.line.Run) {
			lowest = h
		}
	}
	return lowest
}

func (m *merger) take(h *head) error {
	line, last := h.line, m.last
	m.of = max(m.of, line.Of)
	if last != nil && (line.Plan != last.Plan || line.Version != last.Version) {
		return h.Errorf("is from another campaign (%q, version %q) than the others (%q, version %q); "+
			"merge only the shards of one", line.Plan, line.Version, last.Plan, last.Version)
	}
	if isNew, err := line.noteIn(m.seen, h.Reader); !isNew {
		return err
	}
	if last != nil && line.Run < last.Run {
		return h.Errorf("holds run %d after run %d; give each shard's file as it was written", line.Run, last.Run)
	}
	if err := m.noGap(line.Run); err != nil {
		return err
	}
	m.last = line
	m.summary.add(line)
	return m.out.Write(line)
}

// noGap checks that every run before one has been taken.
func (m *merger) noGap(run int) error {
	if m.partial || m.summary.Runs == run {
		return nil
	}
	return results.Unfitf("run %d of %d is in none of these files; add or finish its shard, or pass --partial to sum up what there is",
		m.summary.Runs, m.of)
}
