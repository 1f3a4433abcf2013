package maintain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cabwatch/cabwatch/etcs"
	"github.com/cabwatch/cabwatch/internal/maint/port"
	"github.com/cabwatch/cabwatch/internal/maint/protocol"
	"github.com/cabwatch/cabwatch/link"
)

const (
	// provingTime is how long a version on trial must work after Start-up. One that fails in its
	// first cycles would otherwise be kept, and in Safe it takes no rollback.
	provingTime = time.Second
	// verdictLead is how much sooner than the loader a version gives itself up. Only it knows the
	// reason, and can end without taking the failure picture away.
	verdictLead = 500 * time.Millisecond
)

// judgeTrial keeps the running version once it has passed Start-up and worked for a while.
// If the DMI had an EVC before the switch, it works only with a live picture.
//
// Implements: SR-35.
func (s *servedDMI) judgeTrial(ctx context.Context) {
	needsLink := s.Store.Linked()
	for lastBad := s.Now(); s.Now()-lastBad < provingTime; {
		if protocol.Pause(ctx, modePoll) != nil {
			return
		}
		works, verdict := s.assess(needsLink)
		if verdict != nil {
			s.Store.Reject(verdict)
			s.Restart()
			return
		}
		if !works {
			lastBad = s.Now()
		}
	}
	if err := s.Store.Confirm(); err != nil {
		s.stop(err)
		return
	}
	s.Log(port.Note{Step: "confirmed", Detail: fmt.Sprintf("version %s has passed Start-up", s.Store.Status().Running.Version)})
}

// assess says whether the DMI works at this moment, or why its trial has failed.
func (s *servedDMI) assess(needsLink bool) (works bool, verdict error) {
	view := s.Snapshot().DMIs[0]
	mode := view.Diagnostics.Mode
	started := mode == etcs.DMINormal || mode == etcs.DMIConfiguration
	switch {
	case mode == etcs.DMISafe:
		return false, errors.New("it ended in Safe mode")
	case started && (!needsLink || view.Picture.Live):
		return true, nil
	case s.Now() < s.TrialMax-verdictLead:
		return false, nil
	case started:
		return false, fmt.Errorf("the link did not come back: the DMI had an EVC before, and no live picture within %s", s.TrialMax)
	}
	return false, fmt.Errorf("it did not pass Start-up within %s", s.TrialMax)
}

func (s *servedDMI) Linked() bool {
	return slices.ContainsFunc(s.Snapshot().DMIs[0].Link.Peers, func(peer link.PeerStatus) bool { return peer.Connected })
}
