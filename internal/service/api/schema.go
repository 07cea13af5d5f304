package api

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"sync"

	"github.com/danielgtaylor/huma/v2"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
)

func config() huma.Config {
	c := huma.DefaultConfig("wordsieve", "1")
	c.Info.Description = "Checks, managed lists and comment review. " +
		"x-roles lists the roles of the keys that may call an operation."
	// Its docs page would load from a CDN, and its schema links would add a member to every answer.
	c.OpenAPIPath, c.DocsPath, c.SchemasPath, c.CreateHooks = "", "", "", nil
	c.RejectUnknownQueryParameters = true // a mistyped dry_run must not import
	strictCasing()
	format := huma.Format{Marshal: huma.DefaultJSONFormat.Marshal, Unmarshal: unmarshal}
	c.Formats = map[string]huma.Format{"application/json": format, "json": format}
	c.Transformers = []huma.Transformer{explainValidation, reshapeForOpenAI}
	c.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"key": {Type: "http", Scheme: "bearer"}}

	schemas := c.Components.Schemas
	schemas.RegisterTypeAlias(reflect.TypeFor[wordsieve.Via](), reflect.TypeFor[[]string]())
	schemas.RegisterTypeAlias(reflect.TypeFor[wordsieve.Entry](), reflect.TypeFor[client.Entry]()) // they share a name
	describeNames[wordsieve.Risk](schemas)
	describeNames[wordsieve.Level](schemas)
	describeNames[wordsieve.Action](schemas)
	describeNames[wordsieve.Kind](schemas)
	describeNames[wordsieve.Boundary](schemas)
	describeNames[wordsieve.Fallback](schemas)
	return c
}

// strictCasing is process-wide. Without it "Author" would pass unchecked, and be read as "author".
var strictCasing = sync.OnceFunc(func() { huma.ValidateStrictCasing = true })

// maxValues bounds the memory that checking a body takes, which is far more than its bytes.
const maxValues = 500_000

// unmarshal is [json.Unmarshal], but first counts the commas of a large body.
func unmarshal(data []byte, into any) error {
	if len(data) > maxValues {
		values, quoted := 0, false
		for i := 0; i < len(data); i++ {
			switch b := data[i]; {
			case b == '\\':
				i++
			case b == '"':
				quoted = !quoted
			case b == ',' && !quoted:
				values++
			}
		}
		if values > maxValues {
			return fmt.Errorf("the body has more than %d values", maxValues)
		}
	}
	return json.Unmarshal(data, into)
}

type enumeration interface {
	~uint8
	encoding.TextMarshaler
}

// names stands for T in the document, as a choice of its names.
type names[T enumeration] struct{}

func (names[T]) Schema(huma.Registry) *huma.Schema {
	s := &huma.Schema{Type: huma.TypeString}
	for value := T(0); ; value++ {
		name, err := value.MarshalText()
		if err != nil {
			return s
		}
		if len(name) > 0 {
			s.Enum = append(s.Enum, string(name))
		}
	}
}

func describeNames[T enumeration](schemas huma.Registry) {
	schemas.RegisterTypeAlias(reflect.TypeFor[T](), reflect.TypeFor[names[T]]())
}

// completeDocument adds and mends what huma cannot infer from the routes, once it has them all.
func completeDocument(document *huma.OpenAPI) {
	describeEntry(document.Components.Schemas)
	describePatches(document.Components.Schemas)
	describeEvents(document)
	forbidNullLists(document)
}

// describePatches says that null, which resets a field, is allowed throughout a patch.
func describePatches(schemas huma.Registry) {
	for _, name := range []string{"SettingsPatch", "WebhookPatch"} {
		for _, field := range schemas.Map()[name].Properties {
			field.Nullable = field.Ref == ""
		}
	}
	schemas.Map()["WebhookPatch"].Nullable = true
}

