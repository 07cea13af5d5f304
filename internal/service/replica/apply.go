package replica

import (
	"errors"
	"fmt"

	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/internal/service/store"
)

// apply makes an update the current view. The caller holds following.
func (r *Replica) apply(u *store.Update) {
	old := r.View()
	v := &View{
		Head: u.Head, Config: u.Config, Settings: old.Settings, Borrowed: u.Borrowed,
		Scenes: map[string]*Scene{}, UnsureScenes: map[string]bool{}, replaced: make(chan struct{}),
	}
	r.applyWords(u)
	for name, list := range v.Config.Lists {
		list.Words = len(r.lists[name])
		v.Config.Lists[name] = list
	}
	if settings, err := model.ParseSettings(u.Config.Settings); err != nil {
		v.Faults = append(v.Faults, fmt.Errorf("sieve_state, settings: %w", err))
		v.SettingsUnsure = true
	} else {
		v.Settings = settings
	}
	r.applyScenes(u, old, v)
	v.Callers = r.nodeKeys.Callers(&u.Config, old.Callers)
	r.view.Store(v)
	close(old.replaced)
	r.announceView(u, old, v)
}

// applyScenes gives v the scenes of an update, whose words the lists already have.
func (r *Replica) applyScenes(u *store.Update, old, v *View) {
	// This comes first, since one update can delete a scene and give its name to another, which must count from zero.
	for name, sc := range old.Scenes {
		if !u.Config.HasScene(sc.Key) {
			r.metrics.forgetScene(name)
		}
	}
	for name := range u.Config.Scenes {
		sc, err := old.Scenes[name].redefine(name, &u.Config, r.metrics)
		v.UnsureScenes[name] = err != nil
		if sc != nil {
			err = errors.Join(err, MissingList(&sc.Scene, u.Config), sc.update(r.lists, u))
			err = errors.Join(err, sc.useModel(old.Scenes[name], u))
		}
		if err != nil {
			v.Faults = append(v.Faults, fmt.Errorf("sieve_scenes, %.40q: %w", name, err))
		}
		if sc != nil && sc.Filter != nil {
			v.Scenes[name] = sc
		} else {
			r.metrics.forgetScene(name)
		}
	}
}

// announceView wakes the jobs that a new view has work for, and logs what is new in it.
func (r *Replica) announceView(u *store.Update, old, v *View) {
	drifted := v.Head == old.Head && old.differs(v.Config)
	if drifted {
		r.drifted.Store(true)
	}
	if drifted || old.Borrowed && !v.Borrowed {
		r.unchecked.Send()
	}
	if v.Head != old.Head {
		r.moved.Send()
	}
	if u.Whole {
		r.log.Info("loaded the lists", "version", v.Head.Version, "lists", len(r.lists), "scenes", len(v.Scenes),
			"from_snapshot", u.Borrowed)
	}
	if u.Whole || len(v.Faults) > len(old.Faults) {
		r.Complain(append(u.Faults, v.Faults...))
	}
}

// Complain counts and logs rows that cannot be used.
func (r *Replica) Complain(faults []error) {
	if len(faults) > 0 {
		r.metrics.failedReloads.Inc()
		r.log.Error("some rows cannot be used", "rows", len(faults), "first", faults[0])
	}
}

// CountFailedReload counts a look for rows changed in SQL that did not finish.
func (r *Replica) CountFailedReload() { r.metrics.failedReloads.Inc() }
