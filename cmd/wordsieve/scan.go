package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/command"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
	"github.com/wordsieve/wordsieve/internal/verdictjson"
)

// defaultTop is the default of --top: as many rows as fit on a small screen.
const defaultTop = 20

func (a *app) scanCommand() *cobra.Command {
	var (
		filtering filterFlags
		output    command.ScanOptions
		files     command.Files
		overlap   bool
	)
	cmd := &cobra.Command{
		Use:   "scan [FILE...]",
		Short: "Report the messages that hold listed words",
		Long: `Scan reads one message a line and reports those that hold listed words.
With no FILE, or for "-", it reads standard input.

The exit status is 0 if every message is clean, 1 if one has a hit or is suspect, and 2 on an error.`,
		Example: `  # Show the flagged comments
  wordsieve scan comments.txt

  # Find the entries that flag too much
  wordsieve scan --summary --words my-list.txt comments.txt

  # One verdict for every line, for a program to read
  tail -f chat.log | wordsieve scan --json`,
		RunE: func(cmd *cobra.Command, names []string) error {
			if output.Top < 0 {
				return errors.New("--top must be 0 or more")
			}
			output.Summary = output.Summary || cmd.Flags().Changed("top")
			var opts []wordsieve.Option
			if overlap {
				opts = append(opts, wordsieve.WithOverlap())
			}
			filter, err := filtering.filter(cmd, a.streams, opts...)
			if err != nil {
				return err
			}
			files.Names = names
			a.status = a.streams.Scan(filter, files, output)
			return nil
		},
	}
	filtering.register(cmd)
	filtering.registerModel(cmd)
	messageFlags(cmd, &files)
	flags := cmd.Flags()
	flags.BoolVar(&overlap, "overlap", false, "report every hit, not only the leftmost and longest")
	flags.BoolVar(&output.JSON, "json", false, "print a JSON verdict for every line, clean ones too")
	choiceFlag(cmd, &output.Offsets, "offsets", "the `UNIT` of start and end in JSON", verdictjson.UnitNames())
	flags.BoolVar(&output.Summary, "summary", false,
		"print only the share flagged and the entries that hit most\n"+
			"(with --json: after the verdicts, on standard error)")
	flags.IntVar(&output.Top, "top", defaultTop, "list `N` entries in the summary, or all for 0; implies --summary")
	complete(cmd, "top")
	choiceFlag(cmd, &output.Color, "color", "`WHEN` to use colour", terminal.ColorNames())
	return cmd
}
