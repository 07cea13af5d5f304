package console

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve"
)

// A card shows a text whole if it has no more characters and lines than fit on a phone beside its buttons.
const wholeTextChars, wholeTextLines = 500, 10

const (
	// excerptHits is how many hits of a longer text are shown in their places. All are in the list below it.
	excerptHits = 8
	// minAroundHit is the least number of characters that are kept on each side of one.
	minAroundHit = 20
	// listedHits is how many different hits a card lists before the rest are folded away.
	listedHits = 5
)

// shortText is a text as a card shows it.
type shortText struct {
	Shown []stretch
	// Whole is nil unless more than blank lines was left out.
	Whole []stretch
	Chars int
}

// blankLines matches two or more lines that have nothing to see, with the line end before them.
var blankLines = regexp.MustCompile(`\n(?:[\t\r\p{Zs}\p{Cf}\x{2800}\x{3164}]*\n){2,}`)

// lineEnds are the characters that a browser may break a line at.
const lineEnds = "\n\r\v\f\u0085\u2028\u2029"

// shorten makes each run of blank lines one. If the text is still long, it keeps only what is near its first hits
// and its pieces.
func shorten(text string, hits []wordsieve.Hit, pieces []wordsieve.Piece) shortText {
	whole := withPieces(highlight(text, hits), pieces)
	shown := slices.Clone(whole)
	chars, lines := 0, 1
	for i := range shown {
		shown[i].Text = blankLines.ReplaceAllString(strings.ReplaceAll(shown[i].Text, "\r\n", "\n"), "\n\n")
		for _, r := range shown[i].Text {
			chars++
			if strings.ContainsRune(lineEnds, r) {
				lines++
			}
		}
	}
	if chars <= wholeTextChars && lines <= wholeTextLines {
		return shortText{Shown: shown}
	}
	// Plain stretches and marked ones take turns, with a plain one at each end.
	shown = upToHit(shown, excerptHits+1)
	plainStretches := len(shown)/2 + 1
	around := max(wholeTextChars/plainStretches/2, minAroundHit)
	for i := range shown {
		shown[i].Text = keepEnds(shown[i].Text, around)
	}
	if len(shown) < len(whole) {
		shown = append(shown, stretch{Text: " …"})
	}
	return shortText{Shown: shown, Whole: whole, Chars: utf8.RuneCountInString(text)}
}

// upToHit returns the stretches before the nth hit, or all if there are fewer hits.
func upToHit(stretches []stretch, n int) []stretch {
	for i, s := range stretches {
		if s.Hit != nil {
			n--
		}
		if n == 0 {
			return stretches[:i]
		}
	}
	return stretches
}

var spaceRuns = regexp.MustCompile(`[\s\v\x{85}\p{Z}]+`)

// keepEnds puts a text on one line, and keeps so many characters of each of its ends.
func keepEnds(text string, chars int) string {
	runes := []rune(spaceRuns.ReplaceAllString(text, " "))
	if len(runes) <= 2*chars {
		return string(runes)
	}
	return string(runes[:chars]) + " … " + string(runes[len(runes)-chars:])
}

// repeatedHit is a hit, and how often a text has it.
type repeatedHit struct {
	wordsieve.Hit
	Times int
}

// hitList has the different hits of a text, the gravest first.
type hitList struct{ First, Rest []repeatedHit }

func listHits(hits []wordsieve.Hit) hitList {
	var distinct []repeatedHit
	places := map[wordsieve.Hit]int{}
	for _, h := range hits {
		h.Start, h.End, h.Text = 0, 0, keepEnds(h.Text, minAroundHit)
		if _, seen := places[h]; !seen {
			places[h] = len(distinct)
			distinct = append(distinct, repeatedHit{Hit: h})
		}
		distinct[places[h]].Times++
	}
	slices.SortStableFunc(distinct, func(a, b repeatedHit) int { return int(b.Risk) - int(a.Risk) })
	cut := min(len(distinct), listedHits)
	return hitList{distinct[:cut], distinct[cut:]}
}
