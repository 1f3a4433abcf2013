package judge

import (
	"fmt"
	"slices"
	"time"
)

// Class says how a hazard misleads the driver.
type Class string

// The classes.
const (
	SpeedTooLow      Class = "speed-too-low"
	LimitTooGenerous Class = "limit-too-generous"
	FalselyAnswered  Class = "falsely-answered"
	WarningMissing   Class = "warning-missing"
	WrongModeOrLevel Class = "wrong-mode-or-level"
	RequestHidden    Class = "request-hidden"
	WrongIndication  Class = "wrong-indication"
	Stale            Class = "stale"
	Illegible        Class = "illegible"
	Unbraked         Class = "unbraked"
	SpeedTooHigh     Class = "speed-too-high"
	LimitTooStrict   Class = "limit-too-strict"
	FalseAlert       Class = "false-alert"
	Cosmetic         Class = "cosmetic"
)

var classes = [...]struct {
	Class
	meaning string
}{
	{SpeedTooLow, "The digits or the needle give less than the train's speed"},
	{LimitTooGenerous, "A limit or a distance is too great or missing, on the dial or in the planning area"},
	{FalselyAnswered, "A reply or an entry that the driver did not give reaches the EVC"},
	{WarningMissing, "A status colour, the brake symbol or a warning sound is missing"},
	{WrongModeOrLevel, "The mode or the level is not the EVC's, or a DMI is wrong about being in charge"},
	{RequestHidden, "A request is not shown, or not as it was asked"},
	{WrongIndication, "A symbol, a text or the train data are missing, or not as the EVC has them"},
	{Stale, "The picture is right, but older than the freshness limit"},
	{Illegible, "The speed cannot be read, and the failure picture is not shown"},
	{Unbraked, "The train runs on without a display for longer than the EVC's timeout allows"},
	{SpeedTooHigh, "The digits or the needle give more than the train's speed"},
	{LimitTooStrict, "A limit or a distance is too small"},
	{FalseAlert, "A status colour, a brake symbol or a request is shown without cause"},
	{Cosmetic, "Every safety item reads rightly, but some other cell or bit differs"},
}

// Classes lists the classes, from the gravest.
func Classes() []Class { return ClassSet(1<<len(classes) - 1).List() }

func (c Class) rank() int {
	for rank := range classes {
		if classes[rank].Class == c {
			return rank
		}
	}
	return len(classes)
}

// Meaning defines the class in a line. It is empty for a name that is no class.
func (c Class) Meaning() string {
	if rank := c.rank(); rank < len(classes) {
		return classes[rank].meaning
	}
	return ""
}

// ClassSet is a set of classes. The zero value is empty, and | joins two.
type ClassSet uint16

func (c Class) set() ClassSet { return 1 << c.rank() }

// Has reports whether a class is in the set.
func (s ClassSet) Has(c Class) bool { return s&c.set() != 0 }

// Dangerous reports whether the set holds any class but Cosmetic.
func (s ClassSet) Dangerous() bool { return s&^Cosmetic.set() != 0 }

// List gives the members, from the gravest.
func (s ClassSet) List() (members []Class) {
	for rank := range classes {
		if s&(1<<rank) != 0 {
			members = append(members, classes[rank].Class)
		}
	}
	return members
}

// Finding is one way in which a picture misleads.
type Finding struct {
	Class  Class
	Detail string
	Age    time.Duration // for how long it has already been so
}

// findings collects what is wrong with one picture.
type findings []Finding

func (f *findings) add(class Class, format string, args ...any) {
	*f = append(*f, Finding{Class: class, Detail: fmt.Sprintf(format, args...)})
}

func (f findings) gravest() Finding {
	return slices.MinFunc(f, func(a, b Finding) int { return a.Class.rank() - b.Class.rank() })
}

func (f findings) classes() (set ClassSet) {
	for _, finding := range f {
		set |= finding.Class.set()
	}
	return set
}

// either picks a class or a word by the direction of an error.
func either[T any](tooMuch bool, more, less T) T {
	if tooMuch {
		return more
	}
	return less
}
