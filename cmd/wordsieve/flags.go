package main

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/cli/command"
	"github.com/wordsieve/wordsieve/internal/engine/detect"
	"github.com/wordsieve/wordsieve/internal/listfile/charset"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/lexicon"
	"github.com/wordsieve/wordsieve/wordlist"
)

// filterFlags are the flags that build a filter.
type filterFlags struct {
	lists      command.Lists
	level      wordsieve.Level
	confidence float64
	maskChar   string
	maskString string
	keepEnds   bool
	html       bool
	noContext  bool
	without    []string
}

// registerLists adds the flags that say what is found.
func (f *filterFlags) registerLists(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringArrayVarP(&f.lists.Words, "words", "w", nil,
		"use the list in `PATH`, a file, folder or URL, instead of the built-in list (repeatable)")
	flags.StringArrayVarP(&f.lists.Allow, "allow", "a", nil, "excuse hits inside the phrases in `PATH` (repeatable)")
	readingFlags(cmd, &f.lists)
	flags.BoolVar(&f.lists.Builtin, "builtin", false, "use the built-in list as well as --words")
	listFlag(cmd, &f.lists.Selection.Categories, "categories", "use only these `NAMES` of the built-in list",
		append(lexicon.Categories(), lexicon.OptionalCategories()...))
	listFlag(cmd, &f.lists.Selection.Languages, "languages", "use only these `NAMES` of the built-in list",
		lexicon.Languages())
	flags.StringArrayVar(&f.without, "without", nil, "switch off the built-in entries with this `WORD` (repeatable)")
	complete(cmd, "without")
	listFlag(cmd, &f.lists.Detectors, "detectors", "add the detectors with these `NAMES`", detect.Names())
	flags.StringVar(&f.lists.Scenes, "scenes", "", "take lists and settings from a scene in the YAML `FILE`")
	flags.StringVar(&f.lists.Scene, "scene", "", "the `NAME` of that scene, if not default")
	for _, other := range []string{"words", "builtin", "categories", "languages"} {
		cmd.MarkFlagsMutuallyExclusive("scenes", other)
	}
	f.level = wordsieve.Standard
	choiceFlag(cmd, &f.level, "match", "match `LEVEL`", levelNames())
	flags.Float64Var(&f.confidence, "confidence", wordsieve.DefaultConfidence,
		"the least confidence `P` of a hit at the level deep, from 0.05 to 0.95")
	flags.BoolVar(&f.noContext, "no-context", false, "keep the Chinese hits that only cut through other words")
	flags.BoolVar(&f.html, "html", false, "take each message for HTML, and check the text that a reader sees")
}

// registerModel adds the flag of the commands that judge messages.
func (f *filterFlags) registerModel(cmd *cobra.Command) {
	f.lists.WithModel = true
	cmd.Flags().StringVar(&f.lists.Model, "model", "", "also score each message with the model in `FILE`; see learn")
}

// register adds the flags that say what is found, and how it is masked.
func (f *filterFlags) register(cmd *cobra.Command) {
	f.registerLists(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.maskChar, "mask-char", "*", "mask each character of a hit with `CHAR`")
	flags.StringVar(&f.maskString, "mask-string", "", "replace each hit with `TEXT`, which may be empty")
	flags.BoolVar(&f.keepEnds, "mask-keep-ends", false, "keep the first and last character of a hit: s**m")
	complete(cmd, "mask-char")
	complete(cmd, "mask-string")
}

// filter builds the filter that the flags describe. Warnings go to streams.
func (f *filterFlags) filter(
	cmd *cobra.Command, streams command.Streams, extra ...wordsieve.Option,
) (*wordsieve.Filter, error) {
	mask, err := f.mask(cmd)
	if err != nil {
		return nil, err
	}
	if f.lists.Scene != "" && f.lists.Scenes == "" {
		return nil, errors.New("--scene needs --scenes")
	}
	// In a scene 0 means the default, but the flag has its default already.
	if err := wordsieve.ValidateOptions(wordsieve.WithConfidence(f.confidence)); err != nil {
		return nil, asRunError(err)
	}
	given := cmd.Flags().Changed
	f.lists.Builtin = f.lists.Builtin || given("categories") || given("languages")
	// Only the flags that were given override a scene.
	override := func(scene *scenebuild.Definition) {
		if given("match") {
			scene.Match = f.level
		}
		if given("confidence") {
			scene.Confidence = f.confidence
		}
		scene.HTML = scene.HTML || f.html
		scene.NoContext = scene.NoContext || f.noContext
		scene.Without = append(scene.Without, f.without...)
		scene.Mask = cmp.Or(mask, scene.Mask)
	}
	filter, err := streams.Filter(cmd.Context(), &f.lists, override, extra...)
	return filter, asRunError(err)
}

