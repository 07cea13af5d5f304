package command

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/address"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/wordlist"
)

// sceneImport is one run of [Remote.ImportScenes].
type sceneImport struct {
	Remote
	lists  map[string]listUpload // by the name that the service will know them by
	scenes []client.Scene
}

// listUpload is a list file that has been read.
type listUpload struct {
	source  string
	entries []wordsieve.Entry
}

// ImportScenes sends the named scenes of a file to the service, or all if none is named. Each list file goes into
// the stored list that has its name without the extension, and with replace takes the place of that list's words.
//
// Everything is read before anything is sent, so that a fault in a file changes nothing.
func (r Remote) ImportScenes(path string, names []string, replace bool) error {
	file, err := scenebuild.LoadFile(path)
	if err != nil {
		return err
	}
	if len(names) == 0 {
		names = file.Names()
	}
	run := sceneImport{Remote: r, lists: map[string]listUpload{}}
	for _, name := range names {
		scene, err := file.Scene(name)
		if err != nil {
			return err
		}
		if err := run.read(scene); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(run.lists)) {
		if err := run.sendList(name, replace); err != nil {
			return fmt.Errorf("the list %.80q: %w", name, err)
		}
	}
	for _, scene := range run.scenes {
		if err := run.sendScene(scene); err != nil {
			return fmt.Errorf("the scene %.80q: %w", scene.Name, err)
		}
	}
	return nil
}

// read checks a scene, and notes it and its lists for sending.
func (run *sceneImport) read(local *scenebuild.Local) error {
	if err := local.Validate(); err != nil {
		return local.Locate(err)
	}
	if local.Model != "" {
		run.warn(local.Locate(errors.New("its model is not sent, since a service learns its own")))
	}
	storedNames := map[string]string{scenebuild.BuiltinList: scenebuild.BuiltinList}
	for list := range local.Files {
		if list.Name == scenebuild.BuiltinList {
			continue
		}
		name, err := run.readList(local, list)
		if err != nil {
			return err
		}
		storedNames[list.Name] = name
	}
	scene := client.Scene{Name: local.Name}
	if err := copyByJSON(withListsRenamed(local.Definition, storedNames), &scene); err != nil {
		return err
	}
	if local.Webhook != nil {
		scene.Webhook = client.Webhook(*local.Webhook)
	}
	run.scenes = append(run.scenes, scene)
	return nil
}

// readList notes a list for sending, and returns the name that it will be stored under.
func (run *sceneImport) readList(local *scenebuild.Local, list scenebuild.ListName) (string, error) {
	source := local.Source(list.Name)
	name := storedListName(source)
	if name == scenebuild.BuiltinList {
		return "", local.Locate(fmt.Errorf("a stored list cannot be named %s; rename its file", name))
	}
	if other, taken := run.lists[name]; taken {
		if other.source != source {
			return "", local.Locate(fmt.Errorf("two files would become the list %.80q; rename one", name))
		}
		return name, nil
	}
	local.Warner = wordlist.WarnFunc(run.warnOfList)
	entries, allow, err := local.ReadList(run.Context, list)
	if len(allow) > 0 {
		run.warn(local.Locate(fmt.Errorf("the list %.80q: %w", name, errAllowNotImported)))
	}
	run.lists[name] = listUpload{source: source, entries: entries}
	return name, err
}

// storedListName returns the last part of a path or URL, without its extension.
func storedListName(source string) string {
	if u, err := url.Parse(source); err == nil && address.IsWeb(source) {
		source = u.Path
	}
	base := filepath.Base(source)
	return strings.TrimSuffix(base, filepath.Ext(base))
}

func (run *sceneImport) sendList(name string, replace bool) error {
	var data bytes.Buffer
	if err := wordlist.Write(&data, run.lists[name].entries, "json"); err != nil {
		return err
	}
	if err := run.ensureList(name); err != nil {
		return err
	}
	options := client.ImportOptions{Filename: name + listExtension, Replace: replace}
	report, err := run.Client.Import(run.Context, name, &data, options)
	if err != nil {
		return err
	}
	return write(run.Out, fmt.Appendf(nil, "list %s: %d added, %d changed, %d removed\n",
		terminal.Escape(name), report.Added, report.Changed, report.Removed))
}

// sendScene creates or replaces a scene. One that has no webhook in its file keeps the one that it has in the service.
func (run *sceneImport) sendScene(scene client.Scene) error {
	current, etag, err := run.Client.SceneWithETag(run.Context, scene.Name)
	refusal, refused := errors.AsType[*client.Error](err)
	isNew := refused && refusal.Status == http.StatusNotFound
	if err != nil && !isNew {
		return err
	}
	scene.Webhook = cmp.Or(scene.Webhook, current.Webhook)
	saved, err := run.Client.IfMatch(etag).PutScene(run.Context, scene)
	if err != nil {
		return err
	}
	if saved.Warning != "" {
		run.warn(fmt.Errorf("the scene %.80q: %s", scene.Name, saved.Warning))
	}
	return write(run.Out, fmt.Appendf(nil, "scene %s: version %d\n", terminal.Escape(scene.Name), saved.Version))
}
