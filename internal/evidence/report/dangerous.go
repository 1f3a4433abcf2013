package report

import (
	"fmt"
	"slices"

	"github.com/cabwatch/cabwatch/faultinject"
	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/judge"
)

func (g *gatherer) dangerousFaults() section {
	if g.blindPairs = g.blind; g.blind.Protection.Pairs == 0 {
		// Another seed, so that no run of the stored campaign counts twice.
		g.blindPairs = g.run(g.scaled(4000), func(c *campaign.Campaign) { c.Paired, c.Seed = true, c.Seed+1 })
	} else {
		g.commands = []string{campaignCommand(g.blind)}
	}
	g.safety = g.run(g.scaled(3000), func(c *campaign.Campaign) { c.Paired, c.Faults = true, faultinject.Safety })
	return section{ID: "dangerous", Section: study.Section{
		Title: "Dangerous faults made harmless",
		Text: []string{
			"Each fault is run twice: once unprotected, with every mechanism off, and once with every mechanism on. " +
				"A fault is dangerous if it misleads the driver in the unprotected run, in any class except " +
				"cosmetic. Judge the display by the share of dangerous faults that the mechanisms make harmless. " +
				"That figure gives no credit for finding damage that would have harmed nobody.",
			"The first campaign injects blind faults, which can hit any bit (§blind). " + protectionText(g.blindPairs),
			"Few bits hold a safety item, so a second campaign chooses only among those. " + protectionText(g.safety),
			"In the tables, a fault counts in each class in which it misled the driver. The column “Wrong for a " +
				"cycle” counts the harmless runs in which some cell of the picture was wrong for a single cycle. " +
				"The judge allows that once.",
		},
		Tables: slices.Concat([]study.Table{protectionTable("Faults in the bits of safety items", g.safety), protectionTable("Blind faults", g.blindPairs)},
			hazardTables(g.safety)),
	}}
}

func protectionText(s *campaign.Summary) string {
	p := s.Protection
	c := p.Dangerous.Harmless()
	text := fmt.Sprintf("With the mechanisms off, %s of %s faults misled the driver.", count(c.Of), count(p.Pairs))
	if c.Of > 0 {
		text += fmt.Sprintf(" With the mechanisms on, %s of those did no harm.", count(c.Covered))
	}
	if c.Covered > 0 {
		text += " So the harmless share is at least " + c.LowerPercent() + ", with 95 % confidence."
	}
	if p.Unlike > 0 {
		text += fmt.Sprintf(" Another %s runs are left out, because their fault took effect at a different place "+
			"when the mechanisms were off.", count(p.Unlike))
	}
	return text
}

func protectionTable(title string, s *campaign.Summary) study.Table {
	table := study.Table{Title: title + ": how the dangerous ones ended with the mechanisms on", Columns: []string{
		"Class", "Unprotected hazards", "No effect", "Recovered", "Safe", "Hazard", "Wrong for a cycle", "Harmless, at least"}}
	add := func(name string, a *campaign.Averted) {
		c := a.Outcomes
		table.Add(name, count(c.Total()), count(c.NotActivated+c.Masked), count(c.Recovered), count(c.Safe), count(c.Hazard), count(a.Glimpsed), a.Harmless().LowerPercent())
	}
	add("any but cosmetic", &s.Protection.Dangerous)
	for _, class := range judge.Classes() {
		if averted := s.Protection.ByClass[class]; averted != nil {
			add(string(class), averted)
		}
	}
	return table
}
