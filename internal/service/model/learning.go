package model

import (
	"time"

	"github.com/wordsieve/wordsieve/learn"
)

// LearningStatus is what a scene has learned, and how that has fared.
type LearningStatus struct {
	Training  bool
	LastRound *TrainingRound
	Models    []LearnedModel
	Imported  int
	Days      []SuspectDay
}

// TrainingRound is one attempt at a new model. Its JSON is stored.
type TrainingRound struct {
	At          time.Time `json:"at"`
	Outcome     string    `json:"outcome"`
	Detail      string    `json:"detail,omitempty"`
	Harmful     int       `json:"harmful"`
	Clean       int       `json:"clean"`
	Tested      int       `json:"tested"`
	OldMistakes int       `json:"old_mistakes"`
	NewMistakes int       `json:"new_mistakes"`
}

// The outcomes of a round.
const (
	RoundReplaced  = "replaced"  // the new model is in use
	RoundWorse     = "worse"     // the old one stays
	RoundUnchanged = "unchanged" // the examples are those of the round before
	RoundTooFew    = "too_few"
	RoundFailed    = "failed"
)

// LearnedModel describes a model of a scene. Its JSON is stored.
type LearnedModel struct {
	ID    string `json:"-"`
	InUse bool   `json:"-"`
	// TrainedAt is when its examples were read.
	TrainedAt time.Time `json:"trained_at"`
	learn.Report
}

// SuspectDay counts the comments of a day that a model held, or in shadow would have.
type SuspectDay struct {
	Day       time.Time
	Agreed    int
	Disagreed int
	Undecided int
}

// Example is an imported text with its label.
type Example struct {
	Text    string
	Harmful bool
	Author  string
}
