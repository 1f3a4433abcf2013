package main

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cabwatch/cabwatch/cmd/internal/launch"
	"github.com/cabwatch/cabwatch/internal/demo/gallery"
	"github.com/cabwatch/cabwatch/internal/text/cli"
	"github.com/cabwatch/cabwatch/internal/text/listing"
	"github.com/cabwatch/cabwatch/internal/text/suggest"
	"github.com/cabwatch/cabwatch/tui"
)

func galleryCommand() *cobra.Command {
	var g tui.Gallery
	var list bool
	cmd := &cobra.Command{
		Use:   "gallery [PAGE]",
		Short: "Page through every mode, symbol and window of the cab",
		Long: `Page through every mode, symbol and window of the cab. The cab's own code draws the pictures from
prepared data. If the output is not a terminal, the chosen page, or every page, is printed as text.`,
		Example: `  dmi gallery
  dmi gallery window-train-data --language de
  dmi gallery --compact --ascii > gallery.txt`,
		Args: cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return gallery.Names(gallery.Pages()), cobra.ShellCompDirectiveNoFileComp
		},
	}
	cmd.Flags().BoolVar(&list, "list", false, "name the pages")
	cmd.Flags().BoolVar(&g.Layout.Compact, "compact", false, "show the cab of 80x18 cells, even where that of 80x30 fits")
	cmd.Flags().BoolVar(&g.ASCII, "ascii", false, "draw with ASCII characters only")
	language := launch.AddLanguage(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		pages := gallery.Pages()
		if g.Layout.Language = language(); len(args) > 0 {
			if g.First = args[0]; !slices.Contains(gallery.Names(pages), g.First) {
				return cli.BadInput(unknownPage(g.First, gallery.Names(pages)))
			}
		}
		switch {
		case list:
			var rows [][]string
			for i := range pages {
				rows = append(rows, []string{pages[i].Name, pages[i].Caption})
			}
			_, err := io.WriteString(cmd.OutOrStdout(), listing.Table(nil, rows))
			return err
		case !term.IsTerminal(int(os.Stdout.Fd())):
			return g.Print(cmd.OutOrStdout())
		}
		return g.Run(cmd.Context())
	}
	return cmd
}

// unknownPage does not list the pages, which are more than a hundred.
func unknownPage(name string, known []string) error {
	if _, near := suggest.Nearest(name, known); near {
		return suggest.Unknown("page", name, known)
	}
	return fmt.Errorf("the gallery has no page %q; 'dmi gallery --list' names them", name)
}
