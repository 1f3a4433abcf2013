package tui

import (
	"slices"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/dmi"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/workbench"
)

// withWorkbench is a simulated DMI with the workbench of a live one.
type withWorkbench struct {
	*desk
	lanes workbench.Live
}

func (w *withWorkbench) Snapshot() bench.Snapshot {
	s := w.desk.Snapshot()
	w.lanes.Follow(&s, dmi.DefaultConfig().Sweep)
	return s
}

func (w *withWorkbench) Do(command bench.Command) {
	switch command.(type) {
	case bench.OpenWorkbench, bench.StepParameter, bench.CopyLane, bench.DropLane:
		command = w.lanes.Do(command)
	}
	if command != nil {
		w.desk.Do(command)
	}
}

func TestTheLiveWorkbenchKeepsTheCabInViewAndChangesTheRealPolicy(t *testing.T) {
	d := newDesk(t, 80, 35, asDMI)
	d.bench = &withWorkbench{desk: d}
	d.hit("3")
	d.wait(2 * time.Second)
	d.hit("=")
	d.shows("Level 2", "DMI count", "max restarts 3", "1 outage", "never", "alpha-count", "penalty-reward", "window")
	d.hides("for more", "lost")
	d.hit("right")
	d.sent(bench.Inject{Unit: event.DMI, Fault: "draw-error"}, bench.Set{Assignments: "restart.count_restarts=4"})

	d.hit("7")
	d.wait(8 * time.Second)
	for _, size := range [][2]int{{80, 24}, {104, 50}, {130, 35}, {139, 66}, {190, 50}} {
		d.resizeTo(size[0], size[1])
		d.fillsTerminal()
		d.shows("SAFE", "DMI count")
		if !d.showsCab() {
			t.Errorf("no cab at %v", size)
		}
	}
}

func TestAKeyStartsAndStopsTheFaultThreadAndItsFlipsAreCounted(t *testing.T) {
	var mean time.Duration
	d := newDesk(t, 80, 24, func(s *bench.Snapshot) {
		asDMI(s)
		s.FaultThread, s.Events = mean, slices.Clone(s.Events)
		for i, e := range s.Events { // Every fault is passed off as the thread's.
			if fault, is := e.Body.(event.Fault); is {
				fault.Checkpoint = bench.ThreadCheckpoint
				s.Events[i].Body = fault
			}
		}
	})
	d.hit(threadKey)
	mean = 2 * time.Second
	for _, fault := range []string{"flip:channel1.speed:9", "flip:channel2.message:3000"} {
		d.injectIntoDMI(fault)
		d.wait(time.Second)
	}
	d.shows("thread ~2s", "2 flips: 1 caught, 0 perhaps, 1 not found; 1 error, 0 Safe")
	d.hit(threadKey)
	mean = 0
	d.wait(time.Second)
	d.shows("thread off", "2 flips")
	d.hit(threadKey)
	d.sent(bench.SetFaultThread{Mean: usualThreadGap}, bench.SetFaultThread{},
		bench.SetFaultThread{Mean: 2 * time.Second})
}

// BenchmarkLiveWorkbench is the screen's share of one second of a live DMI with the workbench open.
func BenchmarkLiveWorkbench(b *testing.B) {
	d := newDesk(b, 139, 66, asDMI)
	d.bench = &withWorkbench{desk: d}
	d.hit("3", "=")
	b.ReportAllocs()
	for b.Loop() {
		for range 10 {
			b.StopTimer()
			d.run.Advance(d.run.Now() + 100*time.Millisecond)
			b.StartTimer()
			d.follow()
		}
	}
}

func TestEachPictureOfALiveDMIIsShownAlsoBetweenTwoDrawingsOfThePanels(t *testing.T) {
	d := newDesk(t, 80, 24, asDMI)
	for _, size := range [][2]int{{80, 24}, {104, 50}, {130, 35}, {190, 50}} {
		for range 2 {
			d.resizeTo(size[0], size[1])
			d.hit("=")
			for range 4 {
				d.wait(100 * time.Millisecond)
				d.fillsTerminal()
			}
		}
	}
}
