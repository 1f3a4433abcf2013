//go:build long

package compat

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// survey gathers facts by running the programs in a folder, as a script would.
type survey struct {
	*testing.T
	bin, dir string
	facts    facts
}

func programFacts(t *testing.T, bin string) facts {
	s := survey{t, bin, t.TempDir(), facts{}}
	for _, program := range []string{"dmi", "evcsim", "maint", "assess"} {
		s.command(program)
	}
	s.simulatedRuns()
	s.reports()
	s.liveRuns()
	s.liveRequest()
	return s.facts
}

// run gives what a command line prints. One that fails yields fewer facts, which is how it is noticed.
func (s survey) run(line string, more ...string) string {
	words := append(strings.Fields(line), more...)
	var complaint bytes.Buffer
	cmd := exec.Command(filepath.Join(s.bin, words[0]), words[1:]...)
	cmd.Dir, cmd.Stderr = s.dir, &complaint
	printed, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		s.Logf("%s: %v\n%s", line, err, &complaint)
	}
	return string(printed)
}

var (
	commandsInHelp = regexp.MustCompile(`(?s)\nAvailable Commands:\n.*?\n\n`)
	firstWords     = regexp.MustCompile(`(?m)^  ([a-z]\S*)`)
	flagsInHelp    = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S)?`)
	offeredWords   = regexp.MustCompile(`(?m)^[a-z][\w-]*`)
)

// command notes a command with its flags, the words that each flag offers, and the commands below it.
func (s survey) command(line string) {
	help := s.run(line, "--help")
	program, below, _ := strings.Cut(line, " ")
	s.facts.add("command", line)
	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	for _, flag := range flagsInHelp.FindAllStringSubmatch(flags, -1) {
		if flag[1] != "" {
			s.facts.add("flag", line, flag[1])
		}
		if flag[3] == "" {
			s.facts.add("flag", line, flag[2])
			continue
		}
		s.facts.add("flag", line, flag[2], "VALUE")
		for _, word := range offeredWords.FindAllString(s.run(program+" __complete "+below, flag[2], ""), -1) {
			s.facts.add("value", line, flag[2], word)
		}
	}
	for _, name := range firstWords.FindAllStringSubmatch(commandsInHelp.FindString(help), -1) {
		s.command(line + " " + name[1])
	}
}

// log notes the fields of each kind of event. Lines that are no JSON are a program's remarks.
func (s survey) log(text string) {
	for line := range strings.Lines(text) {
		var fields map[string]any
		if json.Unmarshal([]byte(line), &fields) == nil {
			s.fields(fmt.Sprint("log ", fields["event"], " "), fields)
		}
	}
}

// json notes the fields of the documents in a text.
func (s survey) json(name, text string) {
	for documents := json.NewDecoder(strings.NewReader(text)); ; {
		var document any
		if documents.Decode(&document) != nil {
			return
		}
		s.fields("json "+name+" ", document)
	}
}

// keyedByChance matches objects whose keys follow from the run, such as the faults that were drawn.
var keyedByChance = regexp.MustCompile(`\.(by_fault|by_workload|mechanisms)$`)

func (s survey) fields(path string, value any) {
	switch v := value.(type) {
	case map[string]any:
		for key, member := range v {
			if keyedByChance.MatchString(path) {
				key = "*"
			}
			s.fields(path+"."+key, member)
		}
	case []any:
		for _, element := range v {
			s.fields(path+"[]", element)
		}
	case string:
		s.facts.add(path, "string")
	case float64:
		s.facts.add(path, "number")
	case bool:
		s.facts.add(path, "boolean")
	}
}
