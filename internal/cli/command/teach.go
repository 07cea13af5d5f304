package command

import (
	"errors"
	"fmt"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
)

// One request has at most so many examples, and ends once it has so many bytes of text. The service keeps only the
// first maxSentBytes of each.
const examplesAtOnce, bytesAtOnce, maxSentBytes = 5000, 1 << 20, 16 << 10

// Teach sends labelled messages to a scene of the service. Everything is read before anything is sent, and sending
// the same again does no harm.
func (r Remote) Teach(scene string, e Examples, replace bool) error {
	examples, err := r.readExamples(e)
	if err != nil {
		return err
	}
	if len(examples) == 0 {
		return errors.New("the files have no messages")
	}
	if replace {
		if _, err := r.Client.DeleteExamples(r.Context, scene); err != nil {
			return err
		}
	}
	var count client.ExampleCount
	var batch []client.Example
	size := 0
	for i, example := range examples {
		text := example.Text[:min(len(example.Text), maxSentBytes)]
		batch = append(batch, client.Example{Text: text, Harmful: example.Harmful})
		size += len(text)
		if len(batch) < examplesAtOnce && size < bytesAtOnce && i < len(examples)-1 {
			continue
		}
		count, err = r.Client.ImportExamples(r.Context, scene, batch)
		if err != nil {
			return fmt.Errorf("after %d of %d messages: %w", i+1-len(batch), len(examples), err)
		}
		batch, size = nil, 0
	}
	return write(r.Out, fmt.Appendf(nil, "sent %d messages; the scene %s has %d imported examples\n",
		len(examples), terminal.Escape(scene), count.Imported))
}
