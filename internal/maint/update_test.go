package maint_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
)

func TestUpdateAndRollback(t *testing.T) {
	inDepot(t, func(d *depot) {
		_, err := d.centre().Rollback(d.t.Context())
		wantError(d.t, err, "no version older")
		must(d.t, d.upload(d.pack(1, "one", 50_000, 0, 1)))
		must(d.t, d.upload(d.pack(2, "")))
		must(d.t, d.upload(d.pack(3, "three")))
		d.wantRunning(3, "three")

		_, err = d.centre().Rollback(d.t.Context())
		must(d.t, err)
		d.wantRunning(2, "")
		_, err = d.centre().Rollback(d.t.Context())
		wantError(d.t, err, "no version older")
	})
}

// Verifies: SR-35.
func TestVersionThatFailsItsTrialGivesWay(t *testing.T) {
	inDepot(t, func(d *depot) {
		must(d.t, d.upload(d.pack(1, "one")))
		wantError(d.t, d.upload(d.pack(2, "hangs")), "version 2.0.0 did not pass its trial: it did not pass Start-up within 10s; the DMI runs version 1.0.0 again")
		d.wantRunning(1, "one")
	})
}

// midway gives a watcher that acts once, when half of the bundle is stored.
func midway(act func()) func(centre.Progress) {
	once := sync.OnceFunc(act)
	return func(p centre.Progress) {
		if p.Stored >= p.Total/2 {
			once()
		}
	}
}

// Verifies: SR-33.
func TestTrainThatStartsToMoveEndsTheUpload(t *testing.T) {
	inDepot(t, func(d *depot) {
		path := d.pack(1, "one", 400_000)
		err := uploadFrom(d.t.Context(), d.centre(), path, midway(func() { d.moving.Store(true) }))
		wantError(d.t, err, "the train is moving; upload again to resume")
		d.wantRunning(0, "")

		d.moving.Store(false)
		must(d.t, d.upload(path))
		d.wantSaid("resuming at byte 2")
		d.wantRunning(1, "one")
	})
}

func TestCancelledUploadEndsWithItsReason(t *testing.T) {
	inDepot(t, func(d *depot) {
		ctx, cancel := context.WithCancel(d.t.Context())
		wantError(d.t, uploadFrom(ctx, d.centre(), d.pack(1, "one", 400_000), midway(cancel)), "stopped by its operator")
		d.wantRunning(0, "")
		d.wantSaid("dmi cancelled: the centre was stopped by its operator")
	})
}

func TestResumeDistrustsWhatDiffersFromTheBundle(t *testing.T) {
	inDepot(t, func(d *depot) {
		path := d.pack(1, "one", 400_000)
		intact, err := os.ReadFile(path)
		must(d.t, err)
		edit(d.t, path, func(data []byte) []byte { data[5000] ^= 1; return data })
		ctx, cancel := context.WithCancel(d.t.Context())
		wantError(d.t, uploadFrom(ctx, d.centre(), path, midway(cancel)), "stopped")

		must(d.t, os.WriteFile(path, intact, 0o600))
		must(d.t, d.upload(path))
		d.wantRunning(1, "one")
	})
}

func TestSilentLinkTimesOutAtBothEnds(t *testing.T) {
	inDepot(t, func(d *depot) {
		mute := func() { d.wireless.setFault(func(packet) []packet { return nil }) }
		err := uploadFrom(d.t.Context(), d.centre(), d.pack(1, "one", 400_000), midway(mute))
		wantError(d.t, err, "upload again to resume")
		d.wantSaid("the DMI was silent for 15s; trying to resume")
		d.wantSaid("dmi broken: the centre was silent for 15s")
		d.wantRunning(0, "")
	})
}

func TestUploadFallsBackToTheWire(t *testing.T) {
	faults := map[string]func(*medium){
		"lost":   func(m *medium) { m.setDown(true) },
		"silent": func(m *medium) { m.setFault(func(packet) []packet { return nil }) },
		"slow": func(m *medium) {
			m.setFault(func(p packet) []packet { m.rate = 10_000; return []packet{p} })
		},
	}
	for name, fault := range faults {
		t.Run(name, func(t *testing.T) {
			inDepot(t, func(d *depot) {
				c := d.centre()
				c.Bridge, c.RateMin = []string{"wireless", "wired"}, 67_000
				must(d.t, uploadFrom(d.t.Context(), c, d.pack(1, "one", 600_000), midway(func() { fault(d.wireless) })))
				d.wantSaid("of 600003, through wired")
				d.wantRunning(1, "one")
			})
		})
	}
}

