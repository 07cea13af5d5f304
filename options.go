package wordsieve

import "github.com/wordsieve/wordsieve/internal/engine/suspicion"

// Option changes how [New] builds a filter.
type Option func(*settings)

// settings is what the options have chosen.
type settings struct {
	level      Level
	overlap    bool
	html       bool
	noContext  bool
	allow      []string
	masker     Masker
	policy     Policy
	confidence float64
	model      *suspicion.Model // nil if there is none
}

// WithMatch sets how hard the filter looks. The default is [Standard].
func WithMatch(level Level) Option { return func(s *settings) { s.level = level } }

// WithOverlap reports every hit, by start and then longest first. Without it,
// hits are leftmost-longest and do not overlap.
func WithOverlap() Option { return func(s *settings) { s.overlap = true } }

// WithoutContext keeps the hits that only come about where other words or clauses meet, such as 大麻 in 大麻烦.
// It is [Entry.NoContext] for every entry, and suits a filter for which any miss is worse than a false alarm.
func WithoutContext() Option { return func(s *settings) { s.noContext = true } }

// WithAllow adds phrases that excuse the hits lying wholly inside them. They are
// matched at the filter's level, but at [Deep] as at [Standard].
func WithAllow(phrases ...string) Option {
	return func(s *settings) { s.allow = append(s.allow, phrases...) }
}

// WithMask sets what is written over hits. The default is MaskChar('*').
func WithMask(m Masker) Option { return func(s *settings) { s.masker = m } }
