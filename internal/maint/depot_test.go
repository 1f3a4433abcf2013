package maint_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/cabwatch/cabwatch/internal/maint/bridge"
	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/centre"
	"github.com/cabwatch/cabwatch/internal/maint/durable"
	"github.com/cabwatch/cabwatch/internal/maint/fleet"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
	"github.com/cabwatch/cabwatch/internal/maint/loader"
	"github.com/cabwatch/cabwatch/internal/maint/port"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/internal/maint/slots"
)

// startUp is how long the display takes to pass Start-up.
const startUp = 500 * time.Millisecond

// depot is the real centre, bridge, port and loader on emulated links and a virtual clock, around a
// display that only keeps track of what is asked of it.
type depot struct {
	t                     *testing.T
	dir                   string
	keys                  keys.Generation
	wireless, wired, wire *medium
	bridgeRate            int
	stop                  func()

	moving, configuring atomic.Bool
	entries             atomic.Int32 // into Configuration
	store               atomic.Pointer[slots.Store]
	end                 chan error // of the present life

	diskFull, dead atomic.Bool
	covered        atomic.Bool // the failure picture stands, or no life has drawn yet
	broken         sync.Map    // the configurations that die at once, with the error

	mutex   sync.Mutex
	remarks []string // of all three
}

// inDepot runs test once the options have been applied and the devices started.
func inDepot(t *testing.T, test func(*depot), options ...func(*depot)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		var carriers sync.WaitGroup
		link := func(rate float64, roundTrip time.Duration) *medium {
			return &medium{rate: rate, roundTrip: roundTrip, carriers: &carriers, accepted: make(chan net.Conn, 64), freeAt: map[bool]time.Time{}}
		}
		d := &depot{
			t: t, dir: t.TempDir(), keys: generate(t, 365*24*time.Hour), bridgeRate: bridge.RateDefault, end: make(chan error, 1),
			wireless: link(400_000, 100*time.Millisecond), wired: link(10e6, time.Millisecond), wire: link(0, 0),
		}
		for _, option := range options {
			option(d)
		}
		must(t, d.keys.Save(d.dir))
		must(t, os.Mkdir(d.slotDir(), 0o700))
		d.start()
		defer carriers.Wait()
		defer func() {
			d.stop()
			for _, link := range []*medium{d.wireless, d.wired, d.wire} {
				link.setDown(true)
				for len(link.accepted) > 0 {
					_ = (<-link.accepted).Close()
				}
			}
		}()
		test(d)
	})
}

func (d *depot) slotDir() string { return filepath.Join(d.dir, "slots") }

// start starts bridge and DMI from what is on the disk.
func (d *depot) start() {
	ctx, cancel := context.WithCancel(context.Background())
	var devices sync.WaitGroup
	d.stop = func() {
		cancel()
		devices.Wait()
	}
	holder, err := keys.Hold(d.dir, keys.Bridge)
	must(d.t, err)
	device := bridge.Bridge{Keys: holder, Dial: d.wire.dial, Rate: d.bridgeRate, Logf: d.remark}
	devices.Go(func() { device.Serve(ctx, d.wireless.listen(), d.wired.listen()) })
	devices.Go(func() {
		if err := d.loader().Start(ctx); err != nil && ctx.Err() == nil {
			d.t.Error(err)
		}
	})
	synctest.Wait()
}

func (d *depot) loader() loader.Loader {
	d.covered.Store(true)
	return loader.Loader{
		Dir: d.slotDir(), TrialMax: loader.TrialDefault, Run: d.live, Disk: durable.Disk{Fault: d.diskFault},
		Cover:   func(bool) { d.covered.Store(true) },
		Uncover: func() {},
		Report:  func(death error) { d.remark("loader: %v", death) },
	}
}

// diskFault lets a killed process change nothing more, and a full disk only rename and remove.
func (d *depot) diskFault(step durable.Step) error {
	if d.dead.Load() || d.diskFull.Load() && step != durable.Rename && step != durable.Remove {
		return syscall.ENOSPC
	}
	return nil
}

// kill cuts the power of bridge and DMI, and brings it back.
func (d *depot) kill() {
	d.dead.Store(true)
	d.stop()
	d.dead.Store(false)
	for len(d.end) > 0 {
		d.remark("cut short: %v", <-d.end)
	}
	d.start()
}

// live is one life of the DMI. A configuration that says "hangs" never passes Start-up.
func (d *depot) live(ctx context.Context, life loader.Life) error {
	holder, err := keys.Hold(d.dir, keys.DMI)
	if err != nil {
		return err
	}
	d.store.Store(life.Store)
	d.configuring.Store(false)
	if death, broken := d.broken.Load(d.configuration()); broken {
		return death.(error)
	}
	if !d.covered.Swap(false) {
		d.t.Error("no failure picture stood between two lives")
	}
	ctx, cancel := context.WithCancel(ctx)
	var serving sync.WaitGroup
	defer serving.Wait()
	defer cancel()
	serving.Go(func() { port.Serve(ctx, d.wire.listen(), d, holder, life.Store) })
	if life.Store.Status().Trial && d.configuration() != "hangs" && protocol.Pause(ctx, startUp) == nil {
		if err := life.Store.Confirm(); err != nil {
			return err
		}
	}
	select {
	case <-ctx.Done():
		return nil
	case err := <-d.end:
		return err
	}
}

