package policy

import (
	"maps"
	"path/filepath"
	"slices"

	"github.com/cabwatch/cabwatch/internal/evidence/study"
	"github.com/cabwatch/cabwatch/internal/run/trial"
)

// Flags spells the study's settings for a command line. Each has a space before it, and a file has no folder.
func Flags(settings study.Settings) (flags string) {
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		switch value := settings[name]; name {
		case "config":
		case "log":
			flags += " --log " + trial.ShellWord(filepath.Base(value))
		default:
			flags += " --" + name + "=" + trial.ShellWord(value)
		}
	}
	return flags
}

// section is the report's chapter. It answers the user's requirement, or else describes the settings in force.
func section(run study.Run) (study.Section, error) {
	command, settings := "assess study policy --paper", study.Settings{"details": "true", "worst-case": "true"}
	if run.Small {
		settings["budget"] = "20000"
	}
	maps.Copy(settings, run.Settings)
	if run.Config != "" {
		command, settings["config"] = command+" --config FILE", run.Config
	}
	solved, err := Study().Evaluate(run.Part(0, 2), settings)
	if err != nil {
		return study.Section{}, err
	}
	whole := solved.Section()
	if settings["risk"] == "" && settings["retire-rate"] == "" && !run.Small {
		if err := addExample(run, settings, &whole); err != nil {
			return study.Section{}, err
		}
	}
	if settings["bench"] == "" {
		table, err := benchTable(run.Part(1, 2))
		if err != nil {
			return study.Section{}, err
		}
		whole.Tables = append(whole.Tables, table)
	}
	text := []string{
		"A policy can make two mistakes. It can keep a failing unit in service, whose errors then go on and are not " +
			"all detected. Or it can retire a healthy unit, and so brake the train for nothing. The papers publish " +
			"no figures for either. Both are solved here, and checked against the DMI's own policy code and the " +
			"full simulator.",
	}
	if settings["transient-rate"] == "" && settings["log"] == "" {
		text = append(text,
			"The rate of transients is an assumption. To put in the figures of your own fleet, and to ask whether a "+
				"requirement can be met, give assess report the flags of assess study policy, such as "+
				"--transient-rate 1/200h --retire-rate 1/10y --gap 20s --within 2min.")
	}
	return study.Section{
		Title: "Choosing a restart policy", Command: command + Flags(run.Settings), Answer: whole.Answer,
		Text: append(text, solved.Points[0].Notes...), Tables: whole.Tables, Charts: whole.Charts, TOML: whole.TOML,
	}, nil
}

// addExample shows a recommendation in a chapter whose user has stated no requirement.
func addExample(run study.Run, settings study.Settings, chapter *study.Section) error {
	settings = maps.Clone(settings)
	maps.Copy(settings,
		study.Settings{"risk": "1e-6", "details": "false", "worst-case": "false", "budget": "0", "bench": "0"})
	run.TextOnly = true
	example, err := Study().Evaluate(run.Silent(), settings)
	if err != nil || example.Points[0].TOML == "" {
		return err
	}
	table := example.Section().Tables[0]
	table.Title += ", if a healthy unit may be retired with a chance of 1e-6 a mission"
	chapter.Tables, chapter.TOML = append(chapter.Tables, table), example.Points[0].TOML
	return nil
}

// benchTable compares the solution with the full simulator, for errors that come often enough to simulate.
func benchTable(run study.Run) (study.Table, error) {
	settings := study.Settings{"gap": "10s", "bench": "24", "bench-time": "60s", "budget": "0"}
	if run.Small {
		settings["bench"], settings["bench-time"] = "1", "5s"
	}
	if run.Config != "" {
		settings["config"] = run.Config
	}
	run.NoCharts = true
	benched, err := Study().Evaluate(run, settings)
	if err != nil {
		return study.Table{}, err
	}
	lists := benched.Points[0].Lists
	table := lists[len(lists)-1].Table()
	table.Title += ", with an error every " + settings["gap"]
	return table, nil
}
