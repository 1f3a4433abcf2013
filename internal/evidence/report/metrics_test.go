package report

import (
	"slices"
	"testing"

	"github.com/cabwatch/cabwatch/internal/evidence/report/codemetrics"
)

func TestAFolderOutsideEitherBoundIsMarked(t *testing.T) {
	g := &gatherer{Evidence: &Evidence{metrics: &codemetrics.File{Folders: []codemetrics.Folder{
		{MaxComplexity: 10, Statements: 10, Covered: 9},
		{MaxComplexity: 11, Statements: 10, Covered: 10},
		{MaxComplexity: 10, Statements: 10_000, Covered: 8999},
	}}}}
	var got []string
	for _, row := range g.codeMetrics().Tables[0].Rows {
		got = append(got, row[5]+" "+row[6])
	}
	if !slices.Equal(got, []string{"90.0 % yes", "100.0 % NO", "89.9 % NO"}) {
		t.Errorf("got %q", got)
	}
}
