package console

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/wordsieve/wordsieve/client"
)

func TestErrorsAreChinese(t *testing.T) {
	s := newSite(t)
	b := s.browseAs("ann", client.Admin)
	seesOnlyChinese := func(selector, text string) {
		t.Helper()
		b.sees(selector, text)
		b.until(`!$(` + quoted(selector) + `).textContent.match(/[a-z]{2,} [a-z]{2,}|英文界面/)`)
	}
	b.open("list?name=missing&lang=zh")
	seesOnlyChinese(".empty", "词库“missing”不存在。")

	b.open("lists")
	b.fill("#new-list [name=name]", "a/b")
	b.press("\r")
	seesOnlyChinese(".problem", "“a/b”不能用作词库名称")

	b.open("list?name=default")
	b.click("#add")
	b.fill("dialog [name=word]", "(a")
	b.choose("dialog [name=kind]", "regexp")
	b.click(".look")
	seesOnlyChinese(".problem", "词条“(a”不是有效的正则表达式：`(a` 缺少右括号。")

	b.open("scene?name=default")
	b.fill("[name=more]", "allow: [a")
	b.click(".look")
	seesOnlyChinese(".problem", "缺少 ',' 或 ']'")
	b.choose("[name=more]", "")
	b.fill("[name=withhold]", "typo")
	b.fill("[name=without]", "没有这个词")
	b.click(".look")
	seesOnlyChinese("#warning", "没有这个分类的词条；停用的词条“没有这个词”不在内置词库中。")

	file := filepath.Join(t.TempDir(), "words.csv")
	must(0, os.WriteFile(file, []byte("word,risk,status\n葡萄,grave,on\n西瓜,low,7\n"), 0o600))
	b.open("import?name=default")
	b.do(chromedp.SetUploadFiles("#file", []string{file}))
	seesOnlyChinese("#bad-rows", "words.csv 第 2 行：无法识别风险“grave”")
	seesOnlyChinese("#doubts", "无法确定它是否表示停用")

	b.open("list?name=missing&lang=en")
	b.sees(".empty", `there is no list "missing"`)
}
