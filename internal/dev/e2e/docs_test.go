//go:build e2e && unix

package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

// tableRows gives the rows of a page's tables that begin with code, by the first word of that code.
func tableRows(page string) map[string][]string {
	text, _ := os.ReadFile(filepath.Join(repository, "docs", page)) // A missing page documents nothing.
	rows := map[string][]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([^` ]+).*").FindAllStringSubmatch(string(text), -1) {
		rows[row[1]] = strings.Split(row[0], " | ")
	}
	return rows
}

var documentedEvents = sync.OnceValue(func() map[string][]string { return tableRows("log.md") })

// checkDocumented is applied to every line of every log that these tests read.
func checkDocumented(t testing.TB, line []byte) {
	t.Helper()
	var fields map[string]any
	_ = json.Unmarshal(line, &fields) // It has been parsed before.
	kind, _ := fields["event"].(string)
	for field := range fields {
		row := strings.Join(documentedEvents()[kind], "")
		if row == "" || documentedEvents()[field] == nil && !strings.Contains(row, "`"+field+"`") {
			t.Errorf("docs/log.md lacks the field %q of the event %q", field, kind)
		}
	}
}

func help(t *testing.T, words ...string) string {
	t.Helper()
	text, err := command(t, t.TempDir(), words[0], append(words[1:], "--help")...).Output()
	if err != nil {
		t.Fatal(words, err)
	}
	return string(text)
}

func firstGroups(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

func TestEveryFlagIsDocumented(t *testing.T) {
	t.Parallel()
	page, _ := os.ReadFile(filepath.Join(repository, "docs", "commands.md"))
	for name, words := range map[string][]string{"dmi": {"dmi"}, "evcsim": {"evcsim"}, "demo": {"dmi", "demo"}} {
		rows := firstGroups(`(?m)^\| [a-z, ]*`+name+`[a-z, ]* \|(.*)`, string(page))
		documented := slices.Sorted(slices.Values(firstGroups("`(--[a-z-]+)`", strings.Join(rows, ""))))
		if offered := firstGroups(`(?m)^      (--[a-z-]+)`, help(t, words...)); !slices.Equal(offered, documented) {
			t.Errorf("%v has the flags\n%v, but docs/commands.md has\n%v", words, offered, documented)
		}
	}
}

func TestEveryCommandHasExamples(t *testing.T) {
	t.Parallel()
	page, _ := os.ReadFile(filepath.Join(repository, "docs", "commands.md"))
	for queue := [][]string{{"dmi"}, {"evcsim"}}; len(queue) > 0; queue = queue[1:] {
		words := queue[0]
		text := help(t, words...)
		if !strings.Contains(text, "\nExamples:\n") {
			t.Errorf("%v --help has no examples", words)
		}
		if name := strings.Join(words, " "); len(words) <= 2 && !strings.Contains(string(page), "`"+name) {
			t.Errorf("docs/commands.md lacks %s", name)
		}
		_, list, _ := strings.Cut(text, "Available Commands:")
		list, _, _ = strings.Cut(list, "\n\n")
		for _, child := range firstGroups(`(?m)^  (\S+)`, list) {
			if child != "help" {
				queue = append(queue, append(slices.Clone(words), child))
			}
		}
	}
}
