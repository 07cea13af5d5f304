package lists

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"strings"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/wordlist"
)

// maxProblems is the most rows that a report describes.
const maxProblems = 100

// Import adds the entries of a file to a list, as one change.
func (s *Service) Import(
	ctx context.Context, c *access.Caller, list string, file io.Reader, o model.ImportOptions,
) (model.ImportReport, error) {
	report, _, err := s.importFile(ctx, c, list, file, o)
	return report, err
}

// importFile is [Service.Import], and also returns the differences. A dry run needs no caller.
func (s *Service) importFile(
	ctx context.Context, c *access.Caller, list string, file io.Reader, o model.ImportOptions,
) (report model.ImportReport, differences []store.Difference, err error) {
	if _, err := s.find(list); err != nil {
		return report, nil, err
	}
	if !o.DryRun && !s.store.Up() { // before a long upload
		return report, nil, store.ErrUnavailable
	}
	if err := s.bulk.Take(ctx); err != nil {
		return report, nil, err
	}
	defer s.bulk.Give()
	o.Filename = cmp.Or(o.Filename, "file")
	read, err := readImport(file, o, &report)
	words, rows := read.words, read.rows
	switch {
	case err != nil:
		return report, nil, err
	case !o.DryRun && report.Invalid > 0 && (!o.SkipInvalid || len(words) == 0):
		return report, nil, refusal.Invalid.Errorf("%s; %d of %d rows are invalid, "+
			"which a dry run lists and skip_invalid leaves out",
			report.Problems[0], report.Invalid, report.Invalid+rows)
	case !o.DryRun && report.Invalid > 0 && o.Replace:
		return report, nil, refusal.Invalid.Errorf("%s; to replace a list every row must be valid, "+
			"or the words of the others would be removed", report.Problems[0])
	}

	if o.DryRun {
		differences, err = s.differencesHere(list, words, o.Replace, read.rule(o.Replace))
	} else {
		var change model.Change
		change, differences, err = s.saveImport(ctx, c, list, &read, o)
		report.Version = change.Version
	}
	report.Counts, report.Duplicates = store.CountsOf(differences), rows
	for _, d := range differences {
		report.Duplicates -= words[d.Word].Len()
	}
	return report, differences, err
}

// saveImport stores an upload as one version, and returns that and its differences.
func (s *Service) saveImport(
	ctx context.Context, c *access.Caller, list string, u *upload, o model.ImportOptions,
) (change model.Change, differences []store.Difference, err error) {
	change = model.ListChange(c.Name, list, "import", o.Filename)
	change, err = s.replica.Change(ctx, change, func(d *replica.Draft) (err error) {
		touched := u.words
		if o.Replace { // which also touches the words that the file lacks
			touched, err = s.allWords(d)
			if err != nil {
				return err
			}
			maps.Copy(touched, u.words)
		}
		err = s.rewrite(d, touched, u.rule(o.Replace))
		differences = d.WordChanges
		return err
	})
	return change, differences, err
}

// upload is what a file to be imported holds.
type upload struct {
	words store.Words
	rows  int // that are valid
	// bare is what a row of only a word becomes, with the import's category and risk. spelled has
	// the words whose own rows say the same.
	bare    store.Group
	spelled map[string]bool
}

func readImport(file io.Reader, o model.ImportOptions, report *model.ImportReport) (u upload, err error) {
	var risk wordsieve.Risk
	if err := risk.UnmarshalText([]byte(cmp.Or(o.Risk, "low"))); err != nil {
		return u, refusal.Invalid.Errorf("%v", err)
	}
	options := wordlist.Options{
		Encoding: o.Encoding, Format: o.Format, Columns: o.Columns, Levels: o.Levels, SkipInvalid: true,
	}
	list, err := options.Read(file, o.Filename)
	if err != nil {
		return u, refusal.Invalid.Errorf("%v", err)
	}
	if len(list.Entries)+len(list.Invalid) == 0 {
		return u, refusal.Invalid.Errorf("%s: the file has allow phrases, but no entries", o.Filename)
	}
	report.Warnings = warningsOf(list, o.Filename)
	report.Encoding, report.Format, report.Problems = list.Encoding, list.Format, []string{}
	for _, column := range list.Columns {
		report.Columns = append(report.Columns, model.Column(column))
	}
	invalid := func(err error) {
		report.Invalid++
		if report.Invalid <= maxProblems {
			report.Problems = append(report.Problems, err.Error())
		}
	}
	for _, err := range list.Invalid {
		invalid(err)
	}
	u.words, u.spelled = make(store.Words, len(list.Entries)), map[string]bool{}
	u.bare = store.GroupOf(model.Entry{Entry: wordsieve.Entry{Category: o.Category, Risk: risk}})
	for i, e := range list.Entries {
		spelled := e.Category != "" || e.Risk != wordsieve.Low
		e.Category, e.Risk = cmp.Or(e.Category, o.Category), max(e.Risk, risk)
		if err := addEntry(u.words, model.Entry{Entry: e}); err != nil {
			invalid(fmt.Errorf("%s: %w", list.Place(i), err))
			continue
		}
		u.rows++
		if spelled && u.words[e.Word] == u.bare {
			u.spelled[e.Word] = true
		}
	}
	return u, nil
}

// warningsOf returns the warnings from reading a file, and one for the allow phrases that it has.
func warningsOf(list *wordlist.List, filename string) (warnings []model.Warning) {
	for _, w := range list.Warnings {
		warnings = append(warnings, model.Warning(w))
	}
	if len(list.Allow) > 0 {
		phrases := fmt.Sprintf("%.200s", strings.Join(list.Allow, ", "))
		message := fmt.Sprintf("its allow phrases (%q) are not imported, since a stored list has only entries; "+
			`put them in an allow list, as written by "list convert --allow-phrases"`, phrases)
		warnings = append(warnings, model.Warning{Kind: "allow", Place: filename, Text: phrases, Message: message})
	}
	return warnings
}

// rule says what an import makes of each word. It never switches a word on or removes
// one that is off, since files cannot say so. A bare word takes nothing from a listed entry.
func (u *upload) rule(replace bool) wordRule {
	switches := switcher{}
	return func(word string, has store.Group) (store.Group, error) {
		imported := u.words[word]
		if has == "" {
			return imported, nil
		}
		on, off := switches.both(has)
		onlyNamed := imported == u.bare && !u.spelled[word] && !replace
		absentAndOff := imported == "" && has == off
		switch {
		case imported == on, onlyNamed, absentAndOff:
			return has, nil
		case has == off:
			_, imported = switches.both(imported)
		}
		return imported, nil
	}
}
