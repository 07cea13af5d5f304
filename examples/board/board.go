package main

import (
	"cmp"
	"crypto/rand"
	_ "embed" // for the page
	"errors"
	"html/template"
	"log"
	"net/http"
	"net/url"
	"slices"

	"github.com/wordsieve/wordsieve/client"
)

//go:embed page.html
var pageHTML string

var page = template.Must(template.New("").Parse(pageHTML))

var threads = []string{"general", "games", "market"}

// visit is one request, with who is asking and where.
type visit struct {
	*http.Request
	service        *client.Client
	author, thread string
}

// action does what a form asks, and returns what to tell the visitor.
type action func(*visit) (notice string, err error)

func newBoard(service *client.Client) http.Handler {
	mux := http.NewServeMux()
	for pattern, act := range map[string]action{
		"GET /{$}":     func(*visit) (string, error) { return "", nil },
		"POST /post":   (*visit).post,
		"POST /edit":   (*visit).edit,
		"POST /report": (*visit).report,
		"POST /appeal": (*visit).appeal,
	} {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			v := &visit{Request: r, service: service, author: cmp.Or(r.FormValue("as"), "ann"), thread: threads[0]}
			if slices.Contains(threads, r.FormValue("thread")) {
				v.thread = r.FormValue("thread")
			}
			notice, err := act(v)
			v.show(w, notice, err)
		})
	}
	return http.NewCrossOriginProtection().Handler(mux)
}

// post submits a comment. The form brings its reference, so sending the same form again stores nothing twice.
func (v *visit) post() (string, error) {
	sub := client.Submission{
		Text: v.FormValue("text"), Author: v.author, Thread: v.thread,
		Reference: v.FormValue("reference"), IdempotencyKey: v.FormValue("reference"),
		URL:      "http://" + v.Host + "/?thread=" + url.QueryEscape(v.thread) + "#" + v.FormValue("reference"),
		Metadata: &client.Metadata{"language": v.Header.Get("Accept-Language")},
	}
	if id := v.FormValue("id"); id != "" { // it is a reply
		parent, err := v.service.Comment(v.Context(), id, "")
		if err != nil {
			return "", err
		}
		sub.Context = parent.VisibleText
	}
	comment, err := v.service.Submit(v.Context(), sub)
	return comment.Hint, err
}

var errNotYours = errors.New("that comment is someone else's")

// checkOwner is the application's part: the service does not know who is signed in.
func (v *visit) checkOwner() error {
	comment, err := v.service.Comment(v.Context(), v.FormValue("id"), "")
	if err == nil && comment.Author != v.author {
		return errNotYours
	}
	return err
}

func (v *visit) edit() (string, error) {
	if err := v.checkOwner(); err != nil {
		return "", err
	}
	comment, err := v.service.EditComment(v.Context(), v.FormValue("id"), v.FormValue("text"))
	return comment.Hint, err
}

func (v *visit) report() (string, error) {
	report := client.NewReport{Reporter: v.author, Reason: v.FormValue("text")}
	_, err := v.service.Report(v.Context(), v.FormValue("id"), report)
	return "Thank you. A moderator will look at it.", err
}

func (v *visit) appeal() (string, error) {
	if err := v.checkOwner(); err != nil {
		return "", err
	}
	_, err := v.service.Appeal(v.Context(), v.FormValue("id"), v.FormValue("text"))
	return "A moderator will look at it again.", err
}

// show writes a page of the thread. After a failure it gives the text back, so that it is not lost.
func (v *visit) show(w http.ResponseWriter, notice string, failure error) {
	query := client.CommentQuery{Thread: v.thread, Paging: client.Paging{After: v.FormValue("after")}}
	comments, err := v.service.Comments(v.Context(), query)
	data := map[string]any{
		"Author": v.author, "Thread": v.thread, "Threads": threads, "Comments": comments,
		"Notice": notice, "Reference": rand.Text(),
	}
	if failure := cmp.Or(failure, err); failure != nil {
		log.Printf("%q", failure)
		data["Notice"], data["Draft"] = describe(failure), v.FormValue("text")
	}
	if err := page.Execute(w, data); err != nil {
		log.Print(err)
	}
}

// describe says what went wrong, without the details of an outage.
func describe(err error) string {
	if refusal, ok := errors.AsType[*client.Error](err); ok && refusal.Status < http.StatusInternalServerError {
		return "Sorry: " + refusal.Detail + "."
	}
	if errors.Is(err, errNotYours) {
		return "Sorry: " + err.Error() + "."
	}
	return "The comments cannot be reached just now. Please try again."
}