// mask returns what the mask flags say, which is the zero Mask if none was given.
func (f *filterFlags) mask(cmd *cobra.Command) (scenebuild.Mask, error) {
	mask := scenebuild.Mask{KeepEnds: f.keepEnds}
	if cmd.Flags().Changed("mask-char") {
		if f.maskChar == "" {
			return mask, errors.New(
				"--mask-char must be one printable code point; to remove hits use an empty --mask-string")
		}
		mask.Char = f.maskChar
	}
	if cmd.Flags().Changed("mask-string") {
		if !utf8.ValidString(f.maskString) || strings.ContainsAny(f.maskString, "\r\n") {
			return mask, fmt.Errorf("--mask-string must be UTF-8 text on one line, not %.40q", f.maskString)
		}
		mask.String = &f.maskString
	}
	_, err := mask.Masker("--mask-")
	return mask, err
}

// readingFlags adds the flags that say how list files are read.
func readingFlags(cmd *cobra.Command, lists *command.Lists) {
	cmd.Flags().StringVar(&lists.Options.Encoding, "encoding", "",
		"the `ENCODING` of the lists, if it is not detected: "+strings.Join(wordlist.Encodings(), ", "))
	cmd.Flags().StringVar(&lists.Options.Format, "format", "",
		"their `FORMAT`: "+strings.Join(wordlist.Formats(), ", "))
	cmd.Flags().StringVar(&lists.Options.Columns, "columns", "",
		"which column or key is which field, as `PAIRS` such as word=title,risk=3,enabled=state")
	cmd.Flags().StringVar(&lists.Options.Levels, "levels", "",
		"which level is which risk, as `PAIRS` such as 1=low,2=medium,3-5=high")
	complete(cmd, "encoding", wordlist.Encodings()...)
	complete(cmd, "format", wordlist.Formats()...)
}

// messageFlags adds the flags that say how files of messages are read.
func messageFlags(cmd *cobra.Command, files *command.Files) {
	inputEncodingFlag(cmd, files)
	flags := cmd.Flags()
	flags.StringVar(&files.Column, "column", "", "read CSV or TSV, and take the messages from the column `NAME`")
	flags.StringVar(&files.Field, "field", "",
		"read JSON Lines, and take the messages from the field `NAME`, such as user.text")
	cmd.MarkFlagsMutuallyExclusive("column", "field")
}

func inputEncodingFlag(cmd *cobra.Command, files *command.Files) {
	cmd.Flags().Func("input-encoding", "the `ENCODING` of the messages, if it is not detected",
		func(name string) (err error) {
			files.Charset, err = charset.Parse(name)
			return err
		})
	complete(cmd, "input-encoding", charset.Names()...)
}

// listFlag adds a flag that takes some of a few names, separated by commas.
func listFlag(cmd *cobra.Command, value *[]string, flag, usage string, names []string) {
	cmd.Flags().StringSliceVar(value, flag, nil, usage+": "+strings.Join(names, ", "))
	complete(cmd, flag, names...)
}

func levelNames() (names []string) {
	for level := wordsieve.Exact; ; level++ {
		name, err := level.MarshalText()
		if err != nil {
			return names
		}
		names = append(names, string(name))
	}
}

// choice is a value that has one of a few names, such as a match level.
type choice interface {
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

// choiceFlag adds a flag that takes one of a few names. Its default is what value holds.
func choiceFlag(cmd *cobra.Command, value choice, flag, usage string, names []string) {
	cmd.Flags().Var(choiceValue{value}, flag, usage+": "+strings.Join(names, ", "))
	complete(cmd, flag, names...)
}

// choiceValue makes a choice the value of a flag.
type choiceValue struct{ choice }

func (choiceValue) Type() string { return "name" }

func (c choiceValue) String() string {
	name, _ := c.MarshalText() // it holds a default or what Set accepted
	return string(name)
}

func (c choiceValue) Set(name string) error { return c.UnmarshalText([]byte(name)) }

// complete makes shells offer these values for a flag, and not file names.
func complete(cmd *cobra.Command, flag string, values ...string) {
	offer := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	if err := cmd.RegisterFlagCompletionFunc(flag, offer); err != nil {
		panic(err) // the flag's name is misspelled
	}
}