func (d *depot) configuration() string {
	text, _ := os.ReadFile(d.store.Load().Configuration())
	return string(text)
}

var errMoving = errors.New("the train is moving")

func (d *depot) Configure(ctx context.Context) error {
	if d.moving.Load() {
		return errMoving
	}
	d.entries.Add(1)
	defer d.configuring.Store(true)
	return protocol.Pause(ctx, startUp)
}

func (d *depot) Progress(int) error {
	if d.moving.Load() || !d.configuring.Load() {
		return errMoving
	}
	return nil
}

func (d *depot) Validate(path string) error {
	if text, _ := os.ReadFile(path); bytes.Contains(text, []byte("nonsense")) {
		return errors.New("line 1: nonsense")
	}
	return nil
}

func (d *depot) Diagnose() protocol.Diagnosis {
	return protocol.Diagnosis{Settings: protocol.Readings{"text": d.configuration()}}
}

func (d *depot) Events() protocol.Events { return protocol.Events{[]byte(`{"n":1}`)} }
func (d *depot) Linked() bool            { return false }
func (d *depot) Release()                { d.configuring.Store(false) }
func (d *depot) Restart()                { d.end <- loader.ErrRestart }
func (d *depot) Log(note port.Note)      { d.remark("dmi %s: %s", note.Step, note.Detail) }

func (d *depot) remark(format string, args ...any) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.remarks = append(d.remarks, fmt.Sprintf(format, args...))
}

func (d *depot) said() string {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return strings.Join(d.remarks, "\n")
}

func (d *depot) wantSaid(text string) {
	d.t.Helper()
	if !strings.Contains(d.said(), text) {
		d.t.Errorf("nobody said %q, only:\n%s", text, d.said())
	}
}

// centre is a newly started centre, with the keys now on the disk.
func (d *depot) centre() *centre.Centre {
	folder, err := fleet.Open(d.dir)
	must(d.t, err)
	dial := func(ctx context.Context, address string) (net.Conn, error) {
		return map[string]*medium{"wireless": d.wireless, "wired": d.wired}[address].dial(ctx, address)
	}
	return &centre.Centre{Ring: folder.RingAt([]string{"wireless"}), Fleet: folder, Bridge: []string{"wireless"}, Dial: dial, Patience: time.Minute, Say: d.remark}
}

// pack makes a bundle of a configuration and of seeded data files of the given sizes.
func (d *depot) pack(version uint32, configuration string, sizes ...int64) string {
	dir, ring := d.t.TempDir(), d.centre().Ring
	contents := bundle.Contents{Target: ring.Target(), Version: bundle.Version{version}, Configuration: filepath.Join(dir, "settings")}
	must(d.t, os.WriteFile(contents.Configuration, []byte(configuration), 0o600))
	for i, size := range sizes {
		contents.Data = append(contents.Data, dataFile(d.t, filepath.Join(dir, fmt.Sprint("data", i)), size))
	}
	path := filepath.Join(dir, "bundle")
	_, err := bundle.Pack(path, contents, ring.Signer)
	must(d.t, err)
	return path
}

func dataFile(t testing.TB, path string, size int64) string {
	var seed [32]byte
	copy(seed[:], filepath.Base(path))
	file, err := os.Create(path)
	must(t, err)
	_, err = io.CopyN(file, rand.NewChaCha8(seed), size)
	must(t, errors.Join(err, file.Close()))
	return path
}

func (d *depot) upload(path string) error {
	return uploadFrom(d.t.Context(), d.centre(), path, func(centre.Progress) {})
}

func uploadFrom(ctx context.Context, c *centre.Centre, path string, watch func(centre.Progress)) error {
	bundleFile, err := centre.OpenBundle(path)
	if err != nil {
		return err
	}
	defer bundleFile.Close()
	_, err = c.Upload(ctx, bundleFile, watch)
	return err
}

// wantRunning checks what the DMI has settled on, once all time-outs are over.
func (d *depot) wantRunning(version uint32, configuration string) {
	d.t.Helper()
	time.Sleep(time.Minute)
	status := d.store.Load().Status()
	if status.Running.Version != (bundle.Version{version}) || status.Trial || status.Pending || d.configuration() != configuration {
		d.t.Errorf("the DMI runs %+v on %q, want version %d on %q\n%s", status, d.configuration(), version, configuration, d.said())
	}
	if d.configuring.Load() {
		d.t.Error("the DMI is still in Configuration")
	}
}

func generate(t *testing.T, validity time.Duration) keys.Generation {
	generation, err := keys.Generate("cab-1", time.Now().Add(validity))
	must(t, err)
	return generation
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t testing.TB, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}
