//go:build e2e

package e2e

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/internal/config"
	commands "github.com/cabwatch/cabwatch/internal/run/bench"
	"github.com/cabwatch/cabwatch/internal/run/sim"
	"github.com/cabwatch/cabwatch/internal/run/unit"
)

// figures collects times, and reports the median of each kind.
type figures map[string][]time.Duration

func (f figures) add(name string, d time.Duration) { f[name] = append(f[name], d) }

func (f figures) report(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	for name, all := range f {
		slices.Sort(all)
		b.ReportMetric(all[len(all)/2].Seconds()*1000, name+"-ms")
	}
}

// BenchmarkFirstPicture times a DMI from its launch to what its terminal shows, with the EVC waiting.
func BenchmarkFirstPicture(b *testing.B) {
	times := figures{}
	for range 9 * b.N {
		site := newSite(b)
		evc, prepared := site.evc(), site.prepare("dmi")
		evc.await("start")
		launched := time.Now()
		dmi := prepared.startInTerminal(100, 40)
		dmi.shows(failureWords)
		times.add("not-ready-picture", time.Since(launched))
		dmi.showsDial()
		times.add("live-picture", time.Since(launched))
		dmi.kill()
		evc.kill()
	}
	times.report(b)
}

// BenchmarkCruise measures both programs with their screens on, while the train runs at line speed.
func BenchmarkCruise(b *testing.B) {
	const withWorkbench = 1
	for _, size := range [][3]int{{80, 24}, {160, 44}, {80, 35, withWorkbench}, {139, 66, withWorkbench}} {
		b.Run(fmt.Sprintf("%dx%d%s", size[0], size[1], strings.Repeat("-workbench", size[2])), func(b *testing.B) {
			site := newSite(b)
			site.write("line.csv", "position_m,speed_kmh\n0,120\n50000,120\n")
			settings := site.write("cruise.toml", "[evc]\nline = 'line.csv'\nstart_speed_kmh = 120\n")
			programs := map[string]*terminal{}
			for _, name := range []string{"evcsim", "dmi"} {
				programs[name] = site.prepare(name, "--config", settings).startInTerminal(size[0], size[1])
			}
			programs["dmi"].showsDial()
			if size[2] == withWorkbench {
				programs["dmi"].press("=")
				programs["dmi"].shows("policy workbench")
			}
			time.Sleep(2 * time.Second)
			cpu, bytes, begun := map[string]time.Duration{}, map[string]int{}, time.Now()
			for name, p := range programs {
				cpu[name], bytes[name] = p.usage().cpu, len(p.written())
			}
			time.Sleep(time.Duration(b.N) * 20 * time.Second)
			for name, p := range programs {
				used, seconds := p.usage(), time.Since(begun).Seconds()
				b.ReportMetric(100*(used.cpu-cpu[name]).Seconds()/seconds, name+"-%cpu")
				b.ReportMetric(used.peakMB, name+"-MB")
				b.ReportMetric(float64(len(p.written())-bytes[name])/1000/seconds, name+"-kB/s")
				p.expect(0, "error")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkReaction times what follows a fault, live and in simulation: its detection, the failure
// picture (live: on the terminal), and then the live picture again, or the EVC's brake.
func BenchmarkReaction(b *testing.B) {
	for _, fault := range []string{"speed-flip", "flow-skip", "hang", "display-freeze"} {
		b.Run(fault, func(b *testing.B) {
			times := figures{}
			for i := range 5 * b.N {
				at := 2*time.Second + time.Duration(i)*37*time.Millisecond
				reactLive(b, times, fault, at)
				reactSimulated(b, times, fault, at)
			}
			times.report(b)
		})
	}
}

func reactLive(b *testing.B, times figures, fault string, at time.Duration) {
	dmi, evc := newSite(b).onScreen("--inject", fmt.Sprint(fault, "@", at))
	defer evc.kill()
	defer dmi.kill()
	for deadline := time.Now().Add(patience); !strings.Contains(dmi.text(), failureWords); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatal("no failure picture")
		}
	}
	shown, struck := time.Now(), dmi.await("fault").Wall
	times.add("live-detect", dmi.await("error").Wall.Sub(struck))
	times.add("live-blank", shown.Sub(struck))
	if fault == "display-freeze" {
		times.add("live-brake", evc.await("brake kind=emergency").Wall.Sub(struck))
	} else {
		times.add("live-recover", dmi.await("picture state=live").Wall.Sub(struck))
	}
}

func reactSimulated(b *testing.B, times figures, fault string, at time.Duration) {
	line, err := config.ReadLine("")
	if err != nil {
		b.Fatal(err)
	}
	first := map[string]time.Duration{}
	note := func(e event.Event) {
		name := map[string]string{"fault": "fault", "error": "sim-detect", "brake": "sim-brake"}[e.Body.Kind()]
		if picture, ok := e.Body.(event.Picture); ok {
			name = map[event.PictureState]string{event.Failure: "sim-blank", event.Live: "sim-recover"}[picture.State]
		}
		if _, seen := first[name]; name != "" && !seen && e.At >= at {
			first[name] = e.At
		}
	}
	run, err := sim.New(sim.Config{Config: unit.DefaultConfig(), Line: line, Seed: uint64(at), Events: note})
	if err != nil {
		b.Fatal(err)
	}
	run.Schedule(sim.Cue{At: at, Command: commands.Inject{Unit: event.DMI, Fault: fault}})
	run.Advance(at + 10*time.Second)
	for name, when := range first {
		if name != "fault" {
			times.add(name, when-first["fault"])
		}
	}
}
