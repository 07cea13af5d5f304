// Package scenebuild says what a scene is, checks one, and turns it into the entries and options of a filter.
//
// The command's flags, package scene and the service all fill in a [Definition], and leave the rest to this
// package. They differ only in what the name of a list stands for: a file, or a list that the service stores.
//
// To give scenes another field, add it to [Definition], read it in [Parsed.readers] and use it in
// [Definition.Options] or [Definition.OwnEntries]. Add it to client.Scene too, which a test of package api asks for.
// Storing, exporting and the console's form follow from the field's JSON.
package scenebuild

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/lexicon"
)

// BuiltinList is the name by which a scene uses the built-in list.
const BuiltinList = "builtin"

// Definition is a scene without its name. The service stores its JSON and makes ETags of it, so the names and the
// order of the fields must stay, and a new field must be left out when it is empty.
type Definition struct {
	Lists []string `json:"lists,omitempty"`
	// Categories and Languages choose a part of the built-in list.
	Categories []string         `json:"categories,omitempty"`
	Languages  []string         `json:"languages,omitempty"`
	AllowLists []string         `json:"allow_lists,omitempty"`
	Detectors  []string         `json:"detectors,omitempty"`
	Match      wordsieve.Level  `json:"match,omitempty"`
	Confidence float64          `json:"confidence,omitempty"` // zero for the default
	Overlap    bool             `json:"overlap,omitempty"`
	HTML       bool             `json:"html,omitempty"`
	Policy     wordsieve.Policy `json:"policy,omitzero"`
	Mask       Mask             `json:"mask,omitzero"`
	// Entries and Allow are written in the scene itself, and are in no list.
	Entries []wordsieve.Entry `json:"entries,omitempty"`
	Allow   []string          `json:"allow,omitempty"`
	// ListOptions has the lists that are not used just as they are. A list is used once for each that names it.
	ListOptions []ListUse `json:"list_options,omitempty"`
	// Without has the words of the built-in entries that are switched off, in every use of that list.
	Without []string `json:"without,omitempty"`
	// NoContext keeps the Chinese hits that only cut through other words.
	NoContext bool `json:"no_context,omitempty"`

	// Only the service uses the rest. Reasons are those that the console offers for a rejection.
	Flood            Flood    `json:"flood,omitzero"`
	Watch            Watch    `json:"watch,omitzero"`
	HideAfterReports int      `json:"hide_after_reports,omitempty"`
	Reasons          []string `json:"reasons,omitempty"`
	Learning         Learning `json:"learning,omitzero"`
}

// Options checks and returns the scene's level, policy, mask and so on. Allow phrases are not among them.
func (d *Definition) Options() ([]wordsieve.Option, error) {
	masker, err := d.Mask.Masker("mask.")
	if err != nil {
		return nil, err
	}
	policy := d.Policy
	if d.Learning.Mode == Shadow {
		policy.OnSuspect = wordsieve.FallbackPass
	}
	options := []wordsieve.Option{
		wordsieve.WithMatch(d.Match),
		wordsieve.WithConfidence(cmp.Or(d.Confidence, wordsieve.DefaultConfidence)),
		wordsieve.WithPolicy(policy),
		wordsieve.WithMask(masker),
	}
	if d.Overlap {
		options = append(options, wordsieve.WithOverlap())
	}
	if d.HTML {
		options = append(options, wordsieve.WithHTML())
	}
	if d.NoContext {
		options = append(options, wordsieve.WithoutContext())
	}
	return options, wordsieve.ValidateOptions(options...)
}

// OwnEntries returns the entries that come from no list: those written in the scene, and its detectors.
func (d *Definition) OwnEntries() []wordsieve.Entry {
	return slices.Concat(d.Entries, wordsieve.Detectors(d.Detectors...))
}

// OwnAllow returns the allow phrases that come from no allow list: those written in the scene, and those that
// come with the built-in list.
func (d *Definition) OwnAllow() []string {
	if slices.Contains(d.Lists, BuiltinList) {
		return slices.Concat(d.Allow, lexicon.Allow())
	}
	return slices.Clone(d.Allow)
}

// UsesList reports whether the scene has a list, for its entries or as an allow list.
func (d *Definition) UsesList(name string) bool {
	return slices.Contains(d.Lists, name) || slices.Contains(d.AllowLists, name)
}

// Validate checks all that can be known without reading a list.
func (d *Definition) Validate() error {
	if _, err := d.Options(); err != nil {
		return err
	}
	if d.isEmpty() {
		return fmt.Errorf("a scene needs lists or detectors, or entries; the built-in list is named %s", BuiltinList)
	}
	if err := cmp.Or(d.checkListUses(), d.checkModeration()); err != nil {
		return err
	}
	for _, e := range slices.Concat(d.OwnEntries(), wordsieve.Words(d.Allow...)) {
		e.Match = cmp.Or(e.Match, d.Match, wordsieve.Standard) // what makes a word depends on the level
		if err := e.Validate(); err != nil {
			return err
		}
	}
	return nil
}

func (d *Definition) isEmpty() bool { return len(d.Lists)+len(d.Entries)+len(d.Detectors) == 0 }
