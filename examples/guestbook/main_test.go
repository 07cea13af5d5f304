package main

import (
	"io"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
)

func TestGuestbook(t *testing.T) {
	handler, err := newGuestbook()
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(handler)
	defer server.Close()
	for _, step := range []struct{ path, form, want, unwanted string }{
		{"/", "text=what a load of shit <b>", "what a load of **** &lt;b&gt;", "<b>"},
		{"/", "text=get a pirate copy!", "Please remove or reword “pirate copy”", "<p>get"},
		{"/", "text=shit, a spoiler!", "under review", "spoiler!"},
		{"/", "text=my spoiler", "under review", "my spoiler"},
		{"/review", "id=2", "shit, a spoiler!", "my spoiler"},
		{"/review", "id=1&approve=yes", "Review", "spoiler"},
		{"/", "text=hello", "<p>****, a spoiler!<p>hello", "my spoiler"},
	} {
		form, _ := url.ParseQuery(step.form)
		response, err := server.Client().PostForm(server.URL+step.path, form)
		if err != nil {
			t.Fatal(err)
		}
		page, _ := io.ReadAll(response.Body)
		response.Body.Close()
		if !strings.Contains(string(page), step.want) || strings.Contains(string(page), step.unwanted) {
			t.Errorf("after %s the page is %s", step.form, page)
		}
	}
}
