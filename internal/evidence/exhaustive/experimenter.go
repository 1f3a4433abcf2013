package exhaustive

import (
	"fmt"
	"hash/crc32"
	"net/netip"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/run/judge"
	"github.com/cabwatch/cabwatch/internal/run/rewind"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// memories names those that are struck, in the order of memoryOf.
var memories = [...]string{"ram", "rom", "display"}

func memoryOf(b *board.Board, memory int) *board.Memory {
	return [...]*board.Memory{&b.RAM, &b.ROM, &b.Display.Memory}[memory]
}

// fault is one bit that flips, or sticks at a value.
type fault struct {
	memory int
	board.Bit
	stuck, value bool
}

func (f fault) kind() string {
	if f.stuck {
		return memories[f.memory] + "-permanent"
	}
	return memories[f.memory] + "-transient"
}

// on gives a word as the fault leaves it.
func (f fault) on(word board.Word) board.Word {
	if mask := board.Word(1) << f.Index; !f.stuck || (word&mask != 0) != f.value {
		return word ^ mask
	}
	return word
}

// moment is a checkpoint of a cycle, both counted from zero. The campaign's faults all strike in cycle 0.
type moment struct{ cycle, checkpoint int }

// betweenCycles stands for the checkpoint of a moment that lies between two cycles.
const betweenCycles = -1

// subject is a run into which faults can be put. A snapshot holds all of it.
type subject struct {
	*trial.Run
	cycle   int
	traffic uint32 // a digest of every frame sent

	armed      []fault
	at         int // the checkpoint at which they strike
	checkpoint int // the next in this cycle
}

func newSubject(t trial.Trial) (s *subject, err error) {
	s = new(subject)
	t.Config.Tap = func(_ time.Duration, _, _ netip.AddrPort, frame []byte) {
		s.traffic = crc32.Update(s.traffic, crc32.IEEETable, frame)
	}
	if s.Run, err = t.Start(); err != nil {
		return nil, err
	}
	s.Board().Processor.Probe = func(time.Duration, board.Checkpoint, []board.Word) board.Effect {
		s.pass()
		return board.Proceed
	}
	return s, nil
}

// arm has faults strike at a checkpoint of the next cycle.
func (s *subject) arm(checkpoint int, faults []fault) { s.armed, s.at = faults, checkpoint }

func (s *subject) step() {
	s.checkpoint = betweenCycles
	s.pass()
	s.Step()
	s.cycle++
}

func (s *subject) pass() {
	if s.checkpoint++; s.checkpoint-1 != s.at {
		return
	}
	for _, f := range s.armed {
		if m := memoryOf(s.Board(), f.memory); f.stuck {
			m.Damage(board.Defect{Kind: board.StuckAt, Victim: f.Bit, Value: f.value})
		} else {
			m.Flip(f.Addr, 1<<f.Index)
		}
	}
	s.armed = nil
}

// state is the fault-free run between two cycles.
type state struct {
	mark    *rewind.Mark
	words   [len(memories)][]board.Word
	traffic uint32
	sound   board.Sound
}

// experimenter runs the experiments of one workload. It holds a snapshot of the fault-free run before each
// cycle, for as many cycles as a fault may need to reach its outcome.
type experimenter struct {
	*subject
	trial  trial.Trial
	golden []state
	uses   *uses

	afterDetection map[detection]verdict
	experiments    int64
}

func newExperimenter(t trial.Trial) (l *experimenter, err error) {
	l = &experimenter{trial: t}
	if l.uses, err = traceUses(t); err != nil {
		return nil, err
	}
	if l.subject, err = newSubject(t); err != nil {
		return nil, err
	}
	l.Damaged()
	for l.takeSnapshot(); l.cycle < l.uses.cycles; l.takeSnapshot() {
		l.step()
	}
	if found := l.Findings(); l.Detection() != "" || found.Glimpsed != 0 || l.Seen() != judge.Cab {
		return nil, fmt.Errorf("the workload %q is flagged without any fault (detected by %q; %s)", t.Workload, l.Detection(), found.Gravest.Detail)
	}
	return l, nil
}

func (l *experimenter) takeSnapshot() {
	s := state{mark: rewind.Take(l.subject), traffic: l.traffic, sound: l.Board().Sounder.Playing()}
	for memory := range memories {
		s.words[memory] = slices.Clone(memoryOf(l.Board(), memory).Peek())
	}
	l.golden = append(l.golden, s)
}

// begin goes to the snapshot before a moment, and runs its cycle with faults.
func (l *experimenter) begin(at moment, faults ...fault) {
	l.golden[at.cycle].mark.Restore()
	l.arm(at.checkpoint, faults)
	l.step()
	l.experiments++
}
