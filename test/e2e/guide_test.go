package e2e

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/signature"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

// These tests run the code that is printed in the guide. The Chinese guide is held to the same code by
// TestTheChinesePagesKeepInStep.
var guide = filepath.Join(root, "docs", "guide.md")

// examplePatience is the time after which an example counts as having no timeout. Its own is three seconds.
const examplePatience = time.Minute

// example is the guide's function "submit" in one language. A driver in testdata/guide calls it for each line of its
// input, which has a post's ID, author and text. It prints a line with the outcome's status, revision, ID, visible text
// and hint. Tabs separate the fields.
type example struct {
	language string // as the fence names it
	file     string // where the driver expects the code
	// command returns what runs the driver in dir, after compiling it if need be.
	command func(t *testing.T, dir string) []string
}

var examples = []example{
	{"java", "Sieve.java", compileJava},
	{"python", "sieve.py", interpreted("python3", "main.py")},
	{"js", "sieve.mjs", interpreted("node", "main.mjs")},
	{"php", "sieve.php", func(t *testing.T, _ string) []string {
		php := testbed.Program(t, "php")
		if exec.CommandContext(t.Context(), php, "--ri", "curl").Run() != nil {
			testbed.Missing(t, "PHP's curl extension")
		}
		// A warning or a deprecation then spoils the output, and so fails the test.
		return []string{php, "-d", "error_reporting=E_ALL", "-d", "display_errors=1", "main.php"}
	}},
}

func interpreted(program, driver string) func(*testing.T, string) []string {
	return func(t *testing.T, _ string) []string { return []string{testbed.Program(t, program), driver} }
}

// compileJava uses the jars of Debian's libspring-web-java and libjackson2-databind-java.
func compileJava(t *testing.T, dir string) []string {
	java, javac, classPath := testbed.Program(t, "java"), testbed.Program(t, "javac"), "."
	for _, name := range strings.Fields(`spring3-web spring3-context spring3-beans spring3-core spring3-aop
		spring3-expression commons-logging jackson-databind jackson-core jackson-annotations`) {
		jar := "/usr/share/java/" + name + ".jar"
		if _, err := os.Stat(jar); err != nil {
			testbed.Missing(t, jar)
		}
		classPath += string(os.PathListSeparator) + jar
	}
	compile := exec.CommandContext(t.Context(), javac, "-cp", classPath, "Sieve.java", "Main.java")
	compile.Dir = dir
	if said, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	return []string{java, "-cp", classPath, "Main"}
}

// withDrivers returns a new folder that has the drivers, and the code under the given name.
func withDrivers(t *testing.T, name, code string) (dir string) {
	dir = t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/guide")); err != nil {
		t.Fatal(err)
	}
	write(t, filepath.Join(dir, name), code)
	return dir
}

type post struct{ id, text string }

type outcome struct {
	status                client.Status
	revision              int
	id, visibleText, hint string
}

// unjudged is the outcome that the guide promises whenever the service gives no verdict.
var unjudged = outcome{status: client.Pending}

// application is an example that is ready to run.
type application struct {
	dir, token string
	command    []string
}

