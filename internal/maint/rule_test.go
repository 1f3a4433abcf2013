package maint_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/dev/testsize"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
)

var errCrash = errors.New("it crashed")

// history is a random sequence of mishaps, with its own account of which versions are healthy.
type history struct {
	*depot
	chance  *rand.Rand
	latest  uint32
	unsound map[uint32]bool
	before  slots.Status // as the centre saw it before the step
}

func versionText(version uint32) string {
	if version == 0 {
		return ""
	}
	return fmt.Sprint("version ", version)
}

// While one healthy version exists, the DMI starts on it, the centre reaches it, and the failure picture
// stands between any two lives.
//
// Verifies: SR-35.
func TestNoHistoryStrandsTheTrain(t *testing.T) {
	t.Parallel()
	for seed := range testsize.Of[uint64](ruleSeeds, 1) {
		inDepot(t, func(d *depot) {
			h := &history{depot: d, chance: rand.New(rand.NewPCG(seed, 0)), unsound: map[uint32]bool{}}
			var told []string
			for range 25 {
				name, allowed := h.step()
				told = append(told, name)
				time.Sleep(time.Minute)
				status, _, err := d.centre().Status(d.t.Context())
				version := status.Slots.Running.Version[0]
				if err != nil || !slices.Contains(allowed, version) || status.Settings["text"] != versionText(version) || status.Slots.Trial {
					d.t.Fatalf("seed %d, after %q: got %+v, %v; want one of %v", seed, told, status.Slots, err, allowed)
				}
				h.before = status.Slots
			}
		})
	}
}

// step makes one thing happen, and gives the versions that may run after it.
func (h *history) step() (name string, allowed []uint32) {
	steps := []struct {
		name string
		do   func() uint32
	}{
		{"upload", h.uploadSound}, {"upload", h.uploadSound}, {"upload", h.uploadSound}, {"rollback", h.rollback},
		{"rekey", h.rekey}, {"bad upload", h.uploadBad},
		{"disk", h.fillOrFree}, {"damage", h.damage}, {"break", h.breakRunning}, {"crash", h.crash},
	}
	const jobs = 6
	drawn := h.chance.IntN(len(steps))
	if drawn >= jobs || h.chance.IntN(3) > 0 {
		return steps[drawn].name, []uint32{steps[drawn].do()}
	}
	var job sync.WaitGroup
	var outcome uint32
	wait := time.Duration(h.chance.Int64N(int64(2 * time.Second)))
	job.Go(func() { outcome = steps[drawn].do() })
	time.Sleep(wait)
	h.kill()
	job.Wait()
	return fmt.Sprint(steps[drawn].name, " killed at ", wait), []uint32{h.running(), outcome}
}

func (h *history) running() uint32 { return h.before.Running.Version[0] }

func (h *history) previousOr(other uint32) uint32 {
	if previous := h.before.Previous; previous != nil && !h.unsound[previous.Version[0]] {
		return previous.Version[0]
	}
	return other
}

// The jobs' errors are left aside: the check is what runs afterwards.

func (h *history) uploadSound() uint32 {
	h.latest++
	_ = h.upload(h.pack(h.latest, versionText(h.latest)))
	if h.diskFull.Load() {
		return h.running()
	}
	return h.latest
}

func (h *history) uploadBad() uint32 {
	h.latest++
	h.broken.Store("crashes", errCrash)
	_ = h.upload(h.pack(h.latest, []string{"hangs", "crashes"}[h.latest%2]))
	return h.running()
}

func (h *history) rollback() uint32 {
	_, _ = h.centre().Rollback(h.t.Context())
	return h.previousOr(h.running())
}

func (h *history) rekey() uint32 {
	_, _ = h.centre().Rekey(h.t.Context(), time.Now().AddDate(1, 0, 0))
	return h.running()
}

func (h *history) fillOrFree() uint32 {
	h.diskFull.Store(!h.diskFull.Load())
	return h.running()
}

// damage spoils either slot while the power is off.
func (h *history) damage() uint32 {
	slot := h.before.Running
	if h.before.Previous != nil && h.chance.IntN(3) == 0 {
		slot = *h.before.Previous
	}
	if slot.Name != "" {
		h.unsound[slot.Version[0]] = true
		must(h.t, os.WriteFile(filepath.Join(h.slotDir(), slot.Name, "dmi.toml"), []byte("rubbish"), 0o600))
	}
	h.kill()
	return h.survivor()
}

func (h *history) breakRunning() uint32 {
	if h.running() != 0 {
		h.unsound[h.running()] = true
		h.broken.Store(versionText(h.running()), errCrash)
		h.end <- errCrash
	}
	return h.survivor()
}

// crash is a single death of a healthy version, which then proves itself again.
func (h *history) crash() uint32 {
	if h.running() != 0 {
		time.Sleep(time.Hour)
		h.end <- errCrash
	}
	return h.running()
}

func (h *history) survivor() uint32 {
	if h.unsound[h.running()] {
		return h.previousOr(0)
	}
	return h.running()
}
