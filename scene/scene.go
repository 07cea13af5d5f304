// Package scene reads a YAML file of scenes. A scene is a named choice of lists,
// match level, detectors, policy and mask: one for comments, one for nicknames.
// docs/scenes.md describes the file.
//
// It sits above the root package, wordlist and lexicon, and builds scenes just as the command and the service do.
package scene

import (
	"context"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/wordlist"
)

// File is the scenes of one file.
type File struct {
	file   scenebuild.File
	models map[string]*wordsieve.Model
}

// Scene is one scene. Its lists are read when they are asked for.
type Scene struct {
	local scenebuild.Local
	model *wordsieve.Model // nil if it has none
}

// Load reads and checks a file of scenes, and reads their models. An error names the line at fault.
func Load(path string) (*File, error) {
	file, err := scenebuild.LoadFile(path)
	if err != nil {
		return nil, err
	}
	models := map[string]*wordsieve.Model{}
	for _, local := range file.Scenes {
		models[local.Name], err = local.ReadModel()
		if err != nil {
			return nil, err
		}
	}
	return &File{file: *file, models: models}, nil
}

// Names returns the names of the scenes, in the order of the file.
func (f *File) Names() (names []string) { return f.file.Names() }

// Scene returns a scene. The empty name means the only one, or else "default".
func (f *File) Scene(name string) (*Scene, error) {
	local, err := f.file.Scene(name)
	if err != nil {
		return nil, err
	}
	return &Scene{local: *local, model: f.models[local.Name]}, nil
}

// Filter reads the scene's lists and compiles them. The options override the scene's own.
func (s *Scene) Filter(ctx context.Context, opts ...wordsieve.Option) (*wordsieve.Filter, error) {
	contents, err := s.local.Gather(ctx)
	if err != nil {
		return nil, err
	}
	filter, err := s.local.Compile(contents, append([]wordsieve.Option{wordsieve.WithModel(s.model)}, opts...)...)
	return filter, s.local.Locate(err)
}

// Warning reads the scene's lists, and names the categories that its policy has and none of its entries has.
// It also names the words of "without" that the built-in list lacks. Both are mostly misspellings.
// It returns "" if there are none.
func (s *Scene) Warning(ctx context.Context) (string, error) {
	contents, err := s.local.Gather(ctx)
	if err != nil {
		return "", err
	}
	return s.local.Warning(contents), nil
}

// ListWarnings reads the scene's lists, and returns the doubts about how they were read.
func (s *Scene) ListWarnings(ctx context.Context) (warnings []wordlist.Warning, err error) {
	local := s.local
	local.Warner = wordlist.WarnFunc(func(w wordlist.Warning) { warnings = append(warnings, w) })
	_, err = local.Gather(ctx)
	return warnings, err
}

// Options returns the scene's level, policy, mask and model. Its allow phrases come with [Scene.Lists].
func (s *Scene) Options() []wordsieve.Option {
	options, _ := s.local.Options() // Load has checked them
	if s.model != nil {
		options = append(options, wordsieve.WithModel(s.model))
	}
	return options
}

// Sources returns the files, folders and URLs that [Scene.Lists] reads.
func (s *Scene) Sources() (sources []string) {
	for _, list := range slices.Concat(s.local.Lists, s.local.AllowLists) {
		if list != scenebuild.BuiltinList {
			sources = append(sources, s.local.Source(list))
		}
	}
	return sources
}

// Lists reads the scene's entries and allow phrases.
func (s *Scene) Lists(ctx context.Context) (entries []wordsieve.Entry, allow []string, err error) {
	contents, err := s.local.Gather(ctx)
	if err != nil {
		return nil, nil, err
	}
	return contents.Entries, contents.Allow, nil
}
