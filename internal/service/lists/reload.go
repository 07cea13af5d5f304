package lists

import (
	"context"
	"log/slog"
	"maps"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/job"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// Run reloads until ctx is done: when the replica suspects a change in SQL, and each period unless that is zero.
func (s *Service) Run(ctx context.Context, log *slog.Logger, period time.Duration) {
	reload := func(ctx context.Context) error {
		_, err := s.Reload(ctx)
		return err
	}
	job.Run(ctx, log, job.Job{Name: "reload", Every: period, Wake: s.replica.MayHaveDrifted(), Do: reload})
}

// Reload picks up what was changed directly in SQL. It becomes a version like any
// other, so it reaches every node, and changed words can be rolled back.
func (s *Service) Reload(ctx context.Context) (model.ReloadReport, error) {
	report := model.ReloadReport{Changes: []model.Change{}, Problems: []string{}}
	drift, err := s.replica.RecordDrift(ctx)
	report.Changes = append(report.Changes, drift...)
	faults := append([]error(nil), s.replica.View().Faults...)
	for _, list := range allLists(s.replica.View()) {
		if err == nil {
			err = s.reloadList(ctx, list.Name, &report, &faults)
		}
	}
	if err != nil {
		s.replica.CountFailedReload()
		return report, err
	}
	s.replica.Complain(faults)
	for _, fault := range faults[:min(len(faults), maxProblems)] {
		report.Problems = append(report.Problems, fault.Error())
	}
	report.Version = s.replica.Version()
	return report, nil
}

// reloadList makes a version of the words whose rows differ from memory, and adds it and any faults to the rest.
func (s *Service) reloadList(ctx context.Context, name string, report *model.ReloadReport, faults *[]error) error {
	// The long read holds no lock, so an edit can make a word look changed. Those words are read again.
	var rows *store.Rows
	err := s.store.Do(ctx, func(t *store.Tx) (err error) {
		rows, err = t.List(name)
		return err
	})
	if err != nil {
		return err
	}
	suspects := store.Words{}
	_ = s.replica.ReadList(name, func(known store.Words) { // a list that was just deleted has none
		for _, pair := range [][2]store.Words{{known, rows.Words}, {rows.Words, known}} {
			for word, group := range pair[0] {
				if pair[1][word] != group && rows.Faults[word] == nil {
					suspects[word] = ""
				}
			}
		}
	})
	for fault := range maps.Values(rows.Faults) {
		*faults = append(*faults, fault)
	}
	if len(suspects) == 0 {
		return nil
	}
	reload := model.ListChange(access.ByService, name, "sql", "")
	change, err := s.replica.Change(ctx, reload, func(d *replica.Draft) error {
		if _, ok := d.Stored.Lists[name]; !ok {
			return replica.ErrUnchanged
		}
		return s.rewrite(d, suspects, func(_ string, has store.Group) (store.Group, error) { return has, nil })
	})
	if err == nil && change.Operation != model.OperationNone {
		report.Changes = append(report.Changes, change)
	}
	return err
}