func TestDiagnosticsFallBackToTheWire(t *testing.T) {
	inDepot(t, func(d *depot) {
		d.wireless.setDown(true)
		c := d.centre()
		c.Bridge = []string{"wireless", "wired"}
		if events, err := c.Logs(d.t.Context()); err != nil || len(events) != 1 {
			d.t.Errorf("got %s, %v; want the display's one event", events, err)
		}
		d.wantSaid("fell back to wired")
		d.wire.setDown(true)
		_, _, err := c.Status(d.t.Context())
		wantError(d.t, err, "the bridge cannot reach the DMI")
	})
}

func TestBridgePolicesUploadsButNotAtTheCostOfDiagnostics(t *testing.T) {
	const size, allowed = 300_000, 10_000
	inDepot(t, func(d *depot) {
		began := time.Now()
		must(d.t, uploadFrom(d.t.Context(), d.centre(), d.pack(1, "one", size), midway(func() {
			_, roundTrip, err := d.centre().Status(d.t.Context())
			if err != nil || roundTrip < d.wireless.roundTrip || roundTrip > 2*d.wireless.roundTrip {
				d.t.Errorf("status during the upload: round trip %s, %v", roundTrip, err)
			}
		})))
		if took, least := time.Since(began), (size-32<<10)/allowed*time.Second; took < least {
			d.t.Errorf("the upload took %s, though the bridge allows it no less than %s", took, least)
		}
	}, func(d *depot) { d.bridgeRate = allowed })
}

// atEveryPacket runs a job again and again, and loses the radio for good at its first packet, its
// second, and so on until the job has none left. That is how the death of centre or bridge looks.
// Without the build tag "long", it takes only every fifth packet.
func atEveryPacket(t *testing.T, job func(*depot, *centre.Centre), after func(*depot)) {
	for step, reached := 1, true; reached && !t.Failed(); step += packetStride {
		t.Run(fmt.Sprint(step), func(t *testing.T) {
			inDepot(t, func(d *depot) {
				left := step
				d.wireless.setFault(func(p packet) []packet {
					if left--; left == 0 {
						d.wireless.down = true
						d.wireless.cut()
					}
					return []packet{p}
				})
				c := d.centre()
				c.Patience = 0
				job(d, c)
				d.wireless.setFault(nil)
				reached = left <= 0
				d.wireless.setDown(false)
				after(d)
			})
		})
	}
}

// Verifies: SR-35.
func TestUploadBrokenAtEveryPacket(t *testing.T) {
	t.Parallel()
	var path string
	outcomes := map[string]int{}
	atEveryPacket(t, func(d *depot, c *centre.Centre) {
		path = d.pack(1, "one", protocol.ChunkBytes)
		if err := uploadFrom(d.t.Context(), c, path, func(centre.Progress) {}); err != nil && protocol.EndOf(err).Cause == protocol.Refused && !strings.Contains(err.Error(), "not back") {
			d.t.Errorf("a lost link was taken for a refusal: %v", err)
		}
	}, func(d *depot) {
		time.Sleep(time.Minute)
		if outcomes[d.configuration()]++; d.configuration() == "" {
			d.wantRunning(0, "")
			must(d.t, d.upload(path))
		}
		d.wantRunning(1, "one")
	})
	if len(outcomes) != 2 {
		t.Errorf("the outcomes were %v, want both the old version and the new", outcomes)
	}
}

func TestCentreFindsOutAboutASwitchWhoseNewsWasLost(t *testing.T) {
	inDepot(t, func(d *depot) {
		d.wireless.setFault(func(p packet) []packet {
			if d.store.Load().Status().Pending {
				d.wireless.fault = nil
				d.wireless.cut()
			}
			return []packet{p}
		})
		must(d.t, d.upload(d.pack(1, "one")))
		d.wantSaid("trying to resume")
		d.wantRunning(1, "one")
	})
}
