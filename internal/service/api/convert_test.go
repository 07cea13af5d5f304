package api

import (
	"reflect"
	"strconv"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/model"
)

// fill gives every field of v, at any depth, a value that no other field has.
func fill(v reflect.Value, next *int) {
	*next++
	switch {
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Unix(int64(*next), 0)))
	case v.CanInt():
		v.SetInt(int64(*next))
	case v.CanUint():
		v.SetUint(uint64(*next))
	case v.CanFloat():
		v.SetFloat(float64(*next))
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.String:
		v.SetString(strconv.Itoa(*next))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next)
	case v.Kind() == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	}
}

// survives checks that a value comes back whole from its twin, both when it is empty and when it is full.
func survives[T, Twin any](t *testing.T) {
	t.Helper()
	var empty, full T
	fill(reflect.ValueOf(&full).Elem(), new(int))
	for _, want := range []T{empty, full} {
		if got := convert[T](convert[Twin](want)); !reflect.DeepEqual(got, want) {
			t.Errorf("%T:\n got %+v\nwant %+v", want, got, want)
		}
	}
}

func twins[Wire, Own any](t *testing.T) {
	t.Helper()
	survives[Wire, Own](t)
	survives[Own, Wire](t)
}

func TestTwinsHaveTheSameFields(t *testing.T) {
	twins[client.Scene, model.Scene](t)
	twins[client.Settings, model.Settings](t)
	twins[client.Change, model.Change](t)
	twins[client.Difference, model.Difference](t)
	twins[client.FieldChange, model.FieldChange](t)
	twins[client.HistoryQuery, model.HistoryQuery](t)
	twins[client.Rollback, model.Rollback](t)
	twins[client.ReloadReport, model.ReloadReport](t)
	twins[client.List, model.List](t)
	twins[client.NewList, model.NewList](t)
	twins[client.Edit, model.Edit](t)
	twins[client.EntryQuery, model.EntryQuery](t)
	twins[client.ImportOptions, model.ImportOptions](t)
	twins[client.ImportReport, model.ImportReport](t)
	twins[client.ExportOptions, model.ExportOptions](t)
	twins[client.NewKey, model.NewKey](t)
	twins[client.Key, model.Key](t)
	twins[client.Node, model.Node](t)
	twins[client.CheckOptions, model.CheckOptions](t)
	twins[client.Submission, model.Submission](t)
	twins[client.FullComment, model.FullComment](t)
	twins[client.QueueQuery, model.QueueQuery](t)
	twins[client.Decision, model.Decision](t)
	twins[client.BulkDecision, model.BulkDecision](t)
	twins[client.Outcome, model.Outcome](t)
	twins[client.PastDecision, model.PastDecision](t)
	twins[client.DecisionQuery, model.DecisionQuery](t)
	twins[client.CommentQuery, model.CommentQuery](t)
	twins[client.GroupOutcome, model.GroupOutcome](t)
	twins[client.Claims, model.Claims](t)
	twins[client.QueueCounts, model.QueueCounts](t)
	twins[client.NewStanding, model.NewStanding](t)
	twins[client.Erasure, model.Erasure](t)
	twins[client.Proposal, model.Proposal](t)
	twins[client.ProposalQuery, model.ProposalQuery](t)
	twins[client.LearningStatus, model.LearningStatus](t)
	twins[client.Example, model.Example](t)
	twins[client.HitQuery, model.HitQuery](t)
	twins[client.HitCount, model.HitCount](t)
	twins[client.VerdictCount, model.VerdictCount](t)
	twins[client.WebhookStatus, model.WebhookStatus](t)
	twins[client.Event, model.Event](t)
	twins[client.Page[client.Entry], model.Page[model.Entry]](t)
	twins[client.Saved[client.Scene], model.Saved[model.Scene]](t)
}

// JSON writes the one as [] and the other as null.
func TestAnEmptySliceDoesNotBecomeNil(t *testing.T) {
	if got := convert[[]client.Entry]([]model.Entry{}); got == nil {
		t.Error("got nil")
	}
}