// describeEvents adds the requests that the service makes of a webhook.
func describeEvents(document *huma.OpenAPI) {
	event := document.Components.Schemas.Schema(reflect.TypeFor[client.Event](), true, "")
	text := &huma.Schema{Type: huma.TypeString}
	header := func(name, description string) *huma.Param {
		return &huma.Param{Name: name, In: "header", Required: true, Description: description, Schema: text}
	}
	post := func(id, summary string) *huma.PathItem {
		return &huma.PathItem{Post: &huma.Operation{
			OperationID: id, Summary: summary,
			Description: "Signed by the Standard Webhooks scheme. Events can come twice or out of order, " +
				"so keep the highest revision of a comment.",
			Parameters: []*huma.Param{
				header("webhook-id", "The same in every attempt at one event."),
				header("webhook-timestamp", "When this attempt was made, in seconds since 1970."),
				header("webhook-signature", "v1, and then the HMAC-SHA256 of id.timestamp.body in base64."),
			},
			RequestBody: &huma.RequestBody{
				Required: true, Content: map[string]*huma.MediaType{"application/json": {Schema: event}},
			},
			Responses: map[string]*huma.Response{
				"2XX": {Description: "The event is delivered."},
				"410": {Description: "The webhook is paused, and its events wait until an admin resumes it."},
				"default": {Description: "The event is sent again later.", Headers: map[string]*huma.Param{
					"Retry-After": {Description: "Nothing is sent for this long, up to a day.", Schema: text},
				}},
			},
		}}
	}
	document.Webhooks = map[string]*huma.PathItem{
		"comment.decided": post("comment-decided", "A moderator decided a comment, or took a decision back"),
		"comment.deleted": post("comment-deleted", "A comment was deleted; it is rejected, and has no text"),

		"comment.edited":   post("comment-edited", "A comment has a new text, and was judged again"),
		"comment.reported": post("comment-reported", "A comment has its first open report"),
		"comment.hidden":   post("comment-hidden", "Reports have hidden a comment until a moderator decides"),
		"comment.appealed": post("comment-appealed", "An author has appealed, and the comment is pending again"),
		"webhook.test":     post("webhook-test", "An admin is testing the webhook; the comment has no id"),
	}
}

// forbidNullLists mends huma's guess that any list can be null. None in an answer is. A request may have
// null for one, so the schemas that requests use stay as they are.
func forbidNullLists(document *huma.OpenAPI) {
	schemas, seen := document.Components.Schemas, map[*huma.Schema]bool{}
	var walk func(s *huma.Schema, inRequest bool)
	walk = func(s *huma.Schema, inRequest bool) {
		if s == nil || seen[s] {
			return
		}
		seen[s] = true
		if s.Ref != "" {
			walk(schemas.SchemaFromRef(s.Ref), inRequest)
		}
		if s.Type == huma.TypeArray && !inRequest {
			s.Nullable = false
		}
		values, _ := s.AdditionalProperties.(*huma.Schema)
		walk(values, inRequest)
		walk(s.Items, inRequest)
		for _, field := range s.Properties {
			walk(field, inRequest)
		}
	}
	for _, path := range document.Paths {
		for _, op := range []*huma.Operation{path.Post, path.Put, path.Patch} {
			if op != nil && op.RequestBody != nil {
				for _, content := range op.RequestBody.Content {
					walk(content.Schema, true)
				}
			}
		}
	}
	for _, s := range schemas.Map() {
		walk(s, false)
	}
}

// describeEntry mends what huma infers from an entry's JSON, where the risk is always written but may be left out.
// It also describes the fields whose names do not say enough.
func describeEntry(schemas huma.Registry) {
	entry := schemas.Map()["Entry"]
	entry.Required = []string{"word"}
	entry.Properties["word_groups"].Description = "From 2 to 8 groups of words. A word of a group is a hit if " +
		"at_least groups each have a word in the text, in any order. " +
		"The entry's word is then only the name of its hits."
	entry.Properties["at_least"].Description = "How many of word_groups are needed, from 2. By default, all."
	entry.Properties["deep_routes"].Description = "The only disguises that the level deep may undo for the entry, " +
		"such as pinyin and split, or the one name none. By default, all."
	entry.PrecomputeMessages()
}
