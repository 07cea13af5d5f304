package translation

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/scenebuild"
	"github.com/wordsieve/wordsieve/internal/service/store"
	"github.com/wordsieve/wordsieve/wordlist"
)

// english matches two English words in a row.
var english = regexp.MustCompile(`[a-z]{2,} [a-z]{2,}`)

// names are the commands and patterns that the Chinese quotes as they are.
var names = strings.NewReplacer("wordsieve scene import", "", "git lfs pull", "")

func TestEachTranslationFitsItsFormat(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range catalogue() {
		if seen[e.english] {
			t.Errorf("%q is there twice", e.english)
		}
		seen[e.english] = true
		message := verbPattern.ReplaceAllStringFunc(e.english, func(verb string) string {
			switch verb {
			case "%q":
				return `"词"`
			case "%d":
				return "7"
			}
			return "list"
		})
		parts := e.match(message)
		if parts == nil {
			t.Errorf("%q does not match %q", e.english, message)
			continue
		}
		want, _ := new(translator).fill(e.chinese, parts[1:])
		if strings.Contains(want, "%!") || english.MatchString(names.Replace(want)) {
			t.Errorf("%q gives %q", e.english, want)
		}
		if got := Chinese(message); got != want+"。" {
			t.Errorf("%q: got %q from another format, want %q", e.english, got, want)
		}
	}
}

func TestChinese(t *testing.T) {
	for message, want := range map[string]string{
		`there is no list "there is no key \"x\""`:  `词库“there is no key "x"”不存在。`,
		`there is no list "a\u202eb"`:               `词库“a\u202eb”不存在。`,
		`there is no list "100%d"`:                  "词库“100%d”不存在。",
		`my words.csv:3: the entry "a: b" is empty`: "my words.csv 第 3 行：词条“a: b”是空的。",
		`line 2: a whole number belongs here`:       "第 2 行：此处应为整数。",
		"name an author\nsign in again":             "请填写作者。请重新登录。",
		"请先选择文件。":                                   "请先选择文件。",
		"something new: went wrong":                 unknown + "。",
		`the entry "x" is odd in a new way`:         "词条“x”" + unknown + "。",
		`the policy names the categories "a", "b", which no entry of the scene has; ` +
			`without names "c" and 2 more, which the built-in list does not have`: "" +
			"策略中写了分类“a”“b”，但该场景没有这些分类的词条；停用的词条“c”及另外 2 个不在内置词库中。",
	} {
		if got := Chinese(message); got != want {
			t.Errorf("%s:\n got %s\nwant %s", message, got, want)
		}
	}
}

func TestAMessageOfManyPartsEnds(t *testing.T) {
	if got := Chinese(strings.Repeat("line 1: a: ", 200) + "odd; save it as UTF-8"); english.MatchString(got) {
		t.Errorf("got %s", got)
	}
}

func wantChinese(t *testing.T, input string, err error) {
	t.Helper()
	if err == nil {
		t.Errorf("%q has no fault", input)
		return
	}
	got := Chinese(err.Error())
	if strings.Contains(got, unknown) || english.MatchString(names.Replace(got)) {
		t.Errorf("%q: %v\nbecomes %s", input, err, got)
	}
}

func TestFaultsOfScenes(t *testing.T) {
	for _, text := range []string{
		"allow: [a", "a: b: c", "allow:\n\t- a", `allow: "a`, "allow: *x", "allow: [*]", "colour: red", "- a",
		"allow: {a: b}", "html: maybe", "confidence: high", "match: fuzzy", "flood: {after: x}", "allow: [!a]",
		"entries: [{word: a, risk: grave}]", "entries: [{risk: low}]", "entries: [{word: a, gap: x}]",
		"{lists: [builtin], flood: {after: 5000}}", "{lists: [builtin], confidence: 7}",
		"{lists: [a], mask: {char: ab}}",
		"{lists: [a], policy: {review_at: 3, reject_at: 2}}", "{lists: [a], categories: [ads]}", "html: true",
		"allow: [a]\n---\nallow: [b]", "allow: [a]\nallow: [b]", "allow:\n  - a\n b: c",
	} {
		parsed, err := scenebuild.ParseYAML(text)
		if err == nil {
			err = parsed.Validate()
		}
		wantChinese(t, text, err)
	}
}

func TestFaultsOfListFiles(t *testing.T) {
	files := []string{
		"", "<!doctype html><html></html>", "PK\x03\x04broken", `{"words": [`, `["a" "b"]`, "word,risk\na,grave\n",
		"word,risk\n", "\xff\xfe\x00\x00a\x00\x00\x00", `{"a": ["b"], "c": 1, "d": {"e": 2}}`,
	}
	for _, expression := range []string{"(", "[a", "a)", "a**", "*", `\\y`, `a\\`, "(?=a)", "a{2000}", "[z-a]", "a*"} {
		files = append(files, `[{"kind": "regexp", "word": "`+expression+`"}]`)
	}
	for _, fields := range []string{
		`"gap": 3`, `"within": 3`, `"at_least": 2`, `"kind": "detector"`, `"with": ["\uffff"]`, `"weight": -1`,
		`"word_groups": [["a"]]`, `"word_groups": [["a"], ["\uffff"]]`, `"boundary": "edge"`, `"deep_routes": ["x"]`,
	} {
		files = append(files, `[{"word": "a", `+fields+`}]`)
	}
	for _, file := range files {
		_, err := wordlist.Options{}.Read(strings.NewReader(file), "words")
		wantChinese(t, file, err)
	}
}

func TestFaultsOfTheDatabase(t *testing.T) {
	for _, fault := range []store.Fault{store.DiskFull, store.ReadOnly, store.Damaged, store.StatementBinlog} {
		wantChinese(t, string(fault), fmt.Errorf("the database is unavailable: %s", fault.Explanation()))
	}
}
