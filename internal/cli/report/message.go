// Package report writes the results of a scan: a line for people, a line of JSON
// for programs, and a summary of many messages.
//
// [Human] and [JSON] are the two forms. They only append to buffers, so that package
// command can fill those on all cores and write them in order.
package report

import "github.com/wordsieve/wordsieve"

// Message is one line of a file, with the verdict on it.
type Message struct {
	File    string
	Line    int64
	Text    string
	Verdict wordsieve.Verdict
	// Pieces are what made it suspect, if they are to be shown.
	Pieces []wordsieve.Piece
}
