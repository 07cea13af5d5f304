package scenebuild

import (
	"encoding"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/wordsieve/wordsieve/internal/listfile"
	"github.com/wordsieve/wordsieve/internal/listfile/fields"
)

// reader takes one YAML value.
type reader func(n *yaml.Node) error

// eachPair calls read for each key of a mapping, and gives any error a line.
func eachPair(n *yaml.Node, read func(key string, value *yaml.Node) error) error {
	n = fields.Resolve(n)
	if n.Kind != yaml.MappingNode {
		return listfile.AtLine(n.Line, errors.New("keys and values belong here"))
	}
	seen := map[string]bool{}
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		if seen[key.Value] {
			return listfile.AtLine(key.Line, fmt.Errorf("the key %.40q is repeated", key.Value))
		}
		seen[key.Value] = true
		if err := read(key.Value, fields.Resolve(n.Content[i+1])); err != nil {
			return listfile.AtLine(key.Line, err)
		}
	}
	return nil
}

// mapping reads a mapping that may have only these keys.
func mapping(readers map[string]reader) reader {
	return func(n *yaml.Node) error {
		return eachPair(n, func(key string, value *yaml.Node) error {
			if readers[key] == nil {
				return fmt.Errorf("unknown key %.40q: use %s", key,
					strings.Join(slices.Sorted(maps.Keys(readers)), ", "))
			}
			return readers[key](value)
		})
	}
}

// each reads a list, or one item by itself.
func each(read reader) reader {
	return func(n *yaml.Node) error {
		items := []*yaml.Node{n}
		if n.Kind == yaml.SequenceNode {
			items = n.Content
		}
		for _, item := range items {
			if err := read(fields.Resolve(item)); err != nil {
				return listfile.AtLine(item.Line, err)
			}
		}
		return nil
	}
}

func text(target *string) reader {
	return func(n *yaml.Node) (err error) {
		*target, err = fields.Scalar(n)
		return err
	}
}

func texts(target *[]string) reader {
	return func(n *yaml.Node) (err error) {
		*target, err = fields.Scalars(n)
		return err
	}
}

// named reads one of a few names, such as a risk.
func named(target encoding.TextUnmarshaler) reader {
	return func(n *yaml.Node) error {
		name, err := fields.Scalar(n)
		if err != nil {
			return err
		}
		return target.UnmarshalText([]byte(name))
	}
}

func typed[T bool | int | float64](target *T, what string) reader {
	return func(n *yaml.Node) error {
		if n.ShortTag() == "!!null" || n.Decode(target) != nil {
			return fmt.Errorf("%s belongs here", what)
		}
		return nil
	}
}

func number(target *float64) reader { return typed(target, "a number") }

func integer(target *int) reader { return typed(target, "a whole number") }

func boolean(target *bool) reader { return typed(target, "true or false") }
