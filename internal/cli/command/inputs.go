package command

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/wordsieve/wordsieve/internal/cli/lines"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
	"github.com/wordsieve/wordsieve/internal/listfile/charset"
)

const (
	// stdinName stands for standard input in arguments and JSON, and stdinLabel
	// where people read it.
	stdinName  = "-"
	stdinLabel = "(stdin)"
	// largeInput is the total size from which there is a progress bar. Less is over too soon for one.
	largeInput = 16 << 20
)

// Files names files of messages.
type Files struct {
	Names   []string // standard input if there are none
	Charset charset.Charset
	// Column or Field, if set, says where in a CSV or JSON Lines file the messages are.
	Column, Field string
}

// messageOf returns the message in a line, or false if it has none.
func (f Files) messageOf(b *lines.Batch, line lines.Line) (text string, isMessage bool, err error) {
	if f.Field == "" {
		return line.Text, true, nil
	}
	if strings.TrimSpace(line.Text) == "" {
		return "", false, nil
	}
	text, err = lines.Field(line.Text, f.Field)
	if err != nil {
		return "", false, fmt.Errorf("%s:%d: %w", b.Name, line.Number, err)
	}
	return text, true, nil
}

// inputs returns the files as package lines takes them. None is opened yet.
func (s Streams) inputs(files Files) []lines.Input {
	output := statStream(s.Out)
	inputs := make([]lines.Input, len(files.Names))
	for i, name := range files.Names {
		inputs[i] = lines.Input{
			Name:    name,
			Charset: files.Charset,
			Column:  files.Column,
			Open:    func() (io.ReadCloser, error) { return s.openInput(name, output) },
		}
		if name == stdinName {
			inputs[i].Name = stdinLabel
		}
	}
	return inputs
}

// openInput opens a file or standard input, unless it is the output. Reading what is being written would go on
// until the disk is full.
func (s Streams) openInput(name string, output fs.FileInfo) (io.ReadCloser, error) {
	if isRegular(output) && os.SameFile(output, s.statInput(name)) {
		return nil, errors.New("the input is also the output")
	}
	if name == stdinName {
		return io.NopCloser(s.In), nil
	}
	return os.Open(name)
}

// progressBar returns a bar for the inputs, or nil if there should be none.
func (s Streams) progressBar(names []string) *terminal.ProgressBar {
	// The reader of a pipe, such as less or jq, writes to the same terminal at
	// moments that cannot be known here.
	out := statStream(s.Out)
	if out == nil || out.Mode()&(fs.ModeNamedPipe|fs.ModeSocket) != 0 || !terminal.ObeysEscapes(s.Err) {
		return nil
	}
	var total int64
	for _, name := range names {
		switch info := s.statInput(name); {
		case isRegular(info):
			total += info.Size()
		case info != nil && !info.IsDir():
			return nil // a stream, of unknown length
		}
	}
	if total < largeInput {
		return nil
	}
	return terminal.NewProgressBar(s.Err, total)
}

// statInput returns nil if the input cannot be examined. Opening it will say why.
func (s Streams) statInput(name string) fs.FileInfo {
	if name == stdinName {
		return statStream(s.In)
	}
	info, _ := os.Stat(name)
	return info
}

// statStream returns nil for a stream that is not an open file.
func statStream(stream any) fs.FileInfo {
	file, ok := stream.(*os.File)
	if !ok {
		return nil
	}
	info, _ := file.Stat()
	return info
}

func isRegular(info fs.FileInfo) bool { return info != nil && info.Mode().IsRegular() }
