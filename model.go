package wordsieve

import (
	"math"

	"github.com/wordsieve/wordsieve/internal/engine/match"
	"github.com/wordsieve/wordsieve/internal/engine/suspicion"
)

// Model is what was learned from a site's harmful and clean texts. Package learn trains and loads one.
// It never changes, holds no text, and takes 1 MiB.
type Model struct{ trained *suspicion.Model }

// Threshold returns the suspicion above which a text is suspect.
func (m *Model) Threshold() float64 { return m.trained.Suspicion(m.trained.Threshold) }

// MarshalBinary returns the model's file, which has a version and a checksum, and is at most 2 MB.
func (m *Model) MarshalBinary() ([]byte, error) { return m.trained.Encode(), nil }

// UnmarshalBinary reads a model's file into a zero Model. It refuses one that is damaged.
func (m *Model) UnmarshalBinary(data []byte) error {
	trained, err := suspicion.Decode(data)
	if err == nil {
		m.trained = trained
	}
	return err
}

// WithModel makes [Filter.Check] score every text with a model too. A suspect text goes to review, unless the
// policy's OnSuspect says otherwise. The other methods of a filter go by its entries alone. Nil means no model.
func WithModel(m *Model) Option {
	return func(s *settings) {
		s.model = nil
		if m != nil {
			s.model = m.trained
		}
	}
}

// WithModel returns f with another model, or with none. It shares f's memory, and costs nothing to make.
func (f *Filter) WithModel(m *Model) *Filter {
	other := *f
	WithModel(m)(&other.settings)
	return &other
}

// Piece is a part of a text that raised its suspicion. Its offsets count bytes.
type Piece struct {
	Text  string `json:"text"`
	Start int    `json:"start"`
	End   int    `json:"end"`
	// Weight is for comparing the pieces of one text.
	Weight float64 `json:"weight"`
}

// suspect gives v its suspicion, and reports whether that has made its action graver.
// The model must have been started on the text.
func (s *search) suspect(v *Verdict, matches []match.Match) (raised bool) {
	model, reader := s.filter.model, s.reader
	done := 0
	for i := range matches { // the leftmost-longest ones, whether or not the filter reports overlaps
		if m := &matches[i]; m.Start >= done {
			reader.AddHit(m.Word, m.Class.Category)
			done = m.End
		}
	}
	score := model.Score(reader, s.text, s.scanner.Deadline)
	v.Suspicion, v.Suspect = model.Suspicion(score), score > model.Threshold
	action := s.filter.policy.OnSuspect.action()
	if !v.Suspect || action <= v.Action {
		return false
	}
	v.Action = action
	return true
}

// modelReader makes the reader when it is first needed, since most filters have no model.
func (s *search) modelReader() *suspicion.Reader {
	if s.reader == nil {
		s.reader = new(suspicion.Reader)
	}
	return s.reader
}

// Pieces returns up to eight parts of a text that raise its suspicion most, or nil if f has no model.
// They tell how to get past the model, so show them to moderators, and never to the author.
func (f *Filter) Pieces(text string) (pieces []Piece) {
	if f.model == nil {
		return nil
	}
	const weightPrecision = 100
	s := f.newSearch(text, nil)
	defer s.release()
	for _, p := range f.model.Pieces(s.modelReader(), s.text) {
		if s.page != nil {
			p.Start, p.End = s.page.Span(p.Start, p.End)
		}
		weight := math.Ceil(p.Weight*weightPrecision) / weightPrecision
		pieces = append(pieces, Piece{Text: text[p.Start:p.End], Start: p.Start, End: p.End, Weight: weight})
	}
	return pieces
}
