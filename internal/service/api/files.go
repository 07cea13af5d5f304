package api

import (
	"bytes"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/model"
	"github.com/wordsieve/wordsieve/wordlist"
)

// Transfer is in the input of a route that can move a whole list, and gives it longer.
type Transfer struct{ request *http.Request }

// Resolve is called by huma before the handler.
func (t *Transfer) Resolve(ctx huma.Context) []error {
	r, w := humago.Unwrap(ctx)
	t.request = r
	// Without deadlines, as on a recorder, there is nothing to extend.
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(fileTimeout))
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(2 * fileTimeout))
	return nil
}

type upload struct {
	Named
	client.ImportOptions
	Transfer
}

func (a *API) importList(r request, in *upload) (*body[client.ImportReport], error) {
	switch encoding := in.request.Header.Get("Content-Encoding"); {
	case in.request.ContentLength > wordlist.MaxFileSize:
		return nil, problemOf(http.StatusRequestEntityTooLarge,
			fmt.Sprintf("the file is larger than %d MiB", wordlist.MaxFileSize>>20))
	case encoding != "" && encoding != "identity":
		return nil, problemOf(http.StatusUnsupportedMediaType, "send the file without a Content-Encoding")
	case strings.HasPrefix(strings.ToLower(in.request.Header.Get("Content-Type")), "multipart/"):
		// Its boundaries and headers would otherwise be imported as words.
		return nil, problemOf(http.StatusUnsupportedMediaType,
			"send the file itself as the body, as with curl --data-binary, and not a form")
	}
	report, err := a.Lists.Import(r, r.caller, in.Name, in.request.Body, convert[model.ImportOptions](in.ImportOptions))
	return &body[client.ImportReport]{convert[client.ImportReport](report)}, err
}

type exported struct {
	Type        string `header:"Content-Type"`
	Length      string `header:"Content-Length"`
	Disposition string `header:"Content-Disposition"`
	Body        []byte
}

func (a *API) exportList(r request, in *struct {
	Named
	client.ExportOptions
	Transfer
}) (*exported, error) {
	var file bytes.Buffer
	err := a.Lists.Export(r, r.caller, in.Name, &file, convert[model.ExportOptions](in.ExportOptions))
	kind, disposition := lists.ExportHeaders(in.Name, in.Format)
	return &exported{kind, strconv.Itoa(file.Len()), disposition, file.Bytes()}, err
}

func (a *API) fileRoutes() {
	file := map[string]*huma.MediaType{
		"application/octet-stream": {Schema: &huma.Schema{Type: huma.TypeString, Format: "binary"}},
	}
	op := route{
		"import-list", http.MethodPost, "/v1/lists/{name}/import", access.Manage, "Import a list file, as one version",
		0,
	}.operation()
	op.RequestBody = &huma.RequestBody{Required: true, Content: file}
	register(a, op, a.importList)

	op = route{
		"export-list", http.MethodGet, "/v1/lists/{name}/export", access.Review, "Export a list as a file", 0,
	}.operation()
	op.Responses = map[string]*huma.Response{"200": {Description: "The file", Content: file}}
	register(a, op, a.exportList)
}
