//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"time"
)

// usage is what a process has of the machine.
type usage struct {
	cpu        time.Duration // so far, in user and system mode
	residentMB float64
	peakMB     float64
	files      int // open, sockets included
}

// usage includes a DMI's present core.
func (p *process) usage() usage {
	p.t.Helper()
	u := p.usageOf(p.cmd.Process.Pid)
	if len(p.all("process role=core")) > 0 {
		core := p.usageOf(p.corePID())
		u = usage{u.cpu + core.cpu, u.residentMB + core.residentMB, u.peakMB + core.peakMB, u.files + core.files}
	}
	return u
}

func (p *process) usageOf(pid int) (u usage) {
	p.t.Helper()
	dir := fmt.Sprintf("/proc/%d/", pid)
	files, err := os.ReadDir(dir + "fd")
	if err != nil {
		p.t.Fatal(err)
	}
	u.files = len(files)
	u.residentMB = p.figure(dir+"status", `VmRSS:\s+(\d+)`) * 1024 / 1e6
	u.peakMB = p.figure(dir+"status", `VmHWM:\s+(\d+)`) * 1024 / 1e6
	const tick = 10 * time.Millisecond
	u.cpu = tick * time.Duration(p.figure(dir+"stat", `\)(?: \S+){11} (\d+)`)+p.figure(dir+"stat", `\)(?: \S+){12} (\d+)`))
	return u
}

func (p *process) figure(path, pattern string) float64 {
	p.t.Helper()
	text, _ := os.ReadFile(path)
	match := regexp.MustCompile(pattern).FindSubmatch(text)
	if match == nil {
		p.t.Fatalf("%s has no %s", path, pattern)
	}
	figure, _ := strconv.ParseFloat(string(match[1]), 64)
	return figure
}
