// Package campaign runs many trials, stores a line for each, and sums them up. The sums are whole
// numbers, so the result is the same however the runs were spread over cores, machines or resumed commands.
package campaign

import (
	"context"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// controlEvery says how many runs share one fault-free control run.
const controlEvery = 20

// Campaign says which runs to make, and how.
type Campaign struct {
	trial.Plan
	Runs  int // numbered from 0
	Shard Shard
	Jobs  int
	// Paired makes each run a second time, with every mechanism off.
	Paired bool
	// Live plays a run, or its control, on the real programs. It is for the plan of trial.Live.
	Live func(ctx context.Context, plan trial.Plan, run int, control bool) (trial.Result, error)
	// Progress, if set, is told the share of this shard's runs that is done.
	Progress func(share float64)
}

// Shard is the Index-th of Count interleaved parts of a campaign, from 1. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads "i/n".
func ParseShard(text string) (Shard, error) {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("%q is no shard; write i/n with i from 1 to n, such as 1/8", text)
	}
	return Shard{index, count}, nil
}

// run gives the number of the shard's n-th run.
func (s Shard) run(n int) int { return max(s.Index-1, 0) + n*max(s.Count, 1) }

// size gives how many of a campaign's runs are the shard's.
func (s Shard) size(runs int) int {
	count := max(s.Count, 1)
	return (runs - s.run(0) + count - 1) / count
}

// Summarise makes the runs in memory alone.
func (c Campaign) Summarise(ctx context.Context) (*Summary, error) {
	summary := c.newSummary()
	return summary, c.play(ctx, 0, func(l *Line) error { summary.add(l); return nil })
}

// newSummary names the campaign even if its shard has no run.
func (c Campaign) newSummary() *Summary {
	summary := newSummary()
	summary.Plan, summary.Version, summary.Blind = c.Flags(), version(), c.Blind()
	return summary
}

type played struct {
	line *Line
	err  error
}

// play makes the shard's runs from its n-th on, and hands them to take in order. At most a few runs
// per job are under way or waiting, whatever the campaign's size.
func (c Campaign) play(ctx context.Context, n int, take func(*Line) error) error {
	// A run leaves half a megabyte of garbage and keeps nothing, so on a bare heap the collector would
	// take a third of the time. These bytes are never touched.
	ballast := make([]byte, 24<<20)
	defer runtime.KeepAlive(ballast)
	var workers sync.WaitGroup
	defer workers.Wait() // A live run must end the programs that it has started.
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	size, jobs := c.Shard.size(c.Runs), max(c.Jobs, 1)
	queues := make([]chan played, jobs)
	for job := range queues {
		queues[job] = make(chan played, 64)
		workers.Go(func() { c.work(ctx, n+job, jobs, queues[job]) })
	}
	for done := n; done < size; done++ {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case p := <-queues[(done-n)%jobs]:
			if p.err == nil {
				p.err = take(p.line)
			}
			if p.err != nil {
				return p.err
			}
		}
		if c.Progress != nil {
			c.Progress(float64(done+1) / float64(size))
		}
	}
	return nil
}

func (c Campaign) work(ctx context.Context, first, stride int, results chan<- played) {
	for n := first; n < c.Shard.size(c.Runs) && ctx.Err() == nil; n += stride {
		line, err := c.playOne(ctx, c.Shard.run(n))
		select {
		case results <- played{line, err}:
		case <-ctx.Done():
			return
		}
	}
}

func (c Campaign) playOne(ctx context.Context, run int) (*Line, error) {
	result, err := c.playRun(ctx, run, false)
	line := &Line{Format: format, Version: version(), Plan: c.Flags(), Of: c.Runs, Result: result}
	line.Replay = c.Replay(run) + line.origin().Flags()
	if c.Live != nil {
		line.Replay = fmt.Sprintf("assess campaign %s --runs %d --shard %[2]d/%[2]d", c.Flags(), run+1)
	}
	if err == nil && run%controlEvery == 0 {
		line.Control, err = c.playControl(ctx, run)
	}
	if err == nil && c.Paired {
		line.Unprotected, err = playUnprotected(c.Plan, &result)
	}
	return line, err
}

func (c Campaign) playRun(ctx context.Context, run int, control bool) (trial.Result, error) {
	switch {
	case c.Live != nil:
		return c.Live(ctx, c.Plan, run, control)
	case control:
		return c.Trial(run).Control().Play()
	default:
		return c.Trial(run).Play()
	}
}

func (c Campaign) playControl(ctx context.Context, run int) (*Control, error) {
	r, err := c.playRun(ctx, run, true)
	control := &Control{FalseAlarm: r.Outcome != trial.NotActivated, Simulated: r.Simulated}
	switch {
	case r.Outcome == trial.Hazard:
		control.Saw = r.Hazard
	case r.Mechanism == "evc":
		control.Saw = "a brake by the EVC"
	case r.Mechanism != "":
		control.Saw = "an alarm of " + r.Mechanism
	case r.Outcome == trial.Safe:
		control.Saw = "no live picture at its end"
	case control.FalseAlarm:
		control.Saw = "a wrong picture"
	}
	return control, err
}
