//go:build manpages

package cli

import (
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// With the build tag manpages, a program does nothing but write the man pages of its commands into the
// folder that its argument names. "make dist" builds the programs so for that purpose alone, and the
// programs that users get do not link the generator.
func init() { replaceCommands = writeManPages }

// markdown keeps the generator, which reads each text as Markdown, from changing it.
var markdown = strings.NewReplacer("_", `\_`, "*", `\*`, "<", `\<`, "[", `\[`, "~", `\~`, "`", "")

func writeManPages(root *cobra.Command) error {
	escape(root)
	seconds, _ := strconv.ParseInt(os.Getenv("SOURCE_DATE_EPOCH"), 10, 64) // So two builds of a commit agree.
	header := &doc.GenManHeader{Section: "1", Source: "cabwatch " + Version(), Manual: "cabwatch", Date: new(time.Unix(seconds, 0).UTC())}
	return doc.GenManTree(root, header, os.Args[len(os.Args)-1])
}

func escape(cmd *cobra.Command) {
	cmd.DisableAutoGenTag = true
	cmd.Long = markdown.Replace(cmd.Long)
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) { flag.Usage = markdown.Replace(flag.Usage) })
	for _, below := range cmd.Commands() {
		escape(below)
	}
}
