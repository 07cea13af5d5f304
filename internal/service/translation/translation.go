// Package translation puts the service's errors and warnings into Chinese, for the console.
//
// A message reaches the console as English text, often with others wrapped inside it, from packages that know no
// language. So the catalogue is keyed by the format that made a message. The text is matched against those
// formats, and what stood in for their verbs is put into the Chinese, translated in its turn where it is a message.
//
// The files in catalogue/ have each English format on a line, without widths, and its Chinese on the next after a tab.
// The Chinese takes the same arguments, by number if their order differs, and its verbs say what they are:
//
//	%s   a name or a number, which stays as it is; %.0s leaves it out
//	%q   a quoted text, which gets Chinese quotation marks
//	%l   a list of names, such as "a, b or c"
//	%v   a message or a term, which is looked up in its turn
package translation

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// unknown stands in for a message that the catalogue lacks, such as one from a driver or a parser.
const unknown = "具体原因请切换到英文界面查看"

// maxLookups bounds the work for one line, whose parts can be split in many ways.
const maxLookups = 200

// Chinese translates a message. What it cannot translate it leaves out, and says so.
func Chinese(message string) string {
	var sentences []string
	for line := range strings.SplitSeq(message, "\n") { // errors.Join puts each error on a line
		sentence := sentenceOf(strings.TrimSpace(line))
		if len(sentences) == 0 || sentence != sentences[len(sentences)-1] {
			sentences = append(sentences, sentence)
		}
	}
	return strings.Join(sentences, "")
}

func sentenceOf(line string) string {
	text, found := new(translator).translate(line)
	if found != wholly && strings.HasSuffix(line, "。") { // the console has worded it itself
		return line
	}
	return text + "。"
}

// coverage is how much of a message the catalogue has.
type coverage int

const (
	nothing coverage = iota
	partly
	wholly
)

// translator translates one line.
type translator struct{ lookups int }

// translate returns the first whole translation, or else the first that has unknown in place of a part.
func (t *translator) translate(message string) (best string, found coverage) {
	best = unknown
	t.lookups++
	if t.lookups > maxLookups {
		return best, nothing
	}
	for _, e := range catalogue() {
		parts := e.match(message)
		if parts == nil {
			continue
		}
		text, complete := t.fill(e.chinese, parts[1:])
		if complete {
			return text, wholly
		}
		if found == nothing {
			best, found = text, partly
		}
	}
	if text, located := t.translateLocated(message); located > found {
		return text, located
	}
	return best, found
}

// place matches what says where a fault is: a key such as policy.actions, or a file with or without a line.
var place = regexp.MustCompile(`^(?:([^:]+):(\d+)|(\S+|[^:]+\.\w+)): (.+)$`)

// translateLocated translates a message that has a place in front.
func (t *translator) translateLocated(message string) (string, coverage) {
	parts := place.FindStringSubmatch(message)
	if parts == nil {
		return unknown, nothing
	}
	file, line, key := parts[1], parts[2], parts[3]
	text, found := t.translate(parts[4])
	if line != "" {
		return file + " 第 " + line + " 行：" + text, max(found, partly)
	}
	return key + "：" + text, found
}

// fill puts the parts of a message into a Chinese format, and reports whether none was unknown.
func (t *translator) fill(format string, parts []string) (text string, complete bool) {
	complete = true
	arguments := make([]any, len(parts))
	for i, part := range parts {
		arguments[i] = argument{part, t, &complete}
	}
	text = fmt.Sprintf(format, arguments...)
	return text, complete
}

// argument is a part of a message, which is written as the verb of the Chinese format asks.
type argument struct {
	text       string
	translator *translator
	complete   *bool // is cleared if the part is not wholly translated
}

var listSeparators = strings.NewReplacer(", or ", " 或 ", " or ", " 或 ", " and ", " 和 ", ", ", "、")

func (a argument) Format(f fmt.State, verb rune) {
	text := a.text
	switch verb {
	case 'v':
		var found coverage
		text, found = a.translator.translate(text)
		if found != wholly {
			*a.complete = false
		}
	case 'q':
		text = strings.ReplaceAll(requote(text), "”, “", "”“")
	case 'l':
		text = listSeparators.Replace(text)
		if strings.Contains(text, "; ") { // it has taken in a further clause, which another format must match
			text, *a.complete = unknown, false
		}
	}
	fmt.Fprintf(f, fmt.FormatString(f, 's'), text)
}

var quotedText = regexp.MustCompile(quoted)

// requote gives Chinese quotation marks to the texts that %q wrote. What cannot be seen stays escaped.
func requote(text string) string {
	return quotedText.ReplaceAllStringFunc(text, func(one string) string {
		plain, err := strconv.Unquote(one)
		if err != nil || strings.ContainsFunc(plain, func(r rune) bool { return !strconv.IsPrint(r) }) {
			plain = one[1 : len(one)-1]
		}
		return "“" + plain + "”"
	})
}
