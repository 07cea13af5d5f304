// Package disguise finds the disguises that no folding can undo, such as du bo for 赌博 and phuck for fuck. It is the
// part of the engine that only the match level deep runs: the root package calls it after package match has found the
// sure matches, and merges the two. What it knows of Chinese and English comes from package language.
//
// # The model
//
// Nearly any text could be a disguise of something, so each candidate is a contest between two explanations: the
// author meant the entry and disguised it, or the author meant what they wrote. A cost is the negative natural
// logarithm of a probability, so the costs of an explanation's steps add up. For 睹博 and the entry 赌博:
//
//	score = cost of 睹博 as ordinary text - (cost of meaning 赌博 + cost of writing 睹 for 赌)
//
// A score above zero favours the disguise, and becomes a confidence above one half. [CostTable] lists the costs.
// A doubt is a cost with a reason: something else that the text could be (doubt.go).
//
// # Chinese
//
//   - A cell is a character of the text that can stand for something. A window holds a stretch of them (window.go),
//     and knows which are in everyday words (classify.go).
//   - An option is one thing that a cell, or a few together, might stand for: 女表 for 婊, du for a sound (options.go).
//   - A tag is what a character can share with its disguise: itself, a sound, an initial or a part (tags.go).
//   - The index finds entries by a tag of each of their first two characters (pairs.go).
//   - Classes of entries rule out most cells at once (classes.go), by one row for each cell (rows.go). The gate, a
//     summary of the index, rules out most of the others (gate.go).
//   - A walk follows options and the trie of entries together (walk.go), and pays for each substitution
//     (substitution.go).
//   - A walk that reaches the end of an entry is scored against the text as written (score.go), in which a run is an
//     unbroken row of letters or of digits (runs.go). What is odd in one text is ordinary in another (ordinary.go).
//   - Filler is what a walk passes over between two characters: 赌1博, 赌[微笑]博 (filler.go).
//
// # English
//
// A token is one word of the text (token.go), and a hit is always a whole token. One that the dictionary has can only
// be an entry with a regular ending (inflection.go). Any other is searched for an entry that may be misspelt
// (spelling.go) and may have endings or other words stuck to it (compound.go). Such a candidate is scored
// (spelling_score.go) against what else the token could be (innocent.go). An index remembers the words (harmless.go)
// and the starts (deadends.go) that lead to no entry.
package disguise
