package main

import (
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/server"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestBoard(t *testing.T) {
	config := server.Config{Addr: "127.0.0.1:0", DB: filepath.Join(t.TempDir(), "board.db"), Deployment: "board"}
	config.AdminToken, config.Log = "an-admin-token-for-the-board", slog.New(slog.DiscardHandler)
	node := must(server.Start(t.Context(), config))
	running, stop := context.WithCancel(t.Context())
	stopped := make(chan error)
	go func() { stopped <- node.Run(running) }()
	service := must(client.New(node.URL(), config.AdminToken))
	board := newBoard(service)

	send := func(path, form, want, unwanted string) {
		t.Helper()
		request := httptest.NewRequest(http.MethodPost, path, strings.NewReader(form))
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		answer := httptest.NewRecorder()
		board.ServeHTTP(answer, request)
		if page := answer.Body.String(); !strings.Contains(page, want) || strings.Contains(page, unwanted) {
			t.Errorf("after %s %s the page is %s", path, form, page)
		}
	}
	find := func(reference string) client.FullComment {
		return must(service.Queue(t.Context(), client.QueueQuery{Reference: reference})).Items[0]
	}
	send("/post", "reference=1&text=this is shit <i>", "this is **** &lt;i&gt;", "<i>")
	send("/post", "reference=2&thread=games&text=elsewhere", "elsewhere", "this is")
	id := "&id=" + find("1").ID
	send("/post", "reference=3&as=bo&text=calm down"+id, "calm down", "elsewhere")
	if reply := find("3"); reply.Context != "this is **** <i>" || !strings.HasSuffix(reply.URL, "thread=general#3") {
		t.Errorf("the reply is %+v", reply)
	}
	send("/edit", "as=bo&text=mine now"+id, "someone else", "(edited)")
	send("/edit", "text=this is poor"+id, "this is poor  <small>(edited)", "this is ****")
	send("/report", "as=bo"+id, "Thank you", "under review")
	send("/report", "as=cy"+id, "this is poor", "under review")
	send("/report", "as=di"+id, "under review", "this is poor")
	must(service.Decide(t.Context(), find("1").ID, client.Decision{Status: client.Rejected}))
	send("/appeal", "text=it is my opinion"+id, "look at it again", "not published")

	stop()
	if err := <-stopped; err != nil {
		t.Error(err)
	}
	send("/post", "reference=4&text=keep me", `value="keep me"`, "127.0.0.1")
}
