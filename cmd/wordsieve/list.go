package main

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/command"
	"github.com/wordsieve/wordsieve/lexicon"
)

// commandGroup returns a command that only holds others.
func commandGroup(name, about string) *cobra.Command {
	return &cobra.Command{
		Use:   name,
		Short: about,
		Args:  cobra.NoArgs,
		RunE:  func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
}

func (a *app) listCommand() *cobra.Command {
	cmd := commandGroup("list", "Convert, check, extend, import and export word lists")
	cmd.AddCommand(a.convertCommand(), a.lintCommand(), a.importCommand(), a.exportCommand(), a.builtinCommand(),
		a.suggestCommand())
	return cmd
}

// outputFlags are the flags that say where a list is written.
type outputFlags struct{ path, format, byDefault string }

func addOutputFlags(cmd *cobra.Command) *outputFlags {
	o := &outputFlags{byDefault: "json"}
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to `FILE` instead of standard output")
	cmd.Flags().StringVar(&o.format, "to", "",
		"the `FORMAT`: text, csv, json or xlsx (default: by the extension of FILE, or json)")
	complete(cmd, "to", "text", "csv", "json", "xlsx")
	return o
}

// destination takes the format from --to, or else from the extension of the file.
func (o *outputFlags) destination() command.Destination {
	extension := strings.TrimPrefix(strings.ToLower(filepath.Ext(o.path)), ".")
	if extension == "txt" {
		extension = "text"
	}
	return command.Destination{Path: o.path, Format: cmp.Or(o.format, extension, o.byDefault)}
}

func (a *app) convertCommand() *cobra.Command {
	var lists command.Lists
	cmd := &cobra.Command{
		Use:   "convert LIST...",
		Short: "Write lists as text, CSV, JSON or xlsx",
		Long: "Convert writes lists as one, and refuses rather than lose anything. " +
			"A LIST is a file, a folder or a URL.",
		Example: `  wordsieve list convert legal.xlsx -o words.csv
  wordsieve list convert --encoding gbk --to json old.txt`,
		Args: cobra.MinimumNArgs(1),
	}
	output := addOutputFlags(cmd)
	readingFlags(cmd, &lists)
	phrases := cmd.Flags().Bool("allow-phrases", false, "write the lists' allow phrases instead of their entries")
	cmd.RunE = func(cmd *cobra.Command, sources []string) error {
		lists.Words = sources
		if *phrases {
			return asRunError(a.streams.ConvertPhrases(cmd.Context(), &lists, output.destination()))
		}
		return asRunError(a.streams.Convert(cmd.Context(), &lists, output.destination()))
	}
	return cmd
}

func (a *app) builtinCommand() *cobra.Command {
	var (
		selection lexicon.Selection
		search    string
		phrases   bool
	)
	cmd := &cobra.Command{
		Use:   "builtin",
		Short: "Write the built-in list, or its allow phrases",
		Long: `Builtin writes the built-in list. With its allow phrases, which are written apart,
it gives the same verdicts as the list itself. The category insult is written only if it is named.`,
		Example: `  wordsieve list builtin -o words.json
  wordsieve list builtin --allow-phrases -o allow.txt
  wordsieve scan --words words.json --allow allow.txt comments.txt`,
		Args: cobra.NoArgs,
	}
	output := addOutputFlags(cmd)
	categories := append(lexicon.Categories(), lexicon.OptionalCategories()...)
	listFlag(cmd, &selection.Categories, "categories", "write only these `NAMES`", categories)
	listFlag(cmd, &selection.Languages, "languages", "write only these `NAMES`", lexicon.Languages())
	flags := cmd.Flags()
	flags.StringArrayVar(&selection.Without, "without", nil, "leave out the entries with this `WORD` (repeatable)")
	flags.StringVar(&search, "search", "", "write only the entries that have `TEXT` in one of their words")
	flags.BoolVar(&phrases, "allow-phrases", false, "write the allow phrases instead of the entries")
	for _, name := range []string{"categories", "languages", "without", "search"} {
		cmd.MarkFlagsMutuallyExclusive("allow-phrases", name)
	}
	cmd.RunE = func(*cobra.Command, []string) error {
		if phrases {
			return asRunError(a.streams.WriteBuiltinPhrases(output.destination()))
		}
		return asRunError(a.streams.WriteBuiltin(selection, search, output.destination()))
	}
	return cmd
}

func (a *app) lintCommand() *cobra.Command {
	var lists command.Lists
	options := command.LintOptions{Level: wordsieve.Standard}
	cmd := &cobra.Command{
		Use:   "lint LIST...",
		Short: "Find the entries that are useless or flag too much",
		Long: `Lint reports duplicates after folding, single characters, entries that can never
match or that an allow phrase shadows, and those that flag a sample of innocent text.

The exit status is 0 if there is nothing to report, 1 if there is, and 2 on an error.`,
		Example: "  wordsieve list lint words.txt --allow allow.txt --sample reviews.txt",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, sources []string) (err error) {
			if options.Top < 0 {
				return errors.New("--top must be 0 or more")
			}
			lists.Words = sources
			a.status, err = a.streams.Lint(cmd.Context(), &lists, options)
			return asRunError(err)
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&options.Sample.Names, "sample", nil, "a `FILE` of innocent messages, one a line (repeatable)")
	flags.StringArrayVarP(&lists.Allow, "allow", "a", nil, "the allow list in `PATH` (repeatable)")
	choiceFlag(cmd, &options.Level, "match", "match `LEVEL`", levelNames())
	flags.IntVar(&options.Top, "top", defaultTop, "show `N` findings of each kind, or all for 0")
	flags.BoolVar(&options.JSON, "json", false, "print one JSON object")
	readingFlags(cmd, &lists)
	inputEncodingFlag(cmd, &options.Sample)
	return cmd
}
