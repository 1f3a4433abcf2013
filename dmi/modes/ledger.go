package modes

import (
	"fmt"
	"math"
	"time"

	"github.com/cabwatch/cabwatch/event"
)

// Ledger is a policy's memory. It survives restarts. The zero value is a unit without history.
//
// Implements: SR-14.
type Ledger struct {
	Score    float64 // restarts in a row, alpha, the penalty, or restarts within the window
	Restarts int64   // granted since power-on

	attempts   int64 // restarts since the DMI last worked
	downSince  time.Duration
	cleanSince time.Duration
	chargedAt  time.Duration
	charge     float64 // what the errors found at chargedAt added to the score
	window     restartWindow
	Policy     Policy
	down       bool
}

// Threshold is the score at which the policy grants no further restart.
func (l *Ledger) Threshold(r *Rules) float64 {
	switch l.Policy {
	case Count:
		return float64(r.CountRestarts)
	case AlphaCount:
		return r.AlphaThreshold
	case PenaltyReward:
		return float64(r.PenaltyThreshold)
	case Window:
		return float64(min(r.WindowRestarts, windowRestartsMax))
	default:
		return 0
	}
}

// Adopt changes the policy. Scores do not translate, so the new one starts from zero.
func (l *Ledger) Adopt(p Policy) {
	if p != l.Policy {
		l.Policy, l.Score, l.charge, l.window = p, 0, 0, restartWindow{}
	}
}

// Charge counts an error. Errors found in the same cycle count as one, at the highest of their costs.
func (l *Ledger) Charge(now time.Duration, r *Rules, found event.Mechanism) {
	if !l.down {
		l.down, l.downSince, l.charge = true, now, 0
	} else if now != l.chargedAt {
		l.charge = 0
	}
	cost := max(l.cost(r, found), l.charge)
	l.Score += cost - l.charge
	l.charge, l.chargedAt = cost, now
}

func (l *Ledger) cost(r *Rules, found event.Mechanism) float64 {
	switch {
	case l.Policy == AlphaCount:
		return 1
	case l.Policy != PenaltyReward:
		return 0
	case found == event.March || found == event.Integrity:
		return float64(r.PenaltyMemory)
	default:
		return float64(r.PenaltyOther)
	}
}

// Decide grants a restart and counts it, or refuses. Either way it gives the reason.
func (l *Ledger) Decide(now time.Duration, r *Rules) (restart bool, reason string) {
	switch threshold := l.Threshold(r); {
	case l.Policy == Never:
		return false, wordsNever
	case l.attempts >= int64(r.FailedRestartsMax):
		return false, fmt.Sprint(l.attempts, wordsFailed)
	case l.Score >= threshold:
		return false, l.standing(r) + wordsExhausted
	case l.Overdue(now, r):
		return false, wordsOverdue + r.TimeLimit().String()
	}
	l.attempts++
	l.Restarts++
	switch l.Policy {
	case Count:
		l.Score++
	case Window:
		l.Score = l.window.add()
	}
	return true, l.standing(r)
}

func (l *Ledger) standing(r *Rules) string {
	return fmt.Sprintf("%s %.3g of %.3g", l.Policy, l.Score, l.Threshold(r))
}

// Down reports whether an error has occurred since the latest Start-up that passed.
func (l *Ledger) Down() bool { return l.down }

// Overdue reports whether the restarts have taken longer than they may.
func (l *Ledger) Overdue(now time.Duration, r *Rules) bool {
	return l.down && now-l.downSince > r.TimeLimit()
}

// Recovered notes a Start-up that has passed. That proves little, so the score stays: only time in
// Normal without error lowers it.
func (l *Ledger) Recovered(now time.Duration) {
	l.down, l.attempts, l.cleanSince = false, 0, now
}

// Reward credits the time that the DMI has been in Normal without error.
func (l *Ledger) Reward(now time.Duration, r *Rules) {
	clean := now - l.cleanSince
	switch {
	case l.Policy == Window:
		l.Score = l.window.advance(clean, r.Window)
		l.cleanSince = now
	case l.Policy == AlphaCount && clean >= time.Second:
		whole := clean.Truncate(time.Second)
		l.Score *= math.Pow(r.AlphaDecay, whole.Seconds())
		l.cleanSince += whole
	case l.Policy == Count && clean >= r.CountForgiveAfter, l.Policy == PenaltyReward && clean >= r.RewardAfter:
		l.Score = 0
	}
}

// Standing is the restart policy's state, for screens and diagnostics.
type Standing struct {
	Policy           Policy
	Score, Threshold float64
	Restarts         int
}
