package console

import (
	"bytes"
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"html/template"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve/internal/service/access"
	"github.com/wordsieve/wordsieve/internal/service/refusal"
)

const (
	maxForm     = 1 << 20
	longRequest = 10 * time.Minute
	pageSize    = 50
)

// visit is one request.
type visit struct {
	*Console
	context.Context
	language
	w      http.ResponseWriter
	r      *http.Request
	caller *access.Caller // nil without a session
	proof  string
}

// data is what a template is given.
type data = map[string]any

func (c *Console) serve(w http.ResponseWriter, r *http.Request, route route) {
	v := &visit{Console: c, Context: r.Context(), w: w, r: r}
	setSecurityHeaders(w.Header())
	w.Header().Set("Cache-Control", "no-store")
	v.chooseLanguage()
	err := v.admit(route.needs)
	if err == nil {
		err = route.act(v)
	}
	if err != nil {
		v.fail(err)
	}
}

// admit checks the session, and that an action comes from the console's own pages. Only then is a form read.
func (v *visit) admit(needs access.Permission) (err error) {
	if cookie, missing := v.r.Cookie(sessionCookie); missing == nil {
		// The last request may have gone to another node. If the database is down, the node's own version will do.
		_ = v.Replica.Refresh(v)
		v.caller, v.proof, err = v.Keys.Resume(cookie.Value)
	}
	posted, site := v.r.Method == http.MethodPost, v.r.Header.Get("Sec-Fetch-Site")
	switch {
	case posted && site != "" && site != "same-origin":
		return errForeign
	case needs == 0:
	case err != nil:
		return err
	case v.caller == nil:
		return &refusal.Error{Code: refusal.Unauthenticated}
	case posted && !proves(v.r.Header.Get("X-Proof"), v.proof):
		return errForeign
	case v.caller.May(needs) != nil:
		return v.caller.May(needs)
	}
	if needs == access.Manage || needs == access.Review { // these can move a whole list
		control := http.NewResponseController(v.w)
		// Without deadlines, as on a recorder, there is nothing to extend.
		_ = control.SetReadDeadline(time.Now().Add(longRequest))
		_ = control.SetWriteDeadline(time.Now().Add(2 * longRequest))
	}
	if v.r.Pattern != "POST /import" {
		v.r.Body = http.MaxBytesReader(v.w, v.r.Body, maxForm)
	}
	if v.r.ParseForm() != nil {
		return invalid(v.t("The form is damaged, or larger than 1 MiB.", "表单已损坏，或大于 1 MiB。"))
	}
	return nil
}

// proves reports whether a request has repeated the proof that its page was given.
func proves(given, want string) bool {
	return want != "" && subtle.ConstantTimeCompare([]byte(given), []byte(want)) == 1
}

var errForeign = refusal.Forbidden.Errorf("the request did not come from the console's current page; reload it")

func invalid(cause any) error { return refusal.Invalid.Errorf("%v", cause) }

func (v *visit) get(name string) string { return v.r.Form.Get(name) }

// text returns a field with its line ends as they were typed, and not as a browser sends them.
func (v *visit) text(name string) string { return strings.ReplaceAll(v.get(name), "\r\n", "\n") }

func (v *visit) has(name string) bool { return v.get(name) != "" }

func (v *visit) may(p access.Permission) bool { return v.caller != nil && v.caller.May(p) == nil }

func (v *visit) fromScript() bool { return v.r.Header.Get("HX-Request") != "" }

// link returns the relative URL of a page, with names and values in turn. Empty values are left out.
func link(page string, pairs ...any) string {
	query := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		if value := fmt.Sprint(pairs[i+1]); value != "" {
			query.Set(fmt.Sprint(pairs[i]), value)
		}
	}
	return strings.TrimSuffix("./"+page+"?"+query.Encode(), "?")
}

// here returns the link to this page with one parameter changed.
func (v *visit) here(name, value string) string {
	query := v.r.URL.Query()
	query.Del("saved")
	query.Set(name, value)
	return "." + v.r.URL.Path + "?" + query.Encode()
}

// nextPage returns the link to the page after this, if there is one.
func (v *visit) nextPage(after string) string {
	if after == "" {
		return ""
	}
	return v.here("after", after)
}

func (v *visit) redirect(to string) error {
	if v.fromScript() {
		v.w.Header().Set("HX-Redirect", to)
		return nil
	}
	v.w.Header().Set("Location", to) // http.Redirect would make it absolute
	v.w.WriteHeader(http.StatusSeeOther)
	return nil
}

// saved goes to a page that then names the version, unless err says that there is none.
func (v *visit) saved(version uint64, err error, page string, pairs ...any) error {
	if err != nil {
		return err
	}
	return v.redirect(link(page, append(pairs, "saved", version)...))
}

func (v *visit) execute(name string, d data) ([]byte, error) {
	d["Manage"], d["Review"] = v.may(access.Manage), v.may(access.Review)
	var out bytes.Buffer
	err := templates()[v.language].ExecuteTemplate(&out, name, d)
	return out.Bytes(), err
}

func (v *visit) send(status int, name string, d data) error {
	out, err := v.execute(name, d)
	if err != nil {
		return err
	}
	v.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	v.w.WriteHeader(status)
	_, _ = v.w.Write(out) // the browser has left
	return nil
}

// fragment answers a script with part of a page.
func (v *visit) fragment(name string, d data) error { return v.send(http.StatusOK, name, d) }

// page answers with a whole page, under a section of the menu.
func (v *visit) page(section, title, name string, d data) error {
	return v.framed(http.StatusOK, section, title, name, d)
}

// framed is page with a status.
func (v *visit) framed(status int, section, title, name string, d data) error {
	content, err := v.execute(name, d)
	if err != nil {
		return err
	}
	other := v.here("lang", v.t(string(chinese), string(english)))
	if v.r.Method == http.MethodPost {
		other = link("", "lang", v.t(string(chinese), string(english)))
	}
	var saved uint64
	_, _ = fmt.Sscan(v.get("saved"), &saved) // or else there is no news
	frame := data{
		"Section": section, "Title": title, "Content": template.HTML(content), // a template has escaped it
		"Caller": v.caller, "Proof": v.proof, "OtherLanguage": other, "Saved": saved,
		"DatabaseUp": v.Replica.Database().Up,
		"WriteFault": v.Replica.Database().WriteFault,
	}
	v.addAsides(frame)
	return v.send(status, "layout", frame)
}

// fail answers with an error, or leads to the sign-in page.
func (v *visit) fail(err error) {
	public := refusal.Public(err)
	if public.Code == refusal.Unauthenticated {
		next := ""
		if !v.fromScript() && v.r.Method == http.MethodGet {
			next = strings.TrimPrefix(v.r.URL.RequestURI(), "/")
		}
		_ = v.redirect(link("", "next", next))
		return
	}
	if !errors.Is(err, public) && !errors.Is(err, context.Canceled) && v.Replica.Database().Up {
		v.Log.Error("a page failed", "route", v.r.Pattern, "error", err)
	}
	d := data{"Heading": v.heading(public.Code), "Detail": v.message(public.Error())}
	if v.fromScript() {
		v.w.Header().Set("X-Console-Error", "true")
		err = v.send(public.Code.Status(), "error", d)
	} else {
		err = v.framed(public.Code.Status(), "", v.heading(public.Code), "error-page", d)
	}
	if err != nil {
		http.Error(v.w, v.message(public.Error()), public.Code.Status())
	}
}
