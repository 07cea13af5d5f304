package console

import (
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/client"
)

type answer struct {
	*http.Response
	text string
}

// send makes a request of one node, and follows no redirect.
func (s *site) send(request string, form url.Values, header ...string) answer {
	method, path, _ := strings.Cut(request, " ")
	r := must(http.NewRequestWithContext(s.t.Context(), method, s.node+path, strings.NewReader(form.Encode())))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(header); i += 2 {
		r.Header.Set(header[i], header[i+1])
	}
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(r)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	return answer{response, string(must(io.ReadAll(response.Body)))}
}

func (s *site) signIn(key, next string, header ...string) answer {
	return s.send("POST /sign-in", url.Values{"key": {key}, "proof": {"p"}, "next": {next}},
		append(header, "Cookie", "wordsieve_sign_in=p")...)
}

// session returns the headers with which the console's own pages act for a key.
func (s *site) session(key string) []string {
	cookie := "wordsieve_session=" + s.signIn(key, "").Cookies()[0].Value
	page := s.send("GET /try", nil, "Cookie", cookie).text
	proof := regexp.MustCompile(`data-proof="(\w+)"`).FindStringSubmatch(page)[1]
	return []string{"Cookie", cookie, "X-Proof", proof}
}

func TestEveryPageAgainstEveryRole(t *testing.T) {
	s := newSite(t)
	sessions := [][]string{
		s.session(s.newKey("app", client.Application)), s.session(s.newKey("mo", client.Moderator)),
		s.session(s.newKey("ann", client.Admin)),
	}
	for least, routes := range []string{
		"GET /try,POST /try,POST /sign-out",
		"GET /overview,GET /review,POST /decide,POST /review-changes,GET /false-alarm," +
			"GET /authors,POST /authors," +
			"POST /undo,POST /review-claim,POST /false-alarm," +
			"GET /review-author,POST /review-standing,POST /review-erase," +
			"GET /lists,GET /list,GET /export,GET /history,GET /differences,GET /scenes,GET /scene,GET /builtin",
		"POST /try-entry,POST /try-allow,POST /lists,POST /list-delete," +
			"GET /entry,POST /entry,POST /word,GET /import,POST /import,POST /rollback," +
			"POST /scene,POST /scene-delete,GET /settings,POST /settings," +
			"POST /builtin-switch,GET /comment-switches,POST /webhook-test," +
			"GET /proposals,GET /proposal,POST /proposal-accept,POST /proposal-dismiss," +
			"GET /keys,POST /keys,POST /key-revoke,GET /audit,GET /field-changes",
	} {
		for route := range strings.SplitSeq(routes, ",") {
			for role, session := range sessions {
				a := s.send(route, nil, session...)
				if (a.StatusCode == http.StatusForbidden) != (role < least) || a.StatusCode >= 500 {
					t.Errorf("%s as the role %d: %s", route, role, a.Status)
				}
			}
			admin := sessions[2]
			for _, cookie := range []string{"", admin[1][:len(admin[1])-4] + "AAAA"} {
				a := s.send(route, nil, "Cookie", cookie, admin[2], admin[3])
				if a.StatusCode != http.StatusSeeOther || !strings.HasPrefix(a.Header.Get("Location"), "./") {
					t.Errorf("%s with no valid session: %s", route, a.Status)
				}
			}
			for _, foreign := range [][]string{
				admin[:2], {admin[0], admin[1], admin[2], sessions[1][3]},
				append(admin[:4:4], "Sec-Fetch-Site", "same-site"),
			} {
				if strings.HasPrefix(route, "POST") &&
					s.send(route, nil, foreign...).StatusCode != http.StatusForbidden {
					t.Errorf("%s is taken from another site", route)
				}
			}
		}
	}
}

func TestSignInGuards(t *testing.T) {
	s := newSite(t)
	key := s.newKey("ann", client.Admin)
	a := s.signIn(key, "//elsewhere.invalid", "X-Forwarded-Proto", "https")
	c := a.Cookies()[0]
	if !c.HttpOnly || !c.Secure || c.SameSite != http.SameSiteLaxMode || strings.Contains(c.Value, key) ||
		a.Header.Get("Location") != "./" {
		t.Errorf("got %v", a.Header)
	}
	policy := a.Header.Get("Content-Security-Policy")
	if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %s", policy)
	}
	if a := s.send("POST /sign-in", url.Values{"key": {key}}); a.StatusCode != http.StatusForbidden {
		t.Errorf("without the form's proof: %s", a.Status)
	}

	// The proxy adds the last address. Those before it are the sender's own claims.
	var statuses []string
	for _, claimed := range "1234567" {
		statuses = append(statuses,
			s.signIn("wrong", "", "X-Forwarded-For", "192.0.2."+string(claimed)+", 198.51.100.1").Status[:3])
	}
	statuses = append(statuses, s.signIn(key, "", "X-Forwarded-For", "198.51.100.2").Status[:3])
	got := strings.Join(statuses, " ")
	if !strings.HasPrefix(got, "401 401 401 401 401 ") || !strings.Contains(got, "429") ||
		!strings.HasSuffix(got, "303") {
		t.Errorf("got %s", got)
	}
	text := s.send("GET /", nil, "Accept-Language", "fr, zh-TW;q=0.8, en;q=0.5").text
	if !strings.Contains(text, "登录") {
		t.Error("the page is not in Chinese")
	}
}
