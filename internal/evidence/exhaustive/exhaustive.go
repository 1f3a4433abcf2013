// Package exhaustive accounts for every single fault of the board's memories: each bit flipped at each
// checkpoint of one cycle in each workload, and each bit stuck once. As FAIL* does, it prunes by
// definition and use, weights each class by its size, and starts its experiments from snapshots. Random
// faults are run again without any shortcut, and must come out the same.
package exhaustive

import (
	"context"
	"fmt"
	"hash/crc32"
	"sync"

	"github.com/cabwatch/cabwatch/dmi/board"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/run/trial"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

// cyclesMax bounds the snapshots that a job keeps, of about half a megabyte each.
const cyclesMax = 500

// Campaign says which parts of the whole to work through, and how. The seed chooses each workload's cycle.
type Campaign struct {
	trial.Plan
	Shard campaign.Shard
	Jobs  int
	// Progress, if set, is told the share of this shard that is done.
	Progress func(share float64)
}

// Run works through the shard. With a path, it appends each part to that file as it ends, and passes
// over those that the file holds.
func (c Campaign) Run(ctx context.Context, path string) (summary *Summary, err error) {
	trials := c.Situations()
	parts, origin, err := c.survey(trials)
	if err != nil {
		return nil, err
	}
	held := stored{origin: origin, seen: results.Seen{}}
	file, err := results.Extend(path, held.read)
	if err != nil {
		return nil, err
	}
	defer func() { err = file.Close(err) }()
	summary = held.summary()
	var left []part
	for n := max(c.Shard.Index-1, 0); n < len(parts); n += max(c.Shard.Count, 1) {
		if !summary.done[n] {
			left = append(left, parts[n])
		}
	}
	before := summary.Parts
	return summary, c.work(ctx, trials, left, func(line *Line) error {
		line.Origin = origin
		if err := file.Write(line); err != nil {
			return err
		}
		if summary.add(line); c.Progress != nil {
			c.Progress(float64(summary.Parts) / float64(before+len(left)))
		}
		return nil
	})
}

// survey cuts the board into parts, whatever its size.
func (c Campaign) survey(trials []trial.Trial) (parts []part, origin Origin, err error) {
	if dmi := trials[0].Config.DMI; dmi.Sweep/dmi.Cycle > cyclesMax {
		return nil, origin, results.Unfitf("a sweep of %s has more than %d cycles of %s, and each needs a snapshot; shorten the sweep, or use blind faults", dmi.Sweep, cyclesMax, dmi.Cycle)
	}
	run, err := trials[0].Start()
	if err != nil {
		return nil, origin, err
	}
	var runs []part
	for memory := range memories {
		all := memoryOf(run.Board(), memory).All()
		for start := all.Start; start < all.End(); start += partWords {
			runs = append(runs, part{memory: memory, Region: board.Region{Start: start, Words: min(partWords, int(all.End()-start))}})
		}
	}
	for workload := range trials {
		for n, p := range runs {
			p.number, p.workload, p.sticks = len(parts), workload, n%len(trials) == workload
			parts = append(parts, p)
		}
	}
	b := run.Board()
	return parts, Origin{
		Format: format, Version: cli.Version(), Plan: c.Flags(), Of: len(parts),
		Board: fmt.Sprintf("%d+%d+%d words, ROM %08x", b.RAM.All().Words, b.ROM.All().Words, b.Display.All().Words, crc32.ChecksumIEEE(board.Bytes(b.ROM.Peek()))),
	}, nil
}

// work hands each part's line to take, one at a time and in no certain order.
func (c Campaign) work(ctx context.Context, trials []trial.Trial, parts []part, take func(*Line) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	queue := make(chan part, len(parts))
	for _, p := range parts {
		queue <- p
	}
	close(queue)
	var jobs sync.WaitGroup
	var taking sync.Mutex
	for range min(max(c.Jobs, 1), len(parts)) {
		jobs.Go(func() {
			err := c.job(ctx, trials, queue, func(line *Line) error {
				taking.Lock()
				defer taking.Unlock()
				return take(line)
			})
			if err != nil {
				cancel(err)
			}
		})
	}
	jobs.Wait()
	return context.Cause(ctx)
}

func (c Campaign) job(ctx context.Context, trials []trial.Trial, queue <-chan part, take func(*Line) error) (err error) {
	var l *experimenter
	for p := range queue {
		if t := trials[p.workload]; l == nil || l.trial.Workload != t.Workload {
			if l, err = newExperimenter(t); err != nil {
				return err
			}
		}
		line, err := l.work(p, c.Seed)
		if err == nil {
			err = take(line)
		}
		if err != nil || ctx.Err() != nil {
			return err
		}
	}
	return nil
}
