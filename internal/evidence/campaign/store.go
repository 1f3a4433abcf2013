package campaign

import (
	"context"

	"github.com/cabwatch/cabwatch/internal/evidence/results"
)

// Store makes the runs that a results file does not hold yet, appends each as it ends, and sums up
// old and new. A file of another campaign, or one that is being written, is refused and left as it is.
func (c Campaign) Store(ctx context.Context, path string) (summary *Summary, err error) {
	summary = c.newSummary()
	file, err := results.Extend(path, func(r *results.Reader) error { return c.resume(r, summary) })
	if err != nil {
		return nil, err
	}
	return summary, file.Close(c.play(ctx, summary.Runs, func(line *Line) error {
		err := file.Write(line)
		if err == nil {
			summary.add(line)
		}
		return err
	}))
}

// runsRemade is how many stored runs are made again before a file is extended: two builds may bear one version.
const runsRemade = 3

// resume sums up the stored runs, which must be the first of this campaign.
func (c Campaign) resume(r *results.Reader, summary *Summary) error {
	const remedy = "choose another file for --out, or repeat the flags that made this one"
	counted := results.Seen{}
	return runLines.Each(r, func(line *Line) error {
		switch {
		case line.Plan != c.Flags() || line.Version != version():
			return r.Errorf("is from another campaign (%q, version %q); %s", line.Plan, line.Version, remedy)
		case c.Paired != (line.Unprotected != nil):
			return r.Errorf("is from a campaign that differs in --paired; %s", remedy)
		}
		if isNew, err := line.noteIn(counted, r); !isNew {
			return err
		}
		if line.Run != c.Shard.run(summary.Runs) || line.Run >= c.Runs {
			return r.Errorf("holds run %d, which is not the next of these %d runs and this shard; %s", line.Run, c.Runs, remedy)
		}
		if summary.Runs < runsRemade && c.Live == nil && !c.makesAgain(line) {
			return r.Errorf("is from another campaign: another build of version %q made it, and run %d now comes out "+
				"differently; resume with that build, or choose another file for --out", line.Version, line.Run)
		}
		summary.add(line)
		return nil
	})
}

// makesAgain reports whether this build gives a stored run the same result.
func (c Campaign) makesAgain(line *Line) bool {
	again, err := c.Trial(line.Run).Play()
	return err == nil && again.Digest() == line.Digest()
}
