package checks

import (
	"slices"

	"github.com/cabwatch/cabwatch/etcs"
)

// rule is one range or relation that the EVC guarantees.
type rule struct {
	// breach says in a few words what is wrong with an order that breaks the rule.
	breach string
	// demand states the rule in a sentence, for the error and for docs/link.md. It names each field in
	// backquotes, as that page does, and the error gives the values of those fields.
	demand string
	// check reports whether an order keeps the rule. If it does not, and the rule is about each element
	// of a list, index is the first element that breaks it. The demand calls that index i.
	check func(*etcs.Order) (index int, ok bool)
}

// orderRule makes a rule about the whole order.
func orderRule(breach, demand string, holds func(*etcs.Order) bool) rule {
	return rule{breach, demand, func(o *etcs.Order) (int, bool) { return 0, holds(o) }}
}

// infoRule makes a rule about the part of an order that the driver is shown.
func infoRule(breach, demand string, holds func(*etcs.CyclicInfo) bool) rule {
	return rule{breach, demand, func(o *etcs.Order) (int, bool) { return 0, holds(&o.Info) }}
}

// listRule makes a rule about each element of a list. An earlier rule must have checked its length.
func listRule(breach, demand string, length func(*etcs.CyclicInfo) int, holds func(*etcs.CyclicInfo, int) bool) rule {
	return rule{breach, demand, func(o *etcs.Order) (int, bool) {
		for i := range length(&o.Info) {
			if !holds(&o.Info, i) {
				return i, false
			}
		}
		return 0, true
	}}
}

// rules are applied in this order, up to the first that is broken.
var rules = slices.Concat(requestRules, rangeRules, supervisionRules, missionRules, planningRules, messageRules,
	indicatorRules, atoRules, storedRules)

// Plausible checks every field of an order against its range, and the fields against each other. The
// error names the first rule that is broken, with the values of its fields and what is allowed.
//
// Implements: SR-09.
func Plausible(o *etcs.Order) error {
	for i := range rules {
		if index, ok := rules[i].check(o); !ok {
			return &implausibleError{order: *o, rule: &rules[i], index: index}
		}
	}
	return nil
}

func among[E ~uint8](value E, set ...E) bool { return slices.Contains(set, value) }

func implies(condition, consequence bool) bool { return !condition || consequence }

// within reports whether a distance lies from zero to a limit.
func within(distance, most etcs.Metres) bool { return distance >= 0 && distance <= most }

func allZero[T comparable](values []T) bool {
	var zero T
	for i := range values {
		if values[i] != zero {
			return false
		}
	}
	return true
}
