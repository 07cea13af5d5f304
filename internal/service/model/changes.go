package model

import "time"

// Change is one version: a change to a list, a scene, a key or the settings. All
// changes share one sequence of versions. A request that changed nothing is
// answered with the current version and the operation "none".
type Change struct {
	Version   uint64
	At        time.Time
	By        string
	Subject   string
	Name      string
	Operation string
	Note      string
	Counts
}

// Counts are the words that a change to a list touched.
type Counts struct {
	Added   int
	Changed int
	Removed int
}

// Difference is what a change did to one word.
type Difference struct {
	Word   string
	Before []Entry
	After  []Entry
}

// HistoryQuery chooses changes.
type HistoryQuery struct {
	List string
	Paging
	By      string
	Subject string
	Name    string
}

// Rollback asks for a list to be made what it was at a version.
type Rollback struct {
	Version uint64
	Note    string
}

// ReloadReport says what a reload found.
type ReloadReport struct {
	Version  uint64
	Changes  []Change
	Problems []string
}

// Saved is a scene or the settings as they were stored, with the first version that has them.
type Saved[T any] struct {
	Value   T
	Version uint64
	ETag    string
	// Warning says what looks like a mistake in the value, if anything does.
	Warning string
}

const (
	// SubjectList is the [Change.Subject] of a change to a list.
	SubjectList = "list"
	// OperationNone is the [Change.Operation] of what made no version.
	OperationNone = "none"
)

// ListChange starts the record of a change to a list.
func ListChange(by, list, operation, note string) Change {
	return Change{By: by, Subject: SubjectList, Name: list, Operation: operation, Note: note}
}

// SceneChange starts the record of a change to a scene.
func SceneChange(by, name, operation string) Change {
	return Change{By: by, Subject: "scene", Name: name, Operation: operation}
}

// KeyChange starts the record of a change to a key.
func KeyChange(by, name, operation string) Change {
	return Change{By: by, Subject: "key", Name: name, Operation: operation}
}

// SettingsChange starts the record of an edit to the settings.
func SettingsChange(by string) Change {
	return Change{By: by, Subject: "settings", Operation: "edit"}
}
