package e2e

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A page in docs/zh has the structure and the code of the page of its name in docs. Prose and comments are free.
func TestTheChinesePagesKeepInStep(t *testing.T) {
	for _, chinese := range chinesePages() {
		name := filepath.Base(chinese)
		english := filepath.Join(root, "docs", name)
		t.Run(name, func(t *testing.T) {
			for page, link := range map[string]string{
				english: "English | [中文](zh/" + name + ")",
				chinese: "[English](../" + name + ") | 中文",
			} {
				if top, _, _ := strings.Cut(read(page), "\n## "); !strings.Contains(top, link) {
					t.Errorf("%s lacks the line %q at its top", pageName(page), link)
				}
			}
			reportFirstDifference(t, "headings and tables", outline(english), outline(chinese))
			reportFirstDifference(t, "code", codeLines(english), codeLines(chinese))
		})
	}
}

// part is something that both languages have. They must agree on its shape, and its text helps to find it.
type part struct{ shape, text string }

func reportFirstDifference(t *testing.T, what string, english, chinese []part) {
	t.Helper()
	end := part{shape: "the end of the page"}
	english, chinese = append(english, end), append(chinese, end)
	for i := range min(len(english), len(chinese)) {
		if en, zh := english[i], chinese[i]; en.shape != zh.shape {
			t.Errorf("the pages differ in their %s:\nEnglish: %s %s\nChinese: %s %s",
				what, en.shape, en.text, zh.shape, zh.text)
			return
		}
	}
}

// headingOrTable matches one heading, or all the lines of a table.
var headingOrTable = regexp.MustCompile(`(?m)^#+ .*|(?:^\|.*\n)+`)

// outline returns the level of each heading and the length of each table, in order.
func outline(page string) (parts []part) {
	for _, found := range headingOrTable.FindAllString(prose(page), -1) {
		if h := heading.FindStringSubmatch(found); h != nil {
			parts = append(parts, part{h[1], h[2]})
			continue
		}
		header, _, _ := strings.Cut(found, "\n")
		parts = append(parts, part{fmt.Sprintf("a table of %d lines", strings.Count(found, "\n")), header})
	}
	return parts
}

// lineComment returns what matches a comment in a fenced block of that language.
func lineComment(language string) *regexp.Regexp {
	marker := "#"
	if slices.Contains([]string{"go", "java", "js", "php"}, language) {
		marker = "//"
	} else if language == "sql" {
		marker = "--"
	}
	return regexp.MustCompile(`(^|\s+)` + marker + ` .*`)
}

// codeLines returns the lines of all fenced blocks, output too, without comments and blank lines.
func codeLines(page string) (parts []part) {
	for _, block := range fence.FindAllStringSubmatch(read(page), -1) {
		parts = append(parts, part{shape: "```" + block[1]})
		comment := lineComment(block[1])
		for line := range strings.SplitSeq(block[2], "\n") {
			if code := comment.ReplaceAllString(line, ""); code != "" {
				parts = append(parts, part{shape: code})
			}
		}
	}
	return parts
}
