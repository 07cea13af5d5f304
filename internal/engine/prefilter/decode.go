package prefilter

import (
	"unicode/utf16"
	"unicode/utf8"

	"github.com/wordsieve/wordsieve/internal/engine/fold"
)

// This file is the Go kernel that turns text into keys. Its loops take the common characters, of one byte
// and of three, and leave all others to decodeRare.

// decode is the Go kernel: it reads the characters that start before end.
func (w *Window) decode(text string, end int) {
	w.sawRare = true
	if w.reading == Symbols {
		w.decodeSymbols(text, end)
		return
	}
	for w.pos < end && w.count < w.maxKeys {
		if w.reading == Exact {
			w.decodeExact(text, end)
		} else {
			w.decodeFolded(text, end)
		}
		if w.pos < end && w.count < w.maxKeys {
			w.decodeRare(text)
		}
	}
}

// decodeExact reads characters of one and three bytes until it meets another.
func (w *Window) decodeExact(text string, end int) {
	pos, n, base := w.pos, w.count, w.base
	maxKeys := min(uint(w.maxKeys), windowKeys) // the constant bound spares the loop its bounds checks
	for ; pos < end && uint(n) < maxKeys; n++ {
		r, size := rune(text[pos]), 1
		if r >= utf8.RuneSelf {
			r, size = fold.ThreeBytes(text, pos), fold.HanBytes
			if r < 0 {
				break
			}
		}
		w.keys[n], w.offsets[n] = uint16(r), uint32(pos-base)
		pos += size
	}
	w.pos, w.count = pos, n
}

// decodeFolded is decodeExact for Plain and Loose. It also stops at a character
// that the key table cannot describe.
func (w *Window) decodeFolded(text string, end int) {
	pos, n, base := w.pos, w.count, w.base
	maxKeys := min(uint(w.maxKeys), windowKeys)
	var before byte // the last character, if it was ASCII
	flags := &w.skips.flags
	for pos < end && uint(n) < maxKeys {
		offset := uint32(pos - base)
		var key uint16
		if b := text[pos]; b < utf8.RuneSelf {
			key = uint16(asciiKeys[plainASCII][b])
			offset |= uint32(letterFlags[before]&flags[b]) << skipShift
			before = b
			pos++
		} else {
			r := fold.ThreeBytes(text, pos)
			if r < 0 {
				break
			}
			key = fold.TableKey(r)
			if key == fold.SlowKey {
				break
			}
			pos += fold.HanBytes
			before = 0
		}
		// The first test is for a leet symbol. NoKey wraps round and fails it.
		if key-1 < fold.MinKey-1 || w.reading == Loose {
			key = w.keyToStore(key, pos)
		}
		w.keys[n], w.offsets[n] = key, offset
		if key != fold.NoKey {
			n++
		}
	}
	w.pos, w.count = pos, n
}

// keyToStore turns the key table's value for a character that starts before end
// into the key to store, or NoKey.
func (w *Window) keyToStore(key uint16, end int) uint16 {
	if key != fold.NoKey && key < fold.MinKey {
		w.leetStart = min(w.leetStart, max(end-fold.HanBytes, 0))
		w.leetEnd = end
		if w.reading != Loose {
			return fold.NoKey
		}
		key += fold.LeetBias
	}
	if w.reading == Loose {
		if key == w.lastKey && key <= 'z' {
			return fold.NoKey
		}
		w.lastKey = key
	}
	return key
}

// decodeRare reads any one character.
func (w *Window) decodeRare(text string) {
	r, size := utf8.DecodeRuneInString(text[w.pos:])
	switch c := fold.Of(r); {
	case w.reading == Exact && r == utf8.RuneError && size == 1:
		w.put(invalidKey)
	case w.reading == Exact:
		w.put(r)
	case c.Is(fold.Expands):
		for _, part := range c.Expansion() {
			w.putFolded(fold.TableKey(part))
		}
	case c.Joins():
		w.join(text, c)
	case c.TableKey() == fold.SlowKey:
		w.lastKey = fold.NoKey
		w.put(c.Key())
	default:
		w.putFolded(c.TableKey())
	}
	w.pos += size
}

// decodeSymbols is the Go kernel for the reading Symbols.
func (w *Window) decodeSymbols(text string, end int) {
	for w.pos < end && w.count < w.maxKeys {
		if r := fold.ThreeBytes(text, w.pos); r >= 0 && fold.TableKey(r) >= fold.MinKey {
			w.keys[w.count], w.offsets[w.count] = fold.TableKey(r), uint32(w.pos-w.base)
			w.pos += fold.HanBytes
			w.count++
			continue
		}
		c, size := fold.First(text[w.pos:])
		key := c.Base()
		if first := fold.FlagLetter(key); first >= 0 && w.pos+size < len(text) {
			next, nextSize := fold.First(text[w.pos+size:])
			if second := fold.FlagLetter(next.Base()); second >= 0 {
				key = rune(flagKeys + first*flagLetters + second)
				size += nextSize
			}
		}
		switch {
		case c.Kind() == fold.Symbol:
			w.put(key)
		case c.Is(fold.Expands):
			w.put(invalidKey)
		case c.Joins():
			w.join(text, c)
		case !c.IsNoise():
			w.put(c.Key())
		}
		w.pos += size
	}
}

// join reads a voicing mark or a jamo. If that completes the character before it, the last key becomes that of
// the whole. No entry has been looked for in that key yet, since Fill holds the last one back.
func (w *Window) join(text string, c fold.Char) {
	w.lastKey = fold.NoKey
	if w.count > 0 {
		before, _ := fold.Last(text[:w.pos])
		whole := fold.Compose(rune(w.keys[w.count-1]), c.Base())
		if whole != 0 && !before.IsNoise() {
			w.keys[w.count-1] = uint16(whole)
			return
		}
	}
	if !c.IsNoise() {
		w.put(c.Key())
	}
}

// putFolded stores the key for a value of the key table, unless the reading drops it.
func (w *Window) putFolded(value uint16) {
	if key := w.keyToStore(value, w.pos+1); key != fold.NoKey {
		w.put(rune(key))
	}
}

// put stores the keys of r, which stands at the current position.
func (w *Window) put(r rune) {
	if r > fold.MaxTableRune {
		high, low := utf16.EncodeRune(r)
		w.put(high)
		r = low
	}
	w.keys[w.count], w.offsets[w.count] = uint16(r), uint32(w.pos-w.base)
	w.count++
}