// submit runs the example once, and returns an outcome for each post and what it logged.
func (a application) submit(t *testing.T, addr string, posts ...post) (outcomes []outcome, log string) {
	t.Helper()
	var input, stderr bytes.Buffer
	for _, p := range posts {
		fmt.Fprintf(&input, "%s\tuser-7\t%s\n", p.id, p.text)
	}
	ctx, cancel := context.WithTimeout(t.Context(), examplePatience)
	defer cancel()
	cmd := exec.CommandContext(ctx, a.command[0], a.command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = a.dir, &input, &stderr
	cmd.Env = append(os.Environ(),
		"WORDSIEVE_SERVER=http://"+addr, "WORDSIEVE_TOKEN="+a.token, "PYTHONUTF8=1", "no_proxy=127.0.0.1")
	output, err := cmd.Output()
	if err != nil || bytes.Count(output, []byte("\n")) != len(posts) {
		t.Fatalf("%d posts gave this, and the error %v:\n%s\n%s", len(posts), err, output, &stderr)
	}
	for line := range strings.Lines(string(output)) {
		f := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		outcomes = append(outcomes, outcome{client.Status(f[0]), must(strconv.Atoi(f[1])), f[2], f[3], f[4]})
	}
	return outcomes, stderr.String()
}

// submitUntilJudged sends the posts again while one has no verdict, as the guide says to. A busy machine can need that.
func (a application) submitUntilJudged(t *testing.T, addr string, posts ...post) (outcomes []outcome) {
	t.Helper()
	testbed.Eventually(t, func() error {
		var log string
		outcomes, log = a.submit(t, addr, posts...)
		if slices.Contains(outcomes, unjudged) {
			return fmt.Errorf("a post has no verdict:\n%s", log)
		}
		return nil
	})
	return outcomes
}

// expectUnjudged checks that each post falls back to review, and is named in the log.
func (a application) expectUnjudged(t *testing.T, addr string, posts ...post) {
	t.Helper()
	outcomes, log := a.submit(t, addr, posts...)
	for i, p := range posts {
		if outcomes[i] != unjudged {
			t.Errorf("%s: got %+v, want %+v", p.id, outcomes[i], unjudged)
		}
		if !strings.Contains(log, "did not judge "+p.id) {
			t.Errorf("%s is not in the log:\n%s", p.id, log)
		}
	}
}

func TestTheExamplesOfTheGuideSubmitOrFallBack(t *testing.T) {
	t.Parallel()
	for _, e := range examples {
		t.Run(e.language, func(t *testing.T) {
			t.Parallel()
			dir := withDrivers(t, e.file, blocks(guide, e.language)[0].code)
			command := e.command(t, dir)
			n, token := startForum(t)
			app := application{dir, token, command}

			t.Run("up", func(t *testing.T) { testVerdicts(t, app, n) })
			t.Run("refusing", func(t *testing.T) {
				app.expectUnjudged(t, n.Addr, post{"too-long", strings.Repeat("a", 256<<10+1)})
				application{dir, "ws_WRONG", command}.expectUnjudged(t, n.Addr, post{"wrong-key", "hello"})
			})
			t.Run("broken", func(t *testing.T) { testBrokenAnswers(t, app) })
			t.Run("slow", func(t *testing.T) { testLostAnswer(t, app, n) })
			n.Kill()
			t.Run("down", func(t *testing.T) { app.expectUnjudged(t, n.Addr, post{"down", "hello"}) })
		})
	}
}

// startForum starts a node with the scene "forum", and returns it with an application's key for that scene.
func startForum(t *testing.T) (n *node, token string) {
	n = startNode(t)
	must(n.PutScene(t.Context(), client.Scene{Name: "forum", Entries: []wordsieve.Entry{
		{Word: "外挂"}, {Word: "私服", Risk: wordsieve.Medium}, {Word: "出售账号", Risk: wordsieve.High},
	}}))
	key := client.NewKey{Name: "forum-app", Role: client.Application, Scenes: []string{"forum"}}
	return n, must(n.CreateKey(t.Context(), key)).Token
}

// stored returns the one comment that the node has for a post.
func stored(t *testing.T, n *node, p post) client.FullComment {
	t.Helper()
	comments := must(n.Queue(t.Context(), client.QueueQuery{Reference: p.id})).Items
	if len(comments) != 1 || comments[0].Text != p.text || comments[0].Author != "user-7" {
		t.Fatalf("for %+v the service has %+v", p, comments)
	}
	return comments[0]
}

func testVerdicts(t *testing.T, app application, n *node) {
	cases := []struct {
		post
		status              client.Status
		visibleText, quoted string
	}{
		{post{"pass", `他说 "你好" \ 🙂`}, client.Approved, `他说 "你好" \ 🙂`, ""},
		{post{"mask", "有人开外@挂"}, client.Approved, "有人开***", "外@挂"},
		{post{"review", "新开私服"}, client.Pending, "该评论正在审核中。", "私服"},
		{post{"reject", "出售账号"}, client.Rejected, "该评论未通过审核。", "出售账号"},
	}
	var posts []post
	for _, c := range cases {
		posts = append(posts, c.post)
	}
	for i, got := range app.submitUntilJudged(t, n.Addr, posts...) {
		c := cases[i]
		if !strings.Contains(got.hint, c.quoted) || c.quoted == "" && got.hint != "" {
			t.Errorf("%s: got the hint %q, want one that quotes %q", c.id, got.hint, c.quoted)
		}
		if want := (outcome{c.status, 1, stored(t, n, c.post).ID, c.visibleText, got.hint}); got != want {
			t.Errorf("%s: got %+v, want %+v", c.id, got, want)
		}
	}
}

// testBrokenAnswers stands in for a service in trouble, or a proxy in front of one. A post's ID chooses its answer.
func testBrokenAnswers(t *testing.T, app application) {
	const approved = `{"id":"1","status":"approved","revision":1,"visible_text":"hello"}`
	answers := map[string]struct {
		status            int
		contentType, body string
	}{
		"busy":            {http.StatusServiceUnavailable, "application/problem+json", `{"status":503}`},
		"error-with-body": {http.StatusInternalServerError, "application/json", approved},
		"web-page":        {http.StatusOK, "text/html", "<html>Sign in</html>"},
		"other-json":      {http.StatusOK, "application/json", `{"code":0}`},
		"null":            {http.StatusOK, "application/json", "null"},
		"empty":           {http.StatusOK, "application/json", ""},
		"cut-short":       {http.StatusOK, "application/json", approved[:len(approved)/2]},
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var submission client.Submission
		if err := json.NewDecoder(r.Body).Decode(&submission); err != nil {
			t.Error(err)
		}
		answer, known := answers[submission.Reference]
		if !known {
			panic(http.ErrAbortHandler) // closes the connection
		}
		w.Header().Set("Content-Type", answer.contentType)
		w.WriteHeader(answer.status)
		fmt.Fprint(w, answer.body)
	}))
	defer server.Close()
	posts := []post{{"hung-up", "hello"}}
	for _, id := range slices.Sorted(maps.Keys(answers)) {
		posts = append(posts, post{id, "hello"})
	}
	app.expectUnjudged(t, server.Listener.Addr().String(), posts...)
}

