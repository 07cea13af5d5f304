package scenebuild

import (
	"cmp"
	"fmt"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/wordsieve/wordsieve/learn"
)

// Learning says how a scene of the service learns from its moderators. The zero value means that it does not.
type Learning struct {
	// Mode is Shadow or On.
	Mode        string  `json:"mode"`
	FalseAlarms float64 `json:"false_alarms,omitempty"`
	// EverySeconds is the time between two rounds of training.
	EverySeconds int `json:"every_seconds,omitempty"`
	// PublishedSeconds is how long a comment must have stayed published without a report to count as clean.
	PublishedSeconds int `json:"published_seconds,omitempty"`
}

// The modes of learning.
const (
	Shadow = "shadow" // the model scores every text, and changes no action
	On     = "on"
)

const (
	defaultEverySeconds = 3600
	maxLearningSeconds  = 365 * daySeconds
)

// Learns reports whether the scene has a mode of learning.
func (d *Definition) Learns() bool { return d.Learning.Mode != "" }

// Every returns the time between two rounds of training.
func (l Learning) Every() time.Duration { return secondsOr(l.EverySeconds, defaultEverySeconds) }

// Published returns how long a comment must have stayed published to count as clean.
func (l Learning) Published() time.Duration { return secondsOr(l.PublishedSeconds, daySeconds) }

func (l Learning) check() error {
	if l != (Learning{}) && l.Mode != Shadow && l.Mode != On {
		return fmt.Errorf("unknown mode of learning %.40q: use shadow or on", l.Mode)
	}
	return cmp.Or(
		learn.CheckFalseAlarms(l.FalseAlarms),
		checkRange("learning.every_seconds", l.EverySeconds, 0, maxLearningSeconds),
		checkRange("learning.published_seconds", l.PublishedSeconds, 0, maxLearningSeconds),
	)
}

// readLearning reads the fields, or only the mode. Learning starts in shadow unless it says otherwise.
func (p *Parsed) readLearning(n *yaml.Node) error {
	l := &p.Learning
	if n.Kind == yaml.ScalarNode {
		return text(&l.Mode)(n)
	}
	l.Mode = Shadow
	return mapping(map[string]reader{
		"mode":              text(&l.Mode),
		"false_alarms":      number(&l.FalseAlarms),
		"every_seconds":     integer(&l.EverySeconds),
		"published_seconds": integer(&l.PublishedSeconds),
	})(n)
}
