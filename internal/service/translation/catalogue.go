package translation

import (
	"cmp"
	"embed"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"sync"
)

//go:embed catalogue/*.txt
var files embed.FS

// entry is the translation of one format.
type entry struct {
	english, chinese string
	literals         []string              // the text around the verbs of english
	pattern          func() *regexp.Regexp // has a group for each verb
}

// verbPattern matches a verb of package fmt.
var verbPattern = regexp.MustCompile(`%[-+#]?\d*(?:\.\d+)?(?:\[\d+\])?[a-z]`)

// quoted matches what %q writes for a string.
const quoted = `"(?:[^"\\]|\\.)*"`

// wrapping matches what follows a whole message or a place at the start of a format.
var wrapping = regexp.MustCompile(`^[;:] `)

func newEntry(english, chinese string) *entry {
	e := &entry{english: english, chinese: chinese, literals: verbPattern.Split(english, -1)}
	e.pattern = sync.OnceValue(e.compile)
	return e
}

func (e *entry) compile() *regexp.Regexp {
	expression := "^" + regexp.QuoteMeta(e.literals[0])
	for i, verb := range verbPattern.FindAllString(e.english, -1) {
		switch {
		case i == 0 && verb != "%q" && e.literals[0] == "" && !wrapping.MatchString(e.literals[1]):
			expression += `([^:]*?)` // a name, which must not take in a place that stands before it
		case verb == "%q":
			expression += `(` + quoted + `|'.+?'|\[(?:` + quoted + ` ?)*\])`
		case verb == "%d":
			expression += `(-?\d+)`
		default: // never ends inside quotation marks if it can help it, since a user's text can look like a message
			expression += `((?:` + quoted + `|[^"])*?|.*?)`
		}
		expression += regexp.QuoteMeta(e.literals[i+1])
	}
	return regexp.MustCompile(expression + "$")
}

// match returns a message and then the text of each verb, or nil if the format did not make it.
func (e *entry) match(message string) []string {
	for _, literal := range e.literals {
		if !strings.Contains(message, literal) {
			return nil
		}
	}
	return e.pattern().FindStringSubmatch(message)
}

// specificity is how much of a message the format fixes.
func (e *entry) specificity() int { return len(strings.Join(e.literals, "")) }

// catalogue has the most specific formats first.
var catalogue = sync.OnceValue(func() (entries []*entry) {
	names, _ := fs.Glob(files, "catalogue/*.txt") // the pattern is sound, and the files are embedded
	for _, name := range names {
		text, _ := files.ReadFile(name)
		var english string
		for line := range strings.Lines(string(text)) {
			line = strings.TrimRight(line, "\r\n")
			if chinese, ok := strings.CutPrefix(line, "\t"); ok {
				entries = append(entries, newEntry(english, chinese))
			}
			english = line
		}
	}
	slices.SortStableFunc(entries, func(a, b *entry) int { return cmp.Compare(b.specificity(), a.specificity()) })
	return entries
})
