package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wordsieve/wordsieve/internal/cli/command"
	"github.com/wordsieve/wordsieve/learn"
)

// exampleFlags adds the flags that name labelled messages.
func exampleFlags(cmd *cobra.Command, e *command.Examples) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVar(&e.Harmful, "harmful", nil, "a `FILE` of harmful messages, one a line (repeatable)")
	flags.StringArrayVar(&e.Clean, "clean", nil, "a `FILE` of clean messages (repeatable)")
	messageFlags(cmd, &e.Files)
}

// falseAlarmsFlag adds the flag for the share of clean messages that may be flagged.
func falseAlarmsFlag(cmd *cobra.Command, share *float64) {
	const percent = 100
	cmd.Flags().Func("false-alarms", "the `SHARE` of clean messages that may be flagged, as 0.01 or 1% (default 1%)",
		func(text string) (err error) {
			number, isPercent := strings.CutSuffix(text, "%")
			*share, err = strconv.ParseFloat(strings.TrimSpace(number), 64)
			if isPercent {
				*share /= percent
			}
			if err != nil || *share == 0 || learn.CheckFalseAlarms(*share) != nil {
				return errors.New("write a share from 0.01% to 20%, such as 1% or 0.01")
			}
			return nil
		})
	complete(cmd, "false-alarms")
}

func requireFlags(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		if err := cmd.MarkFlagRequired(name); err != nil {
			panic(fmt.Errorf("the flag %s is misspelled: %w", name, err))
		}
	}
}

func (a *app) learnCommand() *cobra.Command {
	var (
		filtering filterFlags
		examples  command.Examples
		options   command.LearnOptions
	)
	cmd := &cobra.Command{
		Use:   "learn --harmful FILE --clean FILE -o MODEL",
		Short: "Learn a model from harmful and clean messages",
		Long: `Learn trains a model on your own messages, for "scan --model" or a scene, and says what to
expect of it. The hits of the list are among what it learns from, so name the lists that
you will use it with.`,
		Example: `  wordsieve learn --harmful spam.txt --clean comments.txt -o forum.model
  wordsieve learn --harmful rejected.csv --clean approved.csv --column text --false-alarms 0.5% -o forum.model`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			filter, err := filtering.filter(cmd, a.streams)
			if err != nil {
				return err
			}
			return asRunError(a.streams.Learn(cmd.Context(), filter, examples, options))
		},
	}
	exampleFlags(cmd, &examples)
	cmd.Flags().StringVarP(&options.Output, "output", "o", "", "write the model to `FILE`")
	falseAlarmsFlag(cmd, &options.FalseAlarms)
	cmd.Flags().BoolVar(&options.JSON, "json", false, "print what to expect as a JSON object")
	filtering.registerLists(cmd)
	requireFlags(cmd, "harmful", "clean", "output")
	return cmd
}

func (a *app) suggestCommand() *cobra.Command {
	var (
		filtering filterFlags
		examples  command.Examples
		options   command.SuggestOptions
	)
	cmd := &cobra.Command{
		Use:   "suggest --harmful FILE --clean FILE",
		Short: "Propose entries for what the list misses",
		Long: `Suggest writes a list of entries that would catch the harmful messages that the list misses,
each with how many it gains and how many clean ones it would flag. It also proposes allow
phrases for the clean messages that the list flags. Read them all before you use them.`,
		Example: "  wordsieve list suggest --harmful spam.txt --clean comments.txt -o new.csv --allow-output allow.txt",
		Args:    cobra.NoArgs,
	}
	exampleFlags(cmd, &examples)
	output := addOutputFlags(cmd)
	output.byDefault = "csv"
	cmd.Flags().Lookup("to").Usage = "the `FORMAT`: csv, text, json or xlsx (default: by the extension of FILE, or csv)"
	cmd.Flags().StringVar(&options.AllowOutput, "allow-output", "", "write the allow phrases to `FILE`")
	falseAlarmsFlag(cmd, &options.FalseAlarms)
	filtering.registerLists(cmd)
	requireFlags(cmd, "harmful", "clean")
	cmd.RunE = func(*cobra.Command, []string) error {
		filter, err := filtering.filter(cmd, a.streams)
		if err != nil {
			return err
		}
		options.Destination = output.destination()
		return asRunError(a.streams.Suggest(cmd.Context(), filter, examples, options))
	}
	return cmd
}
