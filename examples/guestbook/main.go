// Guestbook uses the library, in one file. It masks mild words, refuses grave ones with a hint,
// and holds doubtful comments for review. It keeps nothing, and anyone may moderate.
//
//	go run ./examples/guestbook
package main

import (
	"flag"
	"html/template"
	"log"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/httpfilter"
	"github.com/wordsieve/wordsieve/lexicon"
)

type comment struct {
	Text     string // as written while it is pending, and masked after that
	Pending  bool   // it waits for a moderator
	Rejected bool
}

type guestbook struct {
	filter *wordsieve.Filter

	mu       sync.Mutex
	comments []comment // an index is the ID of a comment
}

func newGuestbook() (http.Handler, error) {
	// By default a hit of low risk is masked, one of medium risk is reviewed, and one of high risk is rejected.
	own := []wordsieve.Entry{{Word: "spoiler", Risk: wordsieve.Medium}, {Word: "pirate copy", Risk: wordsieve.High}}
	filter, err := wordsieve.New(slices.Concat(lexicon.Entries(), own), wordsieve.WithAllow(lexicon.Allow()...))
	if err != nil {
		return nil, err
	}
	b := &guestbook{filter: filter}
	// ModeObserve leaves the text as it was written, which is what a moderator needs.
	check, err := httpfilter.New(filter, httpfilter.Config{Fields: []string{"text"}, Mode: wordsieve.ModeObserve})
	if err != nil {
		return nil, err
	}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) { b.show(w, "index", "", "") })
	mux.HandleFunc("GET /review", func(w http.ResponseWriter, _ *http.Request) { b.show(w, "review", "", "") })
	mux.Handle("POST /{$}", check(http.HandlerFunc(b.post)))
	mux.HandleFunc("POST /review", b.decide)
	return http.NewCrossOriginProtection().Handler(mux), nil
}

// post takes a new comment. The middleware has checked it already, and left its verdict in the context.
func (b *guestbook) post(w http.ResponseWriter, r *http.Request) {
	verdicts := httpfilter.Verdicts(r.Context())
	if len(verdicts) != 1 {
		http.Error(w, "send one text", http.StatusBadRequest)
		return
	}
	text := r.FormValue("text")
	verdict := verdicts[0].Verdict
	c := comment{Text: verdict.Masked}
	switch verdict.Action {
	case wordsieve.Reject:
		w.WriteHeader(http.StatusUnprocessableEntity)
		b.show(w, "index", verdict.Hint, text)
		return
	case wordsieve.Review:
		c = comment{Text: text, Pending: true}
	}
	b.mu.Lock()
	b.comments = append(b.comments, c)
	b.mu.Unlock()
	http.Redirect(w, r, "/", http.StatusSeeOther)
}

// decide takes a moderator's decision on a pending comment.
func (b *guestbook) decide(w http.ResponseWriter, r *http.Request) {
	b.mu.Lock()
	defer b.mu.Unlock()
	id, err := strconv.Atoi(r.FormValue("id"))
	exists := err == nil && 0 <= id && id < len(b.comments)
	if exists && b.comments[id].Pending {
		// Approval clears the words that were in doubt. Those that are always masked stay masked.
		text := b.filter.MaskApproved(b.comments[id].Text)
		b.comments[id] = comment{Text: text, Rejected: r.FormValue("approve") == ""}
	}
	http.Redirect(w, r, "/review", http.StatusSeeOther)
}

var pages = template.Must(template.New("").Parse(`
{{define "head"}}<!doctype html><meta charset="utf-8"><title>Guestbook</title>
<nav><a href="/">Guestbook</a> · <a href="/review">Review</a></nav>{{end}}
{{define "index"}}{{template "head"}}
{{range .Comments}}
	{{- if .Pending}}<p><i>This comment is under review.</i>
	{{- else if not .Rejected}}<p>{{.Text}}{{end}}
{{- end}}
<form method="post"><p role="alert">{{.Hint}}
<p><input name="text" value="{{.Draft}}" size="60" required aria-label="Comment"> <button>Post</button></form>
<p><small>Try “what a load of shit”, “a spoiler” and “get a pirate copy”.</small>{{end}}
{{define "review"}}{{template "head"}}
{{range $id, $c := .Comments}}{{if .Pending}}<form method="post"><p>{{.Text}}
<input type="hidden" name="id" value="{{$id}}">
<button name="approve" value="yes">Approve</button> <button>Reject</button></form>{{end}}{{end}}{{end}}`))

// show writes a page. After a rejection, hint says why, and draft refills the form.
func (b *guestbook) show(w http.ResponseWriter, page, hint, draft string) {
	b.mu.Lock()
	comments := slices.Clone(b.comments)
	b.mu.Unlock()
	data := map[string]any{"Comments": comments, "Hint": hint, "Draft": draft}
	if err := pages.ExecuteTemplate(w, page, data); err != nil {
		log.Print(err)
	}
}

func main() {
	addr := flag.String("addr", "127.0.0.1:8090", "where to listen")
	flag.Parse()
	handler, err := newGuestbook()
	if err != nil {
		log.Fatal(err)
	}
	log.Printf("open http://%s", *addr)
	server := &http.Server{Addr: *addr, Handler: handler, ReadTimeout: time.Minute}
	log.Fatal(server.ListenAndServe())
}
