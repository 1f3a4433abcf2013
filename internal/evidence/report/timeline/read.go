package timeline

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/host/eventlog"
	"github.com/cabwatch/cabwatch/internal/text/story"
)

// Run is all that the logs of one run hold.
type Run struct {
	// Timeline is the run as it finally stands.
	Timeline
	// TakenBack is what a demo showed and then undid.
	TakenBack []Take
	Logs      []Log
	// Began is the wall time at which the timeline's clock read zero. It is zero for a simulated run.
	Began time.Time
}

// Log describes one file of a run.
type Log struct {
	Path     string
	SHA256   string
	Modified time.Time // zero for a pipe
	Units    []event.Unit
	Versions []string // more than one if the program was updated during the run
	Complete bool     // it ends with a summary
	// From and To are the wall times of its first and last event. They are zero for a simulated run.
	From, To time.Time

	records []eventlog.Record
}

// Take is a course of a demo that the presenter then rewound.
type Take struct {
	// Timeline runs from the start to the moment of the rewind. Its events from Undone on were taken back.
	Timeline
	Undone int
	To     time.Duration // where the demo went back to
}

// pairLogs are the files that dmi pair writes.
var pairLogs = []string{"dmi.jsonl", "evc.jsonl", "spare.jsonl"}

// Read joins the logs of one run. A folder stands for the logs that dmi pair has written there.
// Logs of live programs are aligned by the wall clock, which they must share.
func Read(paths []string) (*Run, error) {
	files, err := filesOf(paths)
	if err != nil {
		return nil, err
	}
	run := new(Run)
	var records []eventlog.Record
	for _, path := range files {
		log, err := readLog(path)
		if err == nil {
			err = log.refuseRival(run.Logs)
		}
		if err != nil {
			return nil, err
		}
		run.Logs, records = append(run.Logs, log), append(records, log.records...)
	}
	if slices.ContainsFunc(records, func(r eventlog.Record) bool { return r.Wall.IsZero() }) {
		if len(files) > 1 {
			return nil, errors.New("a simulated run's log has its own clock and already holds every unit; " +
				"give it alone")
		}
		run.takeSimulated(records)
		return run, nil
	}
	slices.SortStableFunc(records, func(a, b eventlog.Record) int { return a.Wall.Compare(b.Wall) })
	run.Began = records[0].Wall.Add(-records[0].At)
	for _, r := range records {
		r.At = r.Wall.Sub(run.Began)
		run.Timeline = append(run.Timeline, factOf(r))
	}
	return run, nil
}

func filesOf(paths []string) (files []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}
		before := len(files)
		for _, name := range pairLogs {
			if info, err := os.Stat(filepath.Join(path, name)); err == nil && info.Size() > 0 {
				files = append(files, filepath.Join(path, name))
			}
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s holds no dmi.jsonl or evc.jsonl with events; "+
				"give the folder that dmi pair wrote, or name the logs themselves", path)
		}
	}
	return files, nil
}

func readLog(path string) (log Log, err error) {
	file, err := os.Open(path)
	if err != nil {
		return log, fmt.Errorf("%w; give a file that --log wrote", err)
	}
	defer func() { _ = file.Close() }() // It was only read.
	sum := sha256.New()
	if log.records, err = eventlog.Read(io.TeeReader(file, sum)); err != nil {
		return log, fmt.Errorf("%s: %w", path, err)
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		log.Modified = info.ModTime()
	}
	last := log.records[len(log.records)-1]
	log.Path, log.SHA256 = path, fmt.Sprintf("%x", sum.Sum(nil))
	log.From, log.To, log.Complete = log.records[0].Wall, last.Wall, last.Kind == "summary"
	for _, r := range log.records {
		if !slices.Contains(log.Units, r.Unit) {
			log.Units = append(log.Units, r.Unit)
		}
		if version := r.Text("version"); r.Kind == "start" && !slices.Contains(log.Versions, version) {
			log.Versions = append(log.Versions, version)
		}
	}
	return log, nil
}

// Overlaps reports whether two live programs ran at the same time.
func (l Log) Overlaps(other Log) bool { return !l.From.After(other.To) && !other.From.After(l.To) }

// refuseRival refuses a second log of one unit for the same time, since every event would count twice.
func (l Log) refuseRival(others []Log) error {
	for _, other := range others {
		if !l.From.IsZero() && slices.Equal(l.Units, other.Units) && l.Overlaps(other) {
			return fmt.Errorf("%s and %s are both logs of the unit %.20q at the same time; "+
				"give the logs of one run, each once", other.Path, l.Path, l.Units[0])
		}
	}
	return nil
}

const takenBackKind = "taken-back"

// takeSimulated follows a demo through its rewinds.
func (run *Run) takeSimulated(records []eventlog.Record) {
	var standing []eventlog.Record
	again := false // nothing has happened since the latest rewind
	rewind := func(undone int, from, to time.Duration) {
		if !again { // The rewind is the last event of what was shown, so that the take lasts up to it.
			last := eventlog.Record{At: max(from, standing[len(standing)-1].At), Unit: event.DMI, Kind: "rewind"}
			run.TakenBack = append(run.TakenBack, Take{Timeline: append(timelineOf(standing), factOf(last))})
		}
		take := &run.TakenBack[len(run.TakenBack)-1]
		take.Undone, take.To, standing, again = undone, to, standing[:undone], true
	}
	for _, r := range records {
		if r.Kind != "rewind" {
			standing, again = append(standing, r), false
		} else if undone := slices.IndexFunc(standing, undoneBy(r)); undone >= 0 {
			rewind(undone, factOf(r).Seconds("from_t"), r.At)
		}
	}
	// A demo that was killed during a rewind has marked the lines, and has not logged the rewind.
	undone := slices.IndexFunc(standing, func(r eventlog.Record) bool { return r.Kind == takenBackKind })
	if undone >= 0 {
		rewind(undone, 0, standing[undone].At)
	}
	run.Timeline = timelineOf(standing)
}

// undoneBy tells the events that a rewind takes back. An older release gives only the time, at which
// what the script does comes before the cycle, and stands.
func undoneBy(rewind eventlog.Record) func(eventlog.Record) bool {
	from, numbered := rewind.Number("from_n")
	return func(r eventlog.Record) bool {
		if n, _ := r.Number("n"); numbered {
			return n >= from
		}
		scripted := slices.Contains([]string{"start", "caption", "without"}, r.Kind)
		return r.At > rewind.At || r.At == rewind.At && !scripted
	}
}

func timelineOf(records []eventlog.Record) Timeline {
	timeline := make(Timeline, len(records))
	for i, r := range records {
		timeline[i] = factOf(r)
	}
	return timeline
}

func factOf(r eventlog.Record) story.Fact {
	fact := story.Fact{At: r.At, Unit: r.Unit, Kind: r.Kind, Field: func(name string) string {
		if number, ok := r.Number(name); ok {
			return strconv.FormatFloat(number, 'f', -1, 64)
		}
		return r.Text(name)
	}}
	if r.Kind == takenBackKind {
		fact.Kind = cmp.Or(r.Text("was"), r.Kind)
	}
	return fact
}