// testLostAnswer has the node store a post whose answer never comes. Sending it again must find that comment.
func testLostAnswer(t *testing.T, app application, n *node) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var submission client.Submission
		if err := json.Unmarshal(must(io.ReadAll(r.Body)), &submission); err != nil {
			t.Error(err)
		}
		if _, err := n.Submit(t.Context(), submission); err != nil {
			t.Error(err)
		}
		<-r.Context().Done()
	}))
	defer server.Close()
	p := post{"slow", "hello"}
	app.expectUnjudged(t, server.Listener.Addr().String(), p)
	server.Close() // waits until the node has the post
	want := outcome{client.Approved, 1, stored(t, n, p).ID, p.text, ""}
	if got := app.submitUntilJudged(t, n.Addr, p)[0]; got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestTheGuideVerifiesARealWebhook(t *testing.T) {
	t.Parallel()
	python := testbed.Program(t, "python3")
	dir := withDrivers(t, "webhook.py", blocks(guide, "python")[1].code)
	type event struct {
		headers map[string]string
		body    string
	}
	events := make(chan event, 1)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		events <- event{lowerCased(r.Header), string(must(io.ReadAll(r.Body)))}
	}))
	defer receiver.Close()
	n := startNode(t)
	must(n.PutSettings(t.Context(), client.Settings{Webhook: client.Webhook{URL: receiver.URL}}))
	secret := must(n.Settings(t.Context())).Webhook.Secret
	must(n.TestWebhook(t.Context(), ""))
	if len(events) == 0 {
		t.Fatal("the test event did not arrive")
	}
	sent := <-events

	// An event that was signed well, but long ago, is a replay.
	old := http.Header{}
	if err := signature.Sign(old, secret, "id", []byte(sent.body), time.Now().Add(-time.Hour)); err != nil {
		t.Fatal(err)
	}

	for name, c := range map[string]struct {
		event
		secret, want string
	}{
		"as sent":        {sent, secret, "True"},
		"another body":   {event{sent.headers, sent.body + " "}, secret, "False"},
		"another secret": {sent, signature.NewSecret(), "False"},
		"unsigned":       {event{lowerCased(nil), sent.body}, secret, "False"},
		"replayed":       {event{lowerCased(old), sent.body}, secret, "False"},
	} {
		cmd := exec.CommandContext(t.Context(), python, "signed.py", c.secret, string(must(json.Marshal(c.headers))))
		cmd.Dir, cmd.Stdin = dir, strings.NewReader(c.body)
		if said, err := cmd.CombinedOutput(); err != nil || strings.TrimSpace(string(said)) != c.want {
			t.Errorf("%s: got %s and the error %v, want %s", name, said, err, c.want)
		}
	}
}

// lowerCased returns headers as a plain mapping that answers to the names that a web framework's would.
func lowerCased(h http.Header) map[string]string {
	headers := map[string]string{}
	for name := range h {
		headers[strings.ToLower(name)] = h.Get(name)
	}
	return headers
}
