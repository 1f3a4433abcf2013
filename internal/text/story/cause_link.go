package story

import (
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
)

// reportDelay is how long the link may hold a refusal back, in order to sum it with others.
const reportDelay = time.Second

const silence = faultinject.SilentA | faultinject.SilentB

// symptomOf reads a report of the link from the words of the log. It gives zero for what no fault causes.
func symptomOf(f Fact) faultinject.Symptom {
	switch reason := f.Field("reason"); {
	case f.Kind == "refused" && event.Layer(f.Field("layer")) == event.ALE:
		return 0
	case f.Kind == "refused" && refusals[reason] != 0:
		return refusals[reason]
	case f.Kind == "refused":
		return faultinject.OtherRefusal
	case f.Kind == "link" && slices.Contains(orderlyEnds, reason):
		return 0
	case f.Kind == "link":
		return faultinject.LinkDown
	case reason == event.NetworkLate:
		return faultinject.LateNetwork
	}
	return map[string]faultinject.Symptom{"a": faultinject.SilentA, "b": faultinject.SilentB}[f.Field("name")]
}

var orderlyEnds = []string{event.LinkReleased, event.PeerReleased, event.PeerReplaced}

var refusals = map[string]faultinject.Symptom{
	event.BadMAC: faultinject.BadMAC, event.BadCRC: faultinject.BadCRC, event.WrongNode: faultinject.WrongNode,
	event.MessageRepeated: faultinject.RepeatedMessage, event.MessageOvertaken: faultinject.OvertakenMessage,
	event.MessageMissing: faultinject.MissingMessage, event.MessageTooOld: faultinject.OldMessage,
}

// linkFaults gives the faults of the link whose effects may be reported now.
func (n *Narrator) linkFaults(now time.Duration) candidates {
	oldest := n.timing.oldestMessage()
	afterwards := reportDelay + oldest*3/2
	n.link.remove(now, func(e *Episode) bool {
		switch {
		case e.Fault.Toggles:
			return e.Over != 0 && now-e.Over > afterwards
		case e.Fault.Lasting:
			return false
		case e.Detection != nil: // It hits only a few messages, so it is soon over once it has begun.
			return now-e.Detection.At > afterwards
		}
		return now-e.At > reportDelay+4*oldest
	})
	return n.link
}

func (n *Narrator) forgers(now time.Duration) candidates {
	return n.linkFaults(now).where(func(e *Episode) bool { return e.Fault.Forges })
}

// ofOneNetwork reports whether a fault silences one network and does nothing else. The other network
// then makes up for it.
func (e *Episode) ofOneNetwork() bool {
	return e.Fault.Symptoms&^silence == 0 && e.Fault.SideEffects == 0
}

// silenced gives the networks that the faults in force have silenced.
func (all candidates) silenced() (networks faultinject.Symptom) {
	for _, e := range all {
		if e.ofOneNetwork() && e.Over == 0 {
			networks |= e.Fault.Symptoms
		}
	}
	return networks
}

// causesOfSymptom gives the faults behind a report of the link.
func (n *Narrator) causesOfSymptom(f Fact, symptom faultinject.Symptom) causes {
	all := slices.Clone(n.linkFaults(f.At))
	unexplained := symptom == faultinject.OtherRefusal || n.released
	for unit, d := range n.displays {
		if peer := event.Unit(f.Field("peer")); f.Unit == event.EVC && (peer == "" || peer == unit) {
			all = append(all, d.faults.withTarget(faultinject.Power)...)
			// Under the acyclic protocol a DMI in Safe leaves the link without a word.
			unexplained = unexplained || d.safe && symptom&(silence|faultinject.LinkDown) != 0
		}
	}
	if symptom&silence != 0 {
		all = all.maySilence(symptom, f.At, n.timing.oldestMessage())
	}
	c := all.behind(symptom)
	if unexplained {
		return c.doubted()
	}
	return c
}

// maySilence leaves out the attacks that cannot have silenced a network now. An attack is over within
// twice the oldest usable age. And one that hits a few messages is not needed to explain the silence
// of a network that has been cut for most of that age.
func (all candidates) maySilence(network faultinject.Symptom, now, oldest time.Duration) candidates {
	cut := all.where(func(e *Episode) bool { return now-e.At >= oldest*3/4 }).silenced()&network != 0
	return all.where(func(e *Episode) bool {
		attack := e.Fault.OnWire && !e.Fault.Toggles
		return !attack || now-e.At < 2*oldest && (!cut || e.Fault.Symptoms&network != 0)
	})
}

// causesOfLoss gives the faults of the link that may keep fresh messages from a DMI now.
func (n *Narrator) causesOfLoss(now time.Duration) causes {
	if n.released {
		return causes{}
	}
	return n.linkFaults(now).behind(faultinject.LinkDown)
}

// behind picks the faults that can cause a symptom.
func (all candidates) behind(symptom faultinject.Symptom) causes {
	able := all.where(func(e *Episode) bool { return (e.Fault.Symptoms|e.Fault.SideEffects)&symptom != 0 })
	// A fault that has ended may still show, but is too long ago to be named.
	ended := func(e *Episode) bool { return e.Over != 0 }
	c := oneOf(able)
	if slices.ContainsFunc(able, ended) {
		c = c.doubted()
	}
	if symptom&(faultinject.MissingMessage|faultinject.LinkDown|faultinject.OldMessage|faultinject.OtherRefusal) == 0 {
		return c
	}
	// Messages are lost only if neither network brings them.
	halves, networks := all.where((*Episode).ofOneNetwork), faultinject.Symptom(0)
	for _, e := range halves {
		networks |= e.Fault.Symptoms
	}
	switch {
	case networks == silence && len(able) == 0 && len(halves) == 2 && !slices.ContainsFunc(halves, ended):
		return causes{certain: halves}
	case networks == silence:
		return causes{possible: slices.Concat(able, halves)}
	case len(able) == 0 || slices.ContainsFunc(able, func(e *Episode) bool { return e.Fault.Toggles }):
		c.possible = slices.Concat(c.possible, halves) // The other network may be weak, or missing.
	}
	return c
}

// linkReport puts a report of the link down to its causes. It words the time since the fault, if this is
// known to be that fault's first detection.
func (n *Narrator) linkReport(f Fact, layer event.Layer) (after string) {
	symptom := symptomOf(f)
	detection := Detection{By: "link-" + string(layer), At: f.At, Symptom: symptom}
	return n.causesOfSymptom(f, symptom).detect(detection).after()
}
