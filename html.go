package wordsieve

// WithHTML makes a filter take texts for HTML, and look at what a reader would see: entities are
// decoded, inline tags and comments do not part a word, and attributes, scripts and styles are passed over.
//
// A hit's span and Text are those of the HTML, so they can hold tags. Masking changes only text, and
// escapes what it writes. It does not sanitise: do that first, so that nothing hidden can part a word.
func WithHTML() Option { return func(s *settings) { s.html = true } }

// moveHitsToSource moves hits from the text of a page to its source.
func (s *search) moveHitsToSource(hits []Hit, source string) {
	for i := 0; i < len(hits) && !s.scanner.Deadline.PassedAt(i); i++ {
		h := &hits[i]
		h.Start, h.End = s.page.Span(h.Start, h.End)
		h.Text = source[h.Start:h.End]
	}
}

// TakesHTML reports whether f was built [WithHTML].
func (f *Filter) TakesHTML() bool { return f.html }
