package livecampaign

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"strings"
	"syscall"
	"time"
)

const (
	// Most single flips meet a branch or a word that is not in use. So a run goes on flipping, a
	// cycle and a half apart, until the DMI reacts.
	roundsMax = 10
	// dataFlips is how many bits are flipped at a time in data, where even fewer flips matter.
	dataFlips = 8
)

func (s *site) inject(ctx context.Context, r *record) error {
	r.injected, r.first = time.Now(), time.Now()
	switch s.fault.kind {
	case "":
		return nil
	case stray:
		return s.writeStray(r)
	}
	pid, parent := s.dmi.OS().Pid, os.Getpid()
	if s.fault.process == core {
		pid, parent = s.corePID(), pid
	}
	v, err := openTarget(pid, parent)
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("%w; --live must be allowed to debug its own children (kernel.yama.ptrace_scope at most 1)", err)
	} else if err != nil {
		return errors.Join(errNoStart, err)
	}
	defer v.release()
	switch s.fault.kind {
	case kill:
		return v.Kill()
	case stop:
		return v.Signal(syscall.SIGSTOP)
	}
	return s.flip(ctx, v, r)
}

func (s *site) flip(ctx context.Context, v *target, r *record) error {
	round := func() (string, error) { return v.flipCode(s.code, s.fault.process, s.rng) }
	switch s.fault.kind {
	case flipHeap:
		round = v.dataRound(v.words(anonymous, anyWord), s.rng)
	case flipData:
		round = v.dataRound(v.words(dataSegment, anyWord), s.rng)
	case flipBoard:
		round = v.dataRound(v.words(sharedMemory, anyWord), s.rng)
	case flipStack:
		round = v.dataRound(v.stacks(s.code), s.rng)
	}
	before := count(s.dmi.log.Events(), "error", "picture")
	reacted := func() bool { return s.dmi.HasEnded() || count(s.dmi.log.Events(), "error", "picture") > before }
	for n := range roundsMax {
		injected := time.Now()
		detail, err := round()
		if err == nil {
			r.injected, r.details = injected, append(r.details, detail)
		} else if n == 0 { // Later, the process may have died of the round before.
			return errors.Join(errNoStart, err)
		}
		if s.await(ctx, s.Config.DMI.Cycle*3/2, reacted) {
			break
		}
	}
	return nil
}

func (v *target) dataRound(words []uint64, rng *rand.Rand) func() (string, error) {
	return func() (string, error) {
		if len(words) == 0 {
			return "", os.ErrProcessDone
		}
		for range dataFlips {
			if err := v.flip(words[rng.IntN(len(words))]+rng.Uint64N(wordBytes), rng.IntN(8)); err != nil {
				return "", err
			}
		}
		return fmt.Sprintf("%d bits", dataFlips), nil
	}
}

var strayTexts = []struct{ what, bytes string }{
	{"a digit over the speed", "\x1b[11;24H 38\x1b[9;24H 38"},
	{"a broadcast", "\r\nBroadcast message from root:\r\n\r\nThe system goes down in 5 minutes\r\n"},
	{"a screenful", "\x1b[H" + strings.Repeat("kernel: eth0: link is down ", 100)},
	{"a scroll region and a character set", "\x1b[4;12r\x1b(0\x1b[12;1H\n\n\nqqqq"},
	{"a cleared screen", "\x1b[2J"},
}

func (s *site) writeStray(r *record) error {
	text := strayTexts[s.rng.IntN(len(strayTexts))]
	r.details = []string{text.what}
	_, err := s.dmi.terminal.Device().WriteString(text.bytes)
	return err
}
