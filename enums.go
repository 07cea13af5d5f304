package wordsieve

// Risk is how grave an entry is.
type Risk uint8

// The risks, in rising order.
const (
	Low Risk = iota
	Medium
	High
)

// Level is how hard a filter looks. The zero Level means the default.
type Level uint8

const (
	// Exact is plain substring search.
	Exact Level = iota + 1
	// Standard sees through case, width, styled forms, accents, look-alike
	// letters, traditional characters, invisible characters, noise between
	// characters, stretched letters and leetspeak. In scripts that use spaces it
	// matches whole words, and in Chinese it drops hits that cut through other words.
	Standard
	// Deep also finds pinyin, initials, homophones, split and look-alike characters,
	// emoji, swapped order, and English inflections, compounds and misspellings.
	// Such a hit has a Confidence, and by default leads to [Review] at most.
	Deep
)

// Action is what should happen to a text.
type Action uint8

// The actions, in rising order of severity.
const (
	Pass   Action = iota // publish it as it is
	Mask                 // publish the masked text
	Review               // hold it for a moderator
	Reject               // refuse it
)

// Kind is what an entry's Word is.
type Kind uint8

const (
	// Literal is a word or phrase.
	Literal Kind = iota
	// Regexp is a regular expression in the syntax of package regexp. It runs on
	// the text as written, with nothing folded.
	Regexp
	// Detector is the name of a built-in pattern; see [Detectors].
	Detector
)

// Boundary says where in a word of a spaced script a hit may lie. The zero
// Boundary is [Anywhere] at the level [Exact], and otherwise [WholeWord].
type Boundary uint8

// The boundaries.
const (
	WholeWord Boundary = iota + 1
	Prefix             // at the start of a word
	Suffix             // at its end
	Anywhere
)

// Fallback is the action for a text whose check did not finish, or that a [Model] suspects.
type Fallback uint8

// The fallbacks.
const (
	FallbackReview Fallback = iota
	FallbackPass
	FallbackReject
)

func (f Fallback) action() Action {
	return [...]Action{FallbackReview: Review, FallbackPass: Pass, FallbackReject: Reject}[f]
}
