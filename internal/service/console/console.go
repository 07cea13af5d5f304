// Package console is the service's web pages, in Chinese and English.
//
// Like package api it is a way in, and has no rules of its own: it reads forms, calls the packages that do the work,
// and fills in templates.
//
// Every page and action has a path of one segment, and every link is relative, so the
// console works under any prefix of a reverse proxy.
package console

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"html/template"
	"io/fs"
	"log/slog"
	"maps"
	"net/http"
	"net/netip"
	"sync"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/checks"
	"github.com/wordsieve/wordsieve/internal/service/comments"
	"github.com/wordsieve/wordsieve/internal/service/keys"
	"github.com/wordsieve/wordsieve/internal/service/learning"
	"github.com/wordsieve/wordsieve/internal/service/lists"
	"github.com/wordsieve/wordsieve/internal/service/peer"
	"github.com/wordsieve/wordsieve/internal/service/proposals"
	"github.com/wordsieve/wordsieve/internal/service/replica"
	"github.com/wordsieve/wordsieve/internal/service/scenes"
	"github.com/wordsieve/wordsieve/internal/service/settings"
	"github.com/wordsieve/wordsieve/internal/service/statistics"
	"github.com/wordsieve/wordsieve/internal/service/webhooks"
)

//go:embed templates static
var files embed.FS

// Parts are the parts of a node that the pages call.
type Parts struct {
	Replica    *replica.Replica
	Checks     *checks.Service
	Comments   *comments.Service
	Learning   *learning.Service
	Lists      *lists.Service
	Proposals  *proposals.Service
	Scenes     *scenes.Service
	Settings   *settings.Service
	Keys       *keys.Service
	Statistics *statistics.Service
	Webhooks   *webhooks.Courier
	Log        *slog.Logger
	// Proxies are the networks whose X-Forwarded-For is believed.
	Proxies []netip.Prefix
}

// Console serves the pages of one node.
type Console struct {
	Parts
	failures peer.Failures // of signing in
}

// Mount adds the console's routes with handle.
func Mount(handle func(pattern string, h http.Handler), parts Parts) {
	c := &Console{Parts: parts}
	const anyone, use, review, manage = 0, access.Use, access.Review, access.Manage
	routes := map[string]route{
		"GET /{$}":       {anyone, (*visit).home},
		"POST /sign-in":  {anyone, (*visit).signIn},
		"POST /sign-out": {use, (*visit).signOut},

		"GET /overview": {review, (*visit).overview},

		"GET /authors":  {review, (*visit).authors},
		"POST /authors": {review, (*visit).changeStanding},

		"GET /try":        {use, (*visit).try},
		"POST /try":       {use, (*visit).explain},
		"POST /try-entry": {manage, (*visit).addSelection},
		"POST /try-allow": {manage, (*visit).allowSelection},

		"GET /lists":        {review, (*visit).lists},
		"POST /lists":       {manage, (*visit).createList},
		"POST /list-delete": {manage, (*visit).deleteList},
		"GET /list":         {review, (*visit).list},
		"GET /export":       {review, (*visit).export},
		"GET /entry":        {manage, (*visit).entry},
		"POST /entry":       {manage, (*visit).saveEntry},
		"POST /word":        {manage, (*visit).changeWord},
		"GET /import":       {manage, (*visit).importPage},
		"POST /import":      {manage, (*visit).importFile},
		"GET /history":      {review, (*visit).history},
		"GET /differences":  {review, (*visit).differences},
		"POST /rollback":    {manage, (*visit).rollback},

		"GET /builtin":          {review, (*visit).builtin},
		"POST /builtin-switch":  {manage, (*visit).switchBuiltin},
		"GET /comment-switches": {manage, (*visit).commentSwitches},

		"GET /scenes":        {review, (*visit).scenes},
		"GET /scene":         {review, (*visit).scene},
		"POST /scene":        {manage, (*visit).saveScene},
		"POST /scene-delete": {manage, (*visit).deleteScene},
		"GET /settings":      {manage, (*visit).settings},
		"POST /settings":     {manage, (*visit).saveSettings},
		"GET /keys":          {manage, (*visit).keys},
		"POST /keys":         {manage, (*visit).createKey},
		"POST /key-revoke":   {manage, (*visit).revokeKey},
		"POST /webhook-test": {manage, (*visit).testWebhook},
		"GET /audit":         {manage, (*visit).audit},
		"GET /field-changes": {manage, (*visit).fieldChanges},
	}
	maps.Copy(routes, reviewRoutes())
	maps.Copy(routes, learningRoutes())
	for pattern, r := range routes {
		handle(pattern, http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) { c.serve(w, request, r) }))
	}
	handle("GET /static/{name}", http.HandlerFunc(serveStatic))
}

type route struct {
	needs access.Permission // zero if it needs no session
	act   func(*visit) error
}

// contentPolicy allows only the console's own files: no inline script or style, and no frame around it.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

func setSecurityHeaders(h http.Header) {
	h.Set("Content-Security-Policy", contentPolicy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cross-Origin-Opener-Policy", "same-origin")
}

func serveStatic(w http.ResponseWriter, r *http.Request) {
	setSecurityHeaders(w.Header())
	data, err := fs.ReadFile(files, "static/"+r.PathValue("name"))
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Cache-Control", "no-cache")
	w.Header().Set("ETag", fmt.Sprintf(`"%.12x"`, sha256.Sum256(data)))
	http.ServeContent(w, r, r.PathValue("name"), time.Time{}, bytes.NewReader(data))
}

// templates has a set for each language. They are parsed when they are first needed.
var templates = sync.OnceValue(func() map[language]*template.Template {
	sets := map[language]*template.Template{}
	for _, l := range []language{english, chinese} {
		sets[l] = template.Must(template.New("").Funcs(l.functions()).ParseFS(files, "templates/*.html"))
	}
	return sets
})
