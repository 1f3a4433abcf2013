package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/cabwatch/cabwatch/internal/evidence/report/testrecord"
	"github.com/cabwatch/cabwatch/internal/evidence/report/timeline"
	"github.com/cabwatch/cabwatch/internal/text/cli"
)

const recordFile = "test-record.html"

func newTestRecordCommand() *cobra.Command {
	var (
		out    string
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "test-record DIR or LOG...",
		Short: "Make the record of a run, as one page to print and sign",
		Long: "For each injected fault the page gives what was expected, what was observed, and a verdict.\n" +
			"Give it the folder that dmi pair wrote, the log of a demo, or the logs of the live programs.",
		Example: `  assess test-record talk
  assess test-record demo.jsonl --out record.html
  assess test-record --json dmi.jsonl evc.jsonl`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, paths []string) error {
			record, err := readRecord(paths)
			switch {
			case err != nil:
				return cli.BadInput(err)
			case cmd.Flags().Changed("out") && out == "":
				return cli.BadInputf("--out is empty; name a file, such as %s", recordFile)
			case out == "" && !asJSON:
				out = defaultRecordPath(paths)
			}
			return writeRecord(cmd, record, out, asJSON)
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "the page's `FILE`; by default "+recordFile+", in DIR if one is given")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the record as JSON; the page is then written only with --out")
	return cmd
}

func readRecord(paths []string) (*testrecord.Record, error) {
	if len(paths) == 0 {
		return nil, errors.New("name the folder that dmi pair wrote, or the logs of one run")
	}
	run, err := timeline.Read(paths)
	if err != nil {
		return nil, err
	}
	return testrecord.New(run)
}

func defaultRecordPath(paths []string) string {
	if info, err := os.Stat(paths[0]); err == nil && info.IsDir() {
		return filepath.Join(paths[0], recordFile)
	}
	return recordFile
}

func writeRecord(cmd *cobra.Command, record *testrecord.Record, out string, asJSON bool) error {
	if out != "" {
		var logs []string
		for _, log := range record.Run.Logs {
			logs = append(logs, log.Path)
		}
		if err := cli.CheckOutput("--out", out, logs...); err != nil {
			return cli.BadInput(err)
		}
		var page bytes.Buffer
		if err := record.WriteHTML(&page, cli.Version(), dateOfWriting()); err != nil {
			return err
		}
		if err := os.WriteFile(out, page.Bytes(), 0o644); err != nil {
			return err
		}
	}
	if asJSON {
		return record.WriteJSON(cmd.OutOrStdout())
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "wrote %s: %d pass, %d fail, %d unknown\n", cli.Printable(out),
		record.Count(testrecord.Pass), record.Count(testrecord.Fail), record.Count(testrecord.Unknown))
	return err
}

// dateOfWriting is now, unless SOURCE_DATE_EPOCH asks for a page that repeats to the byte.
func dateOfWriting() time.Time {
	if epoch, err := strconv.ParseInt(os.Getenv("SOURCE_DATE_EPOCH"), 10, 64); err == nil {
		return time.Unix(epoch, 0)
	}
	return time.Now()
}
