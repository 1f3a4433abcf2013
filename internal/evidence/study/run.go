package study

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Run is the setting in which a study works. The same seed gives the same figures on any number of cores.
type Run struct {
	Context  context.Context
	Seed     uint64
	Small    bool                // a section samples far less and leaves out slow codes: for tests
	Campaign string              // the hazard section takes its coverages from this file of a campaign, if one is named
	Config   string              // the policy section takes its rules from this settings file, if one is named
	Settings Settings            // and its other parameters from here
	NoCharts bool                // nobody will see a point's own charts
	TextOnly bool                // nobody will see what the text of a brief point leaves out
	Points   int                 // how many points of a sweep share the run
	Progress func(share float64) // may be nil; called from any goroutine
}

// Rand returns the generator of one numbered piece of work.
func (r Run) Rand(piece int) *rand.Rand {
	// PCG streams from neighbouring seeds start alike, so the number is spread over the word first.
	const golden = 0x9E3779B97F4A7C15
	return rand.New(rand.NewPCG(r.Seed, uint64(piece+1)*golden))
}

// Part returns the run for the i-th of n equal parts of the work.
func (r Run) Part(i, n int) Run {
	whole := r
	r.Progress = func(share float64) { whole.Report((float64(i) + share) / float64(n)) }
	return r
}

// Silent returns the run for work that the progress bar does not count.
func (r Run) Silent() Run {
	r.Progress = nil
	return r
}

// Report says that a share of the run's work is done.
func (r Run) Report(share float64) {
	if r.Progress != nil {
		r.Progress(share)
	}
}

// Each does n pieces of work on all cores. It stops at an error or at the end of the context.
func (r Run) Each(n int, work func(piece int) error) error {
	group, ctx := errgroup.WithContext(r.Context)
	var next, done atomic.Int64
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() error {
			for piece := int(next.Add(1)) - 1; piece < n && ctx.Err() == nil; piece = int(next.Add(1)) - 1 {
				if err := work(piece); err != nil {
					return err
				}
				r.Report(float64(done.Add(1)) / float64(n))
			}
			return r.Context.Err()
		})
	}
	return group.Wait()
}

// Sample draws total samples in pieces, each with its own generator, and returns the pieces'
// tallies in a fixed order.
func Sample[T any](r Run, total int, draw func(tally *T, rng *rand.Rand)) ([]T, error) {
	size := min(1+total/64, 1<<14)
	tallies := make([]T, (total+size-1)/size)
	err := r.Each(len(tallies), func(piece int) error {
		var tally T
		rng := r.Rand(piece)
		for range min(size, total-piece*size) {
			draw(&tally, rng)
		}
		tallies[piece] = tally
		return nil
	})
	return tallies, err
}
