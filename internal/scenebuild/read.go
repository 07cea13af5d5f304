package scenebuild

import (
	"cmp"
	"errors"
	"fmt"

	"go.yaml.in/yaml/v3"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/internal/listfile/fields"
)

// Parsed is a scene as it was written in YAML or JSON, with its short forms spelled out.
type Parsed struct {
	Definition
	Name string
	// Webhook is nil if there is none. Only the service uses it.
	Webhook *Webhook
	// Model is the path of a model, or empty. Only a file of scenes can name one.
	Model string
	// Files says more about each list, for when its name is a path.
	Files map[ListName]ListFile

	uses []ListUse // one for each item of lists
}

// Webhook is where the service posts the events of a scene.
type Webhook struct {
	URL, Secret string
	Paused      bool
}

// ListName names one of a scene's lists or allow lists.
type ListName struct {
	Name  string
	Allow bool
}

// ListFile says how a list is read from a file, and on which line the scene names it.
type ListFile struct {
	Encoding, Format string
	Columns, Levels  string
	Line             int
}

// ParseYAML reads one scene that stands by itself, and has no files: the names of its lists are those of a service.
func ParseYAML(text string) (*Parsed, error) {
	root, err := fields.ParseYAML(text)
	if err != nil {
		return nil, err
	}
	return parseWithoutFiles(root)
}

func parseWithoutFiles(root *yaml.Node) (*Parsed, error) {
	p := new(Parsed)
	if err := p.read(root); err != nil {
		return nil, err
	}
	if p.Model != "" {
		return nil, errors.New("only a file of scenes can name a model; a scene of the service learns its own")
	}
	for list, file := range p.Files {
		if file != (ListFile{Line: file.Line}) {
			return nil, fmt.Errorf("the list %.80q is stored, so it has no encoding or format, columns or levels; "+
				"\"wordsieve scene import\" sends a scene with its files", list.Name)
		}
	}
	return p, nil
}

func (p *Parsed) read(n *yaml.Node) error {
	p.Files = map[ListName]ListFile{}
	if err := mapping(p.readers())(n); err != nil {
		return err
	}
	p.recordUses()
	return nil
}

// readers has the reader of each key of a scene.
func (p *Parsed) readers() map[string]reader {
	return map[string]reader{
		"name":         text(&p.Name),
		"model":        text(&p.Model),
		"lists":        each(p.readList),
		"list_options": each(p.readListOptions),
		"categories":   texts(&p.Categories),
		"languages":    texts(&p.Languages),
		"without":      texts(&p.Without),
		"entries":      each(p.readEntry),
		"detectors":    each(p.readDetector),
		"allow":        texts(&p.Allow),
		"allow_lists":  each(p.readAllowList),
		"match":        named(&p.Match),
		"confidence":   p.checkingOptions(number(&p.Confidence)),
		"overlap":      boolean(&p.Overlap),
		"html":         boolean(&p.HTML),
		"no_context":   boolean(&p.NoContext),
		"policy":       p.checkingOptions(p.readPolicy),
		"mask":         p.checkingOptions(p.readMask),
		"webhook":      p.readWebhook,

		"flood":              p.checkingOptions(p.floodReader()),
		"watch":              p.checkingOptions(p.watchReader()),
		"learning":           p.checkingOptions(p.readLearning),
		"hide_after_reports": p.checkingOptions(integer(&p.HideAfterReports)),
		"reasons":            p.checkingOptions(texts(&p.Reasons)),
	}
}

// checkingOptions checks the options right after read has set one, so that a fault is reported at its own line.
func (p *Parsed) checkingOptions(read reader) reader {
	return func(n *yaml.Node) error {
		if err := read(n); err != nil {
			return err
		}
		_, err := p.Options()
		return cmp.Or(err, p.checkModeration())
	}
}

func (p *Parsed) readEntry(n *yaml.Node) error { return p.addEntry(n, wordsieve.Literal) }

// readDetector reads a name, or an entry whose word is one.
func (p *Parsed) readDetector(n *yaml.Node) error {
	if n.Kind == yaml.MappingNode {
		return p.addEntry(n, wordsieve.Detector)
	}
	name, err := fields.Scalar(n)
	if err != nil {
		return err
	}
	p.Detectors = append(p.Detectors, name)
	return wordsieve.Detectors(name)[0].Validate()
}

func (p *Parsed) addEntry(n *yaml.Node, defaultKind wordsieve.Kind) error {
	const refuseUnknownKeys = true
	e := wordsieve.Entry{Kind: defaultKind}
	if err := fields.FromYAML(n, &e, refuseUnknownKeys); err != nil {
		return err
	}
	p.Entries = append(p.Entries, e)
	return e.Validate()
}

func (p *Parsed) readPolicy(n *yaml.Node) error {
	policy := &p.Policy
	return mapping(map[string]reader{
		"actions":     func(n *yaml.Node) error { return eachPair(n, p.readActions) },
		"review_at":   number(&policy.ReviewAt),
		"reject_at":   number(&policy.RejectAt),
		"reject_deep": boolean(&policy.RejectDeep),
		"language":    text(&policy.Language),
		"withhold":    texts(&policy.Withhold),
		"on_fault":    named(&policy.OnFault),
		"on_suspect":  named(&policy.OnSuspect),
	})(n)
}

// readActions reads a category's action for each risk, or one action for them all.
func (p *Parsed) readActions(category string, n *yaml.Node) error {
	if p.Policy.Actions == nil {
		p.Policy.Actions = map[string]map[wordsieve.Risk]wordsieve.Action{}
	}
	byRisk := map[wordsieve.Risk]wordsieve.Action{}
	p.Policy.Actions[category] = byRisk
	var action wordsieve.Action
	if n.Kind == yaml.ScalarNode {
		err := named(&action)(n)
		for risk := range wordsieve.High + 1 {
			byRisk[risk] = action
		}
		return err
	}
	return eachPair(n, func(key string, n *yaml.Node) error {
		var risk wordsieve.Risk
		err := cmp.Or(risk.UnmarshalText([]byte(key)), named(&action)(n))
		byRisk[risk] = action
		return err
	})
}

func (p *Parsed) readMask(n *yaml.Node) error {
	return mapping(map[string]reader{
		"char":      text(&p.Mask.Char),
		"keep_ends": boolean(&p.Mask.KeepEnds),
		"string": func(n *yaml.Node) error {
			p.Mask.String = new(string)
			return text(p.Mask.String)(n)
		},
	})(n)
}

func (p *Parsed) readWebhook(n *yaml.Node) error {
	p.Webhook = new(Webhook)
	return mapping(map[string]reader{
		"url":    text(&p.Webhook.URL),
		"secret": text(&p.Webhook.Secret),
		"paused": boolean(&p.Webhook.Paused),
	})(n)
}
