package command

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/wordsieve/wordsieve/internal/cli/lines"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
	"github.com/wordsieve/wordsieve/learn"
)

// Examples names files of labelled messages.
type Examples struct {
	Harmful, Clean []string
	// Files says how they are read. Its names are not used.
	Files Files
}

// maxExampleBytes is the most that is read for learning, which holds it all in memory several times over.
const maxExampleBytes = 1 << 30

// readExamples reads the messages as [Streams.Scan] does, but stops at the first fault.
func (s Streams) readExamples(e Examples) (examples []learn.Example, err error) {
	if err := s.checkSidesDiffer(e); err != nil {
		return nil, err
	}
	size := 0
	for _, harmful := range []bool{true, false} {
		e.Files.Names = e.Clean
		if harmful {
			e.Files.Names = e.Harmful
		}
		noWork := func(*lines.Batch, *struct{}) {}
		err := lines.Run(s.inputs(e.Files), noWork, func(b *lines.Batch, _ *struct{}) error {
			for line := range b.Lines() {
				text, isMessage, err := e.Files.messageOf(b, line)
				if err != nil {
					return err
				}
				if isMessage && strings.TrimSpace(text) != "" {
					examples = append(examples, learn.Example{Text: text, Harmful: harmful})
					size += len(text)
				}
			}
			if size > maxExampleBytes {
				return fmt.Errorf("%s: the examples are larger than %d GiB; use the newest part", b.Name,
					maxExampleBytes>>30)
			}
			s.warn(b.Warning)
			return b.Err
		})
		if err != nil {
			return nil, err
		}
	}
	return examples, nil
}

func (s Streams) checkSidesDiffer(e Examples) error {
	for _, harmful := range e.Harmful {
		isSame := func(clean string) bool {
			return clean == harmful || os.SameFile(s.statInput(clean), s.statInput(harmful))
		}
		if slices.ContainsFunc(e.Clean, isSame) {
			return fmt.Errorf("%s is given as both harmful and clean", harmful)
		}
	}
	return nil
}

// checkOutput keeps a slip of the hand from writing over the examples.
func (s Streams) checkOutput(e Examples, paths ...string) error {
	for _, path := range paths {
		output, _ := os.Stat(path) // if it is not there, it is none of them
		isOutput := func(name string) bool { return os.SameFile(output, s.statInput(name)) }
		if slices.ContainsFunc(slices.Concat(e.Harmful, e.Clean), isOutput) {
			return errors.New(path + ": the output is also an input")
		}
	}
	return nil
}

// showProgress returns a function for [learn.Options.Progress], or nil without a terminal, and one that hides its bar.
func (s Streams) showProgress() (progress func(done float64), hide func()) {
	if !terminal.ObeysEscapes(s.Err) {
		return nil, func() {}
	}
	const steps = 1000
	bar, shown := terminal.NewWorkBar(s.Err, "learning", steps), 0
	return func(done float64) {
		step := int(done * steps)
		bar.Add(step - shown)
		shown = step
	}, bar.Hide
}
