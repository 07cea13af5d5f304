package e2e

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/internal/testbed"
)

// forum fills a database as a busy forum would have. A tenth of all comments are by one author, a tenth in one
// thread, one in twenty waits, one in a hundred is reported, and one in fifty was decided by a moderator.
type forum struct {
	db     *testbed.Database
	ids    []string
	random *rand.Rand
}

func (f *forum) growTo(b *testing.B, size int) {
	const batch = 1000
	for len(f.ids) < size {
		var comments, decisions, bands []string
		for range batch {
			id, at := store.NewID()
			i := len(f.ids)
			f.ids = append(f.ids, id)
			comments = append(comments, f.row(id, at, i))
			if i%50 == 0 {
				decisions = append(decisions, fmt.Sprintf("('%s','%[1]s','default','approved','mo%d')", id, i%7))
			}
			// The fingerprints of a day stay, so this is as if a sixth of the comments had come today.
			bands = append(bands, fmt.Sprintf("(%d,'%s',%d)", f.random.Int64(), id, at.UnixMilli()))
		}
		f.db.Exec(b,
			"INSERT INTO sieve_comments (id, scene, category, revision, created_at, decided_at, decided_by, reason, "+
				"verdict, status, author, thread, reference, attention, group_id, original) VALUES "+
				strings.Join(comments, ","),
			"INSERT INTO sieve_decisions (id, comment_id, scene, outcome, made_by) VALUES "+
				strings.Join(decisions, ","),
			"INSERT INTO sieve_bands (band, group_id, seen_at) VALUES "+strings.Join(bands, ","))
	}
	switch f.db.Kind {
	case testbed.MySQL:
		f.db.Exec(b, "ANALYZE TABLE sieve_comments, sieve_decisions, sieve_bands")
	case testbed.Postgres:
		f.db.Exec(b, "VACUUM ANALYZE")
	}
}

func (f *forum) row(id string, at time.Time, i int) string {
	bytes := func(format string, args ...any) string {
		if f.db.Kind == testbed.SQLite {
			return fmt.Sprintf("CAST('"+format+"' AS BLOB)", args...)
		}
		return fmt.Sprintf("'"+format+"'", args...)
	}
	status, attention, group := client.Approved, "NULL", "NULL"
	author, thread := bytes("a%d", i/20), bytes("t%d", i/50)
	switch {
	case i%10 == 1:
		author = bytes("busy")
	case i%10 == 2:
		thread = bytes("long")
	case i%100 == 3:
		attention = "'reported'"
	case i%20 == 4:
		status, group = client.Pending, fmt.Sprintf("'g%d'", i/100)
	}
	return fmt.Sprintf(`('%s','default','',1,%d,0,'','','{"action":"pass","hits":[]}','%s',%s,%s,%s,%s,%s,'%s')`,
		id, at.UnixMilli(), status, author, thread, bytes("r%d", i), attention, group, strings.Repeat("text ", 28))
}

// signIn gives a browser a session of the console.
func signIn(b *testing.B, browser *http.Client, base string) {
	page, err := browser.Get(base)
	if err != nil {
		b.Fatal(err)
	}
	defer page.Body.Close()
	proof := regexp.MustCompile(`name="proof" value="(\w+)"`).FindSubmatch(must(io.ReadAll(page.Body)))[1]
	signedIn, err := browser.PostForm(base+"/sign-in", url.Values{"key": {adminToken}, "proof": {string(proof)}})
	if err != nil {
		b.Fatal(err)
	}
	signedIn.Body.Close()
}

// pageTimes returns the median time of each page in milliseconds, by name. A page of the API has ten items, which
// every one of them has among a thousand comments.
func (f *forum) pageTimes(b *testing.B, n *node) map[string]float64 {
	browser := &http.Client{Jar: must(cookiejar.New(nil))}
	base, middle := "http://"+n.Addr, f.ids[len(f.ids)/2]
	signIn(b, browser, base)
	times := map[string]float64{}
	for name, path := range map[string]string{
		"thread":    "/v1/comments?limit=10&thread=long&after=" + middle,
		"author":    "/v1/queue?limit=10&status=any&details=true&author=busy&after=" + middle,
		"reported":  "/v1/queue?limit=10&reported=true",
		"grouped":   "/v1/queue?limit=10&grouped=true&details=true",
		"reference": "/v1/queue?reference=r500",
		"audit":     "/v1/decisions?limit=10&by=mo1",
		"counts":    "/v1/stats/queue",
		"console":   "/review",
	} {
		var all []float64
		for range 50 {
			request := must(http.NewRequestWithContext(b.Context(), http.MethodGet, base+path, nil))
			request.Header.Set("Authorization", "Bearer "+adminToken)
			start := time.Now()
			response, err := browser.Do(request)
			if err != nil {
				b.Fatal(err)
			}
			body := string(must(io.ReadAll(response.Body)))
			response.Body.Close()
			all = append(all, time.Since(start).Seconds()*1000)
			if isEmpty := strings.Contains(body, `"items":[]`); response.StatusCode != http.StatusOK || isEmpty ||
				response.Request.URL.Path != request.URL.Path {
				b.Fatalf("%s: %d %.200s", path, response.StatusCode, body)
			}
		}
		times[name] = quantile(all, 0.5)
	}
	return times
}

// submissionRate returns how many of some texts eight callers store in a second.
func submissionRate(b *testing.B, n *node, flood client.Flood, texts []string) float64 {
	must(n.PutScene(b.Context(), client.Scene{Name: "default", Lists: []string{client.Builtin}, Flood: flood}))
	const callers = 8
	var running sync.WaitGroup
	start := time.Now()
	for caller := range callers {
		running.Go(func() {
			for i := caller; i < len(texts); i += callers {
				must(n.Submit(b.Context(),
					client.Submission{Text: texts[i], Author: fmt.Sprint("u", i), Thread: "new"}))
			}
		})
	}
	running.Wait()
	return float64(len(texts)) / time.Since(start).Seconds()
}

// BenchmarkForum compares the pages of a forum, and the rate of submissions, at a thousand comments and at a million.
func BenchmarkForum(b *testing.B) {
	const submitted = 1500
	texts := strings.Split(dataFile(b, "text-zh.txt"), "\n")
	eachKind(b, func(b *testing.B, db *testbed.Database) {
		n := startNode(b, "--db", db.Source)
		f := &forum{db: db, random: rand.New(rand.NewPCG(1, 2))}
		results := map[string]float64{}
		for round, size := range []int{1000, 1_000_000} {
			label := []string{"1k-", "1M-"}[round]
			f.growTo(b, size)
			for name, ms := range f.pageTimes(b, n) {
				results[label+name+"-ms"] = ms
			}
			copies := make([]string, submitted)
			for i := range copies {
				copies[i] = fmt.Sprint(texts[round], texts[round+2], i)
			}
			fresh, flood := texts[round*2*submitted:], client.Flood{After: 5}
			results[label+"plain/s"] = submissionRate(b, n, client.Flood{}, fresh[:submitted])
			results[label+"flood-on/s"] = submissionRate(b, n, flood, fresh[submitted:2*submitted])
			results[label+"copies/s"] = submissionRate(b, n, flood, copies)
		}
		for b.Loop() {
			must(n.QueueCounts(b.Context(), ""))
		}
		for unit, value := range results {
			b.ReportMetric(value, unit)
		}
	})
}
