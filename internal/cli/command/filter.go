package command

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/learn"
	"github.com/wordsieve/wordsieve/lexicon"
	"github.com/wordsieve/wordsieve/wordlist"
)

// Lists names what a filter is built from.
type Lists struct {
	Words, Allow []string
	Options      wordlist.Options
	// Builtin adds the built-in list to Words. Without Words it is used anyway.
	Builtin   bool
	Selection lexicon.Selection
	Detectors []string
	// Scenes, if set, is a file whose scene Scene takes the place of Words and the built-in list.
	Scenes, Scene string
	// Model, if set, is a file that takes the place of the scene's model. Without WithModel neither is read.
	Model     string
	WithModel bool
}

// Filter loads and compiles the lists, as a scene to which override has applied the other flags.
// It warns of what looks like a mistake in that scene.
func (s Streams) Filter(
	ctx context.Context, l *Lists, override func(*scenebuild.Definition), extra ...wordsieve.Option,
) (*wordsieve.Filter, error) {
	l = l.warningTo(func(w wordlist.Warning) {
		if w.Kind != ignoredColumns { // an ID or a date is no cause to warn at every scan
			s.warnOfList(w)
		}
	})
	allow, err := l.phrases(ctx)
	if err != nil {
		return nil, err
	}
	scene, err := l.scene()
	if err != nil {
		return nil, err
	}
	scene.Warner = l.Options.Warner
	override(&scene.Definition)
	contents, err := scene.Gather(ctx)
	if err != nil {
		return nil, err
	}
	if err := contents.Load(ctx, l.Options, l.Words); err != nil {
		return nil, fmt.Errorf("--words: %w", err)
	}
	contents.Add(wordsieve.Detectors(l.Detectors...), "--detectors")
	contents.Allow = slices.Concat(allow, contents.Allow)
	if warning := scene.Warning(contents); warning != "" {
		s.warn(scene.Locate(errors.New(warning)))
	}

	model, err := l.model(scene)
	if err != nil {
		return nil, err
	}
	filter, err := scene.Compile(contents, append(extra, wordsieve.WithModel(model))...)
	if bad, ok := errors.AsType[*wordsieve.EntryError](err); ok && !bad.Allow {
		return nil, fmt.Errorf("%s: the entry %.40q %s", contents.Place(bad.Index), bad.Word, bad.Reason)
	}
	return filter, err
}

// ignoredColumns is the kind of warning that names the columns that were not read.
const ignoredColumns = "columns"

// warningTo returns a copy of l whose lists give their warnings to warn.
func (l *Lists) warningTo(warn wordlist.WarnFunc) *Lists {
	warning := *l
	warning.Options.Warner = warn
	return &warning
}

func (s Streams) warnOfList(w wordlist.Warning) { s.warn(errors.New(w.String())) }

// scene returns the scene that the flags start from: one of a file, the built-in list, or an empty one.
func (l *Lists) scene() (*scenebuild.Local, error) {
	if l.Scenes != "" {
		file, err := scenebuild.LoadFile(l.Scenes)
		if err != nil {
			return nil, err
		}
		return file.Scene(l.Scene)
	}
	scene := new(scenebuild.Local)
	if l.Builtin || len(l.Words) == 0 {
		scene.Lists = []string{scenebuild.BuiltinList}
		scene.Categories, scene.Languages = l.Selection.Categories, l.Selection.Languages
	}
	return scene, nil
}

// model reads the model that the flags or the scene name, if any.
func (l *Lists) model(scene *scenebuild.Local) (*wordsieve.Model, error) {
	switch {
	case !l.WithModel:
		return nil, nil
	case l.Model == "":
		return scene.ReadModel()
	}
	model, err := learn.Load(l.Model)
	if err != nil {
		return nil, fmt.Errorf("--model: %w", err)
	}
	return model, nil
}

// phrases reads the allow lists.
func (l *Lists) phrases(ctx context.Context) (all []string, err error) {
	for _, source := range l.Allow {
		phrases, err := l.Options.LoadPhrases(ctx, source)
		if err != nil {
			return nil, fmt.Errorf("--allow: %w", err)
		}
		all = append(all, phrases...)
	}
	return all, nil
}
