// Package study is the frame that the studies share: parameters with ranges, sweeps, and
// results as text, JSON, CSV and SVG. Each study is a package below it; catalog lists them.
package study

import "github.com/cabwatch/cabwatch/internal/evidence/chart"

// Study is one evaluation, as a command and as a section of the evidence report.
type Study struct {
	Name    string
	Summary string // one line
	Help    string
	Example string
	Word    string // the parameter that a bare word on the command line sets

	// Columns are the keys of the figures that a sweep tabulates. It charts the first, with Limits.
	Columns []string
	Limits  []chart.Limit
	// Cases, if set, is the key of a list whose rows hold those figures, one row for each case that the
	// study compares. A row's first figure names its case.
	Cases string
	// TradeOff makes a sweep chart the first column against the second too.
	TradeOff bool
	// Recommends names the parameters that make the study recommend settings, if it can.
	Recommends []string
	// OwnChapter says that no paper fixes the parameters of Section, so it takes those of Run.Settings.
	OwnChapter bool
	// Plays names the switch that makes the study write a scenario, if it can.
	Plays string

	// New returns the model with the paper's parameters.
	New func() Model
	// Section reproduces the paper's results.
	Section func(Run) (Section, error)
}

// Model is a study's parameters at one point.
type Model interface {
	// Params are bound to this model's fields.
	Params() []Param
	// Prepare checks what no single range can, and settles the parameters that depend on others.
	// The user set those named in given. An error is the user's, and names the flag.
	Prepare(given []string) error
	Evaluate(Run) (Point, error)
}

// Point is the result of one evaluation.
type Point struct {
	// Answer is the result in whole sentences. It stands before all else.
	Answer []string
	// Brief makes the text show only the answer, the notes, the lists that are Brief too, and the settings.
	Brief bool

	Figures  Row
	Lists    []List
	Charts   []chart.Chart
	Notes    []string
	TOML     string // recommended settings
	Scenario string // the text of a scenario file
}

// List is a table that belongs to a point, and an array of objects in its JSON.
type List struct {
	Key, Title string
	Rows       []Row
	Shown      int  // how many rows the text shows; zero for all
	Across     bool // the text gives each row a column
	Swept      bool // the text of a sweep shows it too
	Brief      bool // the text of a brief point shows it too
	DataOnly   bool // no text shows it, because a chart does
}

// Section is a study's part of the evidence report. All its strings are plain text.
type Section struct {
	Title   string        `json:"title"`
	Command string        `json:"command"` // prints the same figures
	Text    []string      `json:"text"`    // paragraphs
	Tables  []Table       `json:"tables"`
	Charts  []chart.Chart `json:"-"` // chart.SVG draws each for a page
	TOML    string        `json:"toml,omitempty"`

	// Answer is the result in whole sentences. A terminal and the report's first page show it first.
	Answer []string `json:"answer,omitempty"`
	// Brief leaves the title and the charts out of a terminal's text.
	Brief    bool   `json:"-"`
	Scenario string `json:"-"`
}
