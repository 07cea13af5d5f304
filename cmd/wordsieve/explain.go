package main

import (
	"strings"

	"github.com/spf13/cobra"
)

func (a *app) explainCommand() *cobra.Command {
	var filtering filterFlags
	cmd := &cobra.Command{
		Use:   "explain TEXT...",
		Short: "Show why a text is flagged, or is not",
		Long: `Explain shows what a text folds to, each place that looks like an entry, and what
kept or dropped it. The exit status is that of scan.`,
		Example: `  wordsieve explain --words my-list.txt '这下有大麻烦了'
  wordsieve explain --match deep '你个傻bi'`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, words []string) error {
			filter, err := filtering.filter(cmd, a.streams)
			if err != nil {
				return err
			}
			a.status = a.streams.Explain(filter, strings.Join(words, " "))
			return nil
		},
	}
	filtering.register(cmd)
	filtering.registerModel(cmd)
	return cmd
}
