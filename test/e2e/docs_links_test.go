package e2e

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	// fence captures the language and the content of any fenced block.
	fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```\n")
	// heading captures the number signs and the title.
	heading = regexp.MustCompile(`(?m)^(#+) (.*)`)
	// localLink captures the path and the anchor of a link into the repository. Either may be empty.
	localLink = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	// droppedFromAnchors is punctuation of any script.
	droppedFromAnchors = regexp.MustCompile(`[^\pL\pN_-]`)
)

// prose returns a page without its fenced blocks, where a comment can look like a heading and a call like a link.
func prose(page string) string { return fence.ReplaceAllString(read(page), "") }

func TestTheLinksOfTheDocsLeadSomewhere(t *testing.T) {
	for _, page := range pages() {
		for _, link := range localLink.FindAllStringSubmatch(prose(page), -1) {
			target, anchor := page, must(url.PathUnescape(link[2]))
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !slices.Contains(anchors(target), anchor) {
				t.Errorf("%s: %s leads nowhere", pageName(page), link[0])
			}
		}
	}
}

// anchors returns the names that GitHub gives to the headings of a page. A repeated name gets a number.
func anchors(page string) (names []string) {
	seen := map[string]int{}
	for _, h := range heading.FindAllStringSubmatch(prose(page), -1) {
		name := droppedFromAnchors.ReplaceAllString(strings.ToLower(strings.ReplaceAll(h[2], " ", "-")), "")
		if earlier := seen[name]; earlier > 0 {
			names = append(names, fmt.Sprintf("%s-%d", name, earlier))
		} else {
			names = append(names, name)
		}
		seen[name]++
	}
	return names
}

func TestAnchorsAreThoseOfGitHub(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	write(t, page, "# OpenAI's `format`\n```sh\n# a comment\n```\n## 1. 词库、场景（JSON）\n## 限制\n### 限制\n")
	want := []string{"openais-format", "1-词库场景json", "限制", "限制-1"}
	if got := anchors(page); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
