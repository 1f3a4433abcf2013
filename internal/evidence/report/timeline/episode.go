package timeline

import (
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Episodes follows each fault of the run, with the reasoning of the story on screen.
func (t Timeline) Episodes() []*story.Episode {
	var (
		narrator story.Narrator
		episodes []*story.Episode
	)
	for _, fact := range t {
		before := narrator.Latest()
		narrator.Tell(fact)
		if narrator.Latest() != before {
			episodes = append(episodes, narrator.Latest())
		}
	}
	return episodes
}

// Has reports whether the logs hold any event of a unit.
func (t Timeline) Has(unit event.Unit) bool {
	for _, fact := range t {
		if fact.Unit == unit {
			return true
		}
	}
	return false
}

// OneEnd reports whether the logs lack one end of the link. A fault that the other end reports may then
// have been detected without a trace here.
func (t Timeline) OneEnd() bool { return !t.Has(event.EVC) || !t.Has(event.DMI) && !t.Has(event.Spare) }

// UnknownOtherEnd is the result of a fault that only a missing log could show to have been detected.
const UnknownOtherEnd story.Result = "unknown: the log of the other end is missing"

// Row is a fault and what followed. A time that never came, or that the log cannot tell, is nil.
type Row struct {
	At        float64      `json:"t"`
	Unit      event.Unit   `json:"unit"`
	Fault     string       `json:"fault"`
	Mechanism string       `json:"mechanism"`
	Latency   *float64     `json:"latency_ms"`  // from the fault to its detection
	Reaction  *float64     `json:"reaction_ms"` // from the detection to Suspect, which follows the failure picture
	Outage    *float64     `json:"outage_ms"`   // from the failure picture to the live one
	Result    story.Result `json:"result"`

	// Where the log cannot give a time, it may still give a bound.
	LatencyMax   *float64 `json:"latency_max_ms,omitempty"`   // an earlier detection may have been this fault's too
	SharedOutage *float64 `json:"shared_outage_ms,omitempty"` // other causes had, or may have had, a part in it
	OpenOutage   *float64 `json:"open_outage_ms,omitempty"`   // the unit never got its picture back
}

// Rows gives a row for each fault.
func (t Timeline) Rows() []Row {
	rows, oneEnd := []Row{}, t.OneEnd()
	for _, e := range t.Episodes() {
		rows = append(rows, RowOf(e, oneEnd))
	}
	return rows
}

// RowOf sums an episode up. OneEnd is that of its timeline.
func RowOf(e *story.Episode, oneEnd bool) Row {
	row := Row{At: e.At.Seconds(), Unit: e.Unit, Fault: e.Fault.Name, Result: e.Result()}
	if row.Result == story.NotDetected && oneEnd && e.Fault.Symptoms != 0 {
		row.Result = UnknownOtherEnd
	}
	if d := e.Detection; d != nil {
		row.Mechanism, row.Latency = d.By, millis(e.Latency())
		if !d.Exact {
			row.Latency, row.LatencyMax = nil, row.Latency
		}
		if d.Reaction != nil {
			row.Reaction = millis(*d.Reaction)
		}
	}
	switch down, cost := e.Downtime(); {
	case !cost:
	case down.Open || e.Safe == story.Yes:
		row.OpenOutage = millis(down.Length)
	case down.Shared:
		row.SharedOutage = millis(down.Length)
	default:
		row.Outage = millis(down.Length)
	}
	return row
}

func millis(d time.Duration) *float64 { return new(float64(d.Microseconds()) / 1000) }
