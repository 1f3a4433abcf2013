package structure

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	codeBlock   = regexp.MustCompile("(?ms)^```.*?^```")
	heading     = regexp.MustCompile(`(?m)^#+ (.*?)\r?$`)
	localLink   = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchorsOf gives the names under which the headings of a page can be linked to.
func anchorsOf(text string) (anchors []string) {
	for _, found := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
		anchors = append(anchors, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-"))
	}
	return anchors
}

func TestTheManualsCodeBlocksAreClosedAndItsLinksLeadSomewhere(t *testing.T) {
	pages, err := fs.Glob(root, "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatal(pages, err)
	}
	for _, page := range append(pages, "README.md") {
		text, _ := fs.ReadFile(root, page)
		prose := codeBlock.ReplaceAllString(string(text), "")
		if strings.Count("\n"+string(text), "\n```")%2 != 0 {
			t.Errorf("%s has a code block that is not closed", page)
		}
		for _, link := range localLink.FindAllStringSubmatch(prose, -1) {
			target := page
			if link[1] != "" {
				target = path.Join(path.Dir(page), link[1])
			}
			linked, _ := fs.ReadFile(root, target) // A folder has no headings.
			if _, err := fs.Stat(root, target); err != nil || link[2] != "" && !slices.Contains(anchorsOf(string(linked)), link[2]) {
				t.Errorf("%s has the link %s, which leads nowhere", page, link[0][1:])
			}
		}
	}
}
