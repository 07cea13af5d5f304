package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve/tools/internal/gocmd"
)

// file is one member of an archive.
type file struct {
	name   string // its path in the archive
	source string // its path on disk
	mode   fs.FileMode
}

const (
	documentMode = 0o644
	programMode  = 0o755
)

// moduleTemplate makes "go list" print the name and the folder of each package's module, unless that is ours.
const moduleTemplate = "{{if .Standard}}go {{.Root}}" +
	"{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}"

// shippedPatterns name what goes beside the program, so that the README's commands and links work.
var shippedPatterns = []string{
	"*.md", "LICENSE", "licenses/*", "docs/*.*", "docs/zh/*", "deploy/*.yml", "deploy/*.service", "examples/*.*",
}

var licenceName = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying|notice|patents)([.-].*)?$`)

// contents lists the project's own files, and the licences of what the program links on the platform
// that env selects.
func contents(env []string) (files []file, err error) {
	for _, pattern := range shippedPatterns {
		names, err := fs.Glob(os.DirFS(gocmd.Root), pattern)
		if err != nil || len(names) == 0 {
			return nil, fmt.Errorf("no file is named %s", pattern)
		}
		for _, name := range names {
			files = append(files, file{name: name, source: filepath.Join(gocmd.Root, name), mode: documentMode})
		}
	}
	listing, err := gocmd.Output(gocmd.Root, env, "go", "list", "-deps", "-f", moduleTemplate, "./cmd/wordsieve")
	if err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listing))) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		found, err := licences(module, dir)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// licences lists the licence files of the module in dir. A module without one cannot be shipped.
func licences(module, dir string) (files []file, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		if !e.IsDir() && licenceName.MatchString(e.Name()) && !strings.HasSuffix(e.Name(), ".go") {
			name := path.Join("licenses/modules", module, e.Name())
			files = append(files, file{name: name, source: filepath.Join(dir, e.Name()), mode: documentMode})
		}
	}
	if files == nil {
		return nil, fmt.Errorf("%s has no licence in %s", module, dir)
	}
	return files, nil
}
