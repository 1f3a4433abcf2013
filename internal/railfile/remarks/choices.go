package remarks

import "strings"

// Choices are what a user has said about a file that does not say everything itself.
type Choices struct {
	Columns      []string // each HEADING=MEANING
	From, To     string
	Via          []string
	DefaultSpeed float64 // in km/h, where the file has no limit; 0 for none
	// File and Part are the two sides of FILE#PART.
	File, Part string
}

// Command gives the command that checks the file with these choices.
func (c Choices) Command() string {
	name := c.File
	if c.Part != "" {
		name += "#" + c.Part
	}
	if strings.HasPrefix(name, "-") {
		name = "./" + name // Otherwise it would be taken for a flag.
	}
	command := "evcsim check " + Argument(name)
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				command += " --" + flag + " " + Argument(value)
			}
		}
	}
	add("column", c.Columns...)
	add("from", c.From)
	add("to", c.To)
	add("via", c.Via...)
	if c.DefaultSpeed != 0 {
		add("default-speed", Plain(c.DefaultSpeed))
	}
	return command
}

// exampleSpeed is the limit that is offered for a file without one, in km/h. It is low, to be cautious.
const exampleSpeed = 40

// OfferDefaultSpeed offers these choices with a limit for the places where the file has none.
func (c Choices) OfferDefaultSpeed() Offer {
	c.DefaultSpeed = exampleSpeed
	return Offer{When: "for " + Plain(c.DefaultSpeed) + " km/h, or any other speed, where the file has no limit",
		Choices: c}
}
