package modes

import (
	"fmt"
	"strings"
)

// The words of the reasons that Decide gives. Stored logs hold them, so they must not change.
const (
	wordsNever     = "the policy never restarts"
	wordsFailed    = " restarts failed in a row"
	wordsOverdue   = "not back in Normal within "
	wordsExhausted = ": no restart left"
)

// Ground is what a change of mode was decided on.
type Ground uint8

// The grounds.
const (
	// OutsidePolicy is every change that the restart policy did not decide: a Start-up that passed,
	// an error, maintenance, or a supervisor that cannot trust itself.
	OutsidePolicy Ground = iota
	// ByScore is a restart that was granted or refused by comparing the score with its threshold.
	ByScore
	// ByLimit is a restart that was refused whatever the score: the policy never restarts, too many
	// restarts failed in a row, or they took too long.
	ByLimit
)

// GroundOf classifies the reason of a logged change of mode. It reads the logs of every release.
func GroundOf(reason string) Ground {
	if reason == wordsNever || strings.HasSuffix(reason, wordsFailed) || strings.HasPrefix(reason, wordsOverdue) {
		return ByLimit
	}
	for _, policy := range Policies() {
		if strings.HasPrefix(reason, policy.String()+" ") {
			return ByScore
		}
	}
	return OutsidePolicy
}

// StandingIn reads the policy, the score and the threshold from the reason of a logged change of mode.
// It reports false unless the change was decided ByScore. The score has three digits.
func StandingIn(reason string) (s Standing, ok bool) {
	for _, policy := range Policies() {
		_, err := fmt.Sscanf(reason, policy.String()+" %g of %g", &s.Score, &s.Threshold)
		if err == nil {
			s.Policy = policy
			return s, true
		}
	}
	return Standing{}, false
}
