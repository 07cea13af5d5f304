// Package verdictjson writes a verdict as the JSON that programs outside Go read.
// It differs from marshalling a [wordsieve.Verdict] in that offsets count
// characters, and in being fast enough to keep up with the matcher.
//
// The command's --json and the service both write their verdicts with it, so the two agree.
package verdictjson

import (
	"strconv"

	"github.com/wordsieve/wordsieve"
)

// AppendFields appends the members of v, the verdict on text. The caller writes the
// braces, and so can add members of its own.
//
// Each byte of invalid UTF-8 is written as U+FFFD and counts as one character.
func AppendFields(dst []byte, text string, v *wordsieve.Verdict, unit Unit) []byte {
	dst = append(dst, `"action":"`...)
	dst = append(dst, v.Action.String()...)
	dst = append(dst, `","masked":`...)
	dst = AppendString(dst, v.Masked)
	dst = append(dst, `,"hits":[`...)

	// Hits come in order of their starts, so each offset is counted from the last.
	lastByte := 0 // where the last hit starts, in bytes
	start := 0    // and in units
	for i := range v.Hits {
		h := &v.Hits[i]
		if i > 0 {
			dst = append(dst, ',')
		}
		start += unit.count(text[lastByte:h.Start])
		lastByte = h.Start
		dst = appendHit(dst, h, start, start+unit.count(h.Text))
	}
	dst = append(dst, ']')

	if v.Score != 0 {
		dst = append(dst, `,"score":`...)
		dst = strconv.AppendFloat(dst, v.Score, 'f', -1, 64)
	}
	if v.Hint != "" {
		dst = append(dst, `,"hint":`...)
		dst = AppendString(dst, v.Hint)
	}
	if v.Version != 0 {
		dst = append(dst, `,"version":`...)
		dst = strconv.AppendUint(dst, v.Version, 10)
	}
	if v.Fault != "" {
		dst = append(dst, `,"fault":`...)
		dst = AppendString(dst, v.Fault)
	}
	if v.Suspicion != 0 {
		dst = append(dst, `,"suspicion":`...)
		dst = strconv.AppendFloat(dst, v.Suspicion, 'f', -1, 64)
	}
	if v.Suspect {
		dst = append(dst, `,"suspect":true`...)
	}
	return dst
}

// appendHit appends h as an object, with start and end in place of its own offsets.
func appendHit(dst []byte, h *wordsieve.Hit, start, end int) []byte {
	dst = append(dst, `{"word":`...)
	dst = AppendString(dst, h.Word)
	dst = append(dst, `,"text":`...)
	dst = AppendString(dst, h.Text)
	dst = append(dst, `,"start":`...)
	dst = strconv.AppendInt(dst, int64(start), 10)
	dst = append(dst, `,"end":`...)
	dst = strconv.AppendInt(dst, int64(end), 10)
	dst = append(dst, `,"category":`...)
	dst = AppendString(dst, h.Category)
	dst = append(dst, `,"risk":`...)
	dst = AppendString(dst, h.Risk.String())
	dst = append(dst, `,"via":[`...)
	if h.Via != 0 {
		for i, name := range h.Via.Names() {
			if i > 0 {
				dst = append(dst, ',')
			}
			dst = AppendString(dst, name)
		}
	}
	dst = append(dst, ']')
	if h.Confidence != 0 {
		dst = append(dst, `,"confidence":`...)
		dst = strconv.AppendFloat(dst, h.Confidence, 'f', -1, 64)
	}
	return append(dst, '}')
}
