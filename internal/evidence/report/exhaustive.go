package report

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"github.com/cabwatch/cabwatch/internal/evidence/campaign"
	"github.com/cabwatch/cabwatch/internal/evidence/exhaustive"
	"github.com/cabwatch/cabwatch/internal/evidence/results"
	"github.com/cabwatch/cabwatch/internal/evidence/study"
)

// includeExhaustive takes the shards of one exhaustive campaign.
func (g *gatherer) includeExhaustive(files []*results.Reader) (err error) {
	g.everyFault, err = exhaustive.Merge(files, "", true)
	if err == nil && campaign.PlanOf(g.everyFault.Plan).BeyondClaim() {
		return errors.New(filepath.Base(files[0].Path) + " has a mechanism switched off; give an exhaustive campaign with every one on")
	}
	return err
}

func (g *gatherer) exhaustiveFaults() section {
	s, e := section{ID: "exhaustive", Section: study.Section{Title: "Every single fault"}}, g.everyFault
	if e == nil {
		s.Text = []string{"No exhaustive campaign was supplied. It takes too long to run while this page is " +
			"written. Run it with the command below, and add its results with --also."}
		s.Commands = []string{"assess campaign --faults exhaustive --out every-bit.jsonl"}
		return s
	}
	s.Text = []string{
		"Every bit of RAM, ROM and display is flipped at every checkpoint of one cycle in each workload. Every bit " +
			"is also made to stick. Faults that are expected to end in the same way share one experiment. This is " +
			"called pruning. The table counts faults, not experiments. Only the random campaigns cover the other " +
			"cycles.",
		"These memories are a model of about 100 kB, and most of its bits are ROM. The heap, stacks and code of the real processes are not among them. " +
			"Few of these faults would mislead even without any mechanism, so their number says little: §dangerous counts those that would.",
		fmt.Sprintf("%s experiments stand for %s faults. As a check, %s faults were also run without pruning, and "+
			"%s of them ended differently.",
			study.Whole(float64(e.Experiments)), study.Whole(float64(e.Faults)), count(e.Samples), count(len(e.Disagreements))),
	}
	if !e.Complete {
		s.Text = append(s.Text, fmt.Sprintf("It is not complete: it holds %s of %s parts.", count(e.Parts), count(e.Of)))
	}
	table := outcomeTable("By memory", "Fault")
	table.Columns[1] = "Faults"
	for _, name := range slices.Sorted(maps.Keys(e.ByFault)) {
		table.Add(outcomeCells(name, e.ByFault[name].Outcomes)...)
	}
	table.Add(outcomeCells("all", e.Outcomes)...)
	if s.Tables = []study.Table{table}; len(e.Hazards) > 0 {
		hazards := study.Table{Columns: []string{"Some of the hazards"}}
		for _, hazard := range e.Hazards {
			hazards.Add(hazard)
		}
		s.Tables = append(s.Tables, hazards)
	}
	s.Commands = []string{"assess campaign " + e.Plan + " --out every-bit.jsonl"}
	return s
}
