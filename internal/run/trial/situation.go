package trial

import (
	"slices"

	"github.com/cabwatch/cabwatch/faultinject"
)

// Situations gives a run without faults for each workload but the rare ones: the first of the plan that has it. Its
// FaultAt is moved on to the next cycle, so that Start stops just before one.
func (p Plan) Situations() (trials []Trial) {
	trials = make([]Trial, len(p.Workloads.common()))
	for run, missing := 0, len(trials); missing > 0; run++ {
		t := p.Trial(run).Control()
		if n := slices.Index(p.Workloads.Names(), t.Workload); n < len(trials) && trials[n].Workload == "" {
			cycle := t.Config.DMI.Cycle
			t.FaultAt = (t.FaultAt + cycle - 1).Truncate(cycle)
			trials[n], missing = t, missing-1
		}
	}
	return trials
}

// Damaged says that an experimenter will damage a bit of memory at the trial's time, without the injector.
func (r *Run) Damaged() {
	o := &r.observer
	o.expected, o.landed, o.landedAt = []string{faultinject.Blind}, []string{"blind-bit"}, r.trial.FaultAt
}

// DetectionCycle counts the cycles from the trial's time to the first detection, if there has been one.
func (r *Run) DetectionCycle() int {
	return int(max(r.observer.detectedAt-r.trial.FaultAt, 0) / r.trial.Config.DMI.Cycle)
}
