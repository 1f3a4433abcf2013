//go:build !linux

package livecampaign

import (
	"context"
	"errors"

	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// Play is never reached, since Open gives no Lab here.
func (*Lab) Play(context.Context, trial.Plan, int, bool) (trial.Result, error) {
	return trial.Result{}, errors.ErrUnsupported
}
