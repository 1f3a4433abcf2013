package protocol

import (
	"errors"
	"fmt"

	"github.com/cabwatch/cabwatch/internal/maint/bundle"
	"github.com/cabwatch/cabwatch/internal/maint/keys"
)

// Cause is why a session ended.
type Cause string

// The causes.
const (
	Done      Cause = "done"
	Refused   Cause = "refused"   // asking again will not help
	Busy      Cause = "busy"      // another session is in the way
	Broken    Cause = "broken"    // the connection was lost, fell silent or failed a check
	Cancelled Cause = "cancelled" // a program was told to stop
)

// End is a session's last message, and the error that the session then gives.
type End struct {
	Cause  Cause  `json:"cause"`
	Reason string `json:"reason"`
	// Altered says that a bundle was refused because it differs from what was signed. A DMI of the
	// first two releases does not set it.
	Altered bool `json:"altered,omitempty"`
	// Stranger is who the peer claimed to be, if it was refused for having other keys than ours.
	Stranger keys.Claim `json:"-"`
}

func (End) kind() kind { return kindEnd }

func (e End) Error() string { return e.Reason }

// Endf makes an End.
func Endf(cause Cause, format string, args ...any) End {
	return End{Cause: cause, Reason: fmt.Sprintf(format, args...)}
}

// EndOf gives the End for the outcome of a job. An error that names no cause is a refusal.
func EndOf(outcome error) End {
	if outcome == nil {
		return End{Cause: Done, Reason: "the session is over"}
	}
	end := End{Cause: Refused}
	errors.As(outcome, &end)
	end.Reason, end.Altered = outcome.Error(), end.Altered || errors.Is(outcome, bundle.ErrAltered)
	return end
}
