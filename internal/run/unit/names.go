package unit

import (
	"errors"
	"strings"

	"github.com/cabwatch/cabwatch/dmi/modes"
	"github.com/cabwatch/cabwatch/event"
	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
)

// PolicyNames lists the restart policies as users spell them.
func PolicyNames() (names []string) {
	for _, policy := range modes.Policies() {
		names = append(names, policy.String())
	}
	return names
}

// ParsePolicy finds a restart policy by name.
func ParsePolicy(name string) (modes.Policy, error) {
	for _, policy := range modes.Policies() {
		if policy.String() == name {
			return policy, nil
		}
	}
	return 0, suggest.Unknown("policy", name, PolicyNames())
}

// SuggestFault rewords the error for an unknown fault so that it offers the nearest name. Any other
// error stays as it is.
func SuggestFault(err error) error {
	if unknown, ok := errors.AsType[faultinject.UnknownError](err); ok {
		return suggest.Unknown(unknown.What(), unknown.Name, unknown.Known)
	}
	return err
}

// MechanismNames lists the words that ParseMechanisms takes.
func MechanismNames() []event.Mechanism { return append(event.Mechanisms(), "all") }

// ParseMechanisms reads names with commas between them, or "all". An empty text is the empty set.
func ParseMechanisms(text string) (set event.MechanismSet, err error) {
	for _, name := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		mechanism, err := suggest.OneOf("mechanism", name, MechanismNames())
		switch {
		case err != nil:
			return 0, err
		case mechanism == "all":
			set = event.EveryMechanism
		default:
			set |= event.SetOf(mechanism)
		}
	}
	return set, nil
}
