package scenebuild

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/address"
	"github.com/wordsieve/wordsieve/internal/listfile"
	"github.com/wordsieve/wordsieve/internal/listfile/charset"
	"github.com/wordsieve/wordsieve/internal/listfile/fields"
	"github.com/wordsieve/wordsieve/learn"
	"github.com/wordsieve/wordsieve/wordlist"
)

const (
	// maxFileSize is far more than scenes need, even with their entries written out.
	maxFileSize = 16 << 20
	// scenesKey is the one key of a file.
	scenesKey = "scenes"
	// DefaultName is that of the scene that is meant when none is named.
	DefaultName = "default"
)

// File is a YAML file of scenes.
type File struct {
	Path   string
	Scenes []*Local
}

// Local is a scene whose lists are files, folders or URLs.
type Local struct {
	Parsed
	// Warner, if set, is told the warnings from reading the lists.
	Warner wordlist.Warner

	path string // of its file, or empty if flags made it
	line int
}

// LoadFile reads and checks a file of scenes, but not their lists. An error names the line at fault.
func LoadFile(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	f := &File{Path: path}
	if err := f.read(file); err != nil {
		return nil, listfile.InFile(path, err)
	}
	return f, nil
}

func (f *File) read(r io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(r, maxFileSize+1))
	if err != nil {
		return err
	}
	if len(data) > maxFileSize {
		return fmt.Errorf("the file is larger than %d MiB", maxFileSize>>20)
	}
	detected, err := charset.Detect(data)
	if err != nil {
		return fmt.Errorf("%w; save it as UTF-8", err)
	}
	root, err := fields.ParseYAML(strings.TrimPrefix(detected.Decode(data), charset.BOM))
	if err != nil {
		return err
	}
	err = mapping(map[string]reader{scenesKey: func(n *yaml.Node) error { return eachPair(n, f.readScene) }})(root)
	if err == nil && len(f.Scenes) == 0 {
		return errors.New("the file has no scenes")
	}
	return err
}

func (f *File) readScene(name string, n *yaml.Node) error {
	s := &Local{path: f.Path, line: n.Line}
	if err := s.read(n); err != nil {
		return err
	}
	if cmp.Or(s.Name, name) != name {
		return fmt.Errorf("the scene %.40q has the name %.40q inside it", name, s.Name)
	}
	if s.isEmpty() {
		return fmt.Errorf("the scene %.40q has no lists, entries or detectors", name)
	}
	s.Name = name
	f.Scenes = append(f.Scenes, s)
	return s.checkListUses()
}

// Names returns the names of the scenes, in the order of the file.
func (f *File) Names() (names []string) {
	for _, s := range f.Scenes {
		names = append(names, s.Name)
	}
	return names
}

// Scene returns a scene. The empty name means the only one, or else [DefaultName].
func (f *File) Scene(name string) (*Local, error) {
	if name == "" && len(f.Scenes) == 1 {
		return f.Scenes[0], nil
	}
	name = cmp.Or(name, DefaultName)
	if i := slices.Index(f.Names(), name); i >= 0 {
		return f.Scenes[i], nil
	}
	return nil, fmt.Errorf("%s has no scene %.40q: use %s", f.Path, name, strings.Join(f.Names(), ", "))
}

// Source returns the path or URL that the name of a list stands for.
func (s *Local) Source(list string) string {
	if address.IsWeb(list) || filepath.IsAbs(list) {
		return list
	}
	return filepath.Join(filepath.Dir(s.path), list)
}

// ReadList reads one of the scene's lists as it is. The phrases of an allow list come as plain entries.
// Any other list may bring allow phrases of its own.
func (s *Local) ReadList(ctx context.Context, list ListName) (entries []wordsieve.Entry, allow []string, err error) {
	file := s.Files[list]
	options := wordlist.Options{
		Encoding: file.Encoding, Format: file.Format, Columns: file.Columns, Levels: file.Levels, Warner: s.Warner,
	}
	if list.Allow {
		phrases, err := options.LoadPhrases(ctx, s.Source(list.Name))
		return wordsieve.Words(phrases...), nil, s.errorAt(file.Line, err)
	}
	entries, allow, err = options.LoadWithAllow(ctx, s.Source(list.Name))
	return entries, allow, s.errorAt(file.Line, err)
}

// ReadModel reads the scene's model. It returns nil if there is none.
func (s *Local) ReadModel() (*wordsieve.Model, error) {
	if s.Model == "" {
		return nil, nil
	}
	if address.IsWeb(s.Model) {
		return nil, s.Locate(errors.New("a model must be a file, and not a URL"))
	}
	model, err := learn.Load(s.Source(s.Model))
	return model, s.Locate(err)
}

// Gather reads all of the scene's entries and allow phrases.
func (s *Local) Gather(ctx context.Context) (*Contents, error) {
	c := &Contents{Allow: s.OwnAllow()}
	place := cmp.Or(s.path, "the built-in list") // flags give a scene no other entries
	c.Add(s.OwnEntries(), place)
	for _, use := range s.ListUses() {
		entries, allow, err := s.entriesOf(ctx, &use)
		if err != nil {
			return nil, err
		}
		use.Adjust(entries)
		c.Add(entries, place)
		c.Allow = slices.Concat(c.Allow, allow)
	}
	for _, name := range s.AllowLists {
		phrases, _, err := s.ReadList(ctx, ListName{Name: name, Allow: true})
		if err != nil {
			return nil, err
		}
		for i := range phrases {
			c.Allow = append(c.Allow, phrases[i].Word)
		}
	}
	return c, nil
}

func (s *Local) entriesOf(ctx context.Context, use *ListUse) ([]wordsieve.Entry, []string, error) {
	list := ListName{Name: use.List}
	if !use.IsBuiltin() {
		return s.ReadList(ctx, list)
	}
	entries, err := use.BuiltinEntries(s.Without)
	return entries, nil, s.errorAt(s.Files[list].Line, err)
}

// Locate returns err, if it is not nil, with the file and the line of the scene.
func (s *Local) Locate(err error) error { return s.errorAt(s.line, err) }

func (s *Local) errorAt(line int, err error) error {
	if err == nil || s.path == "" {
		return err
	}
	return listfile.InFile(s.path, &listfile.LineError{Line: line, Err: err})
}
