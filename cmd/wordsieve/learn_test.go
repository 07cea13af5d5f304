package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/cli/command"
	"github.com/wordsieve/wordsieve/internal/testbed/posts"
)

func TestLearning(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(name, content string) {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	read := func(name string) string {
		content, err := os.ReadFile(filepath.Clean(name))
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	w := posts.New(1)
	for name, post := range map[string]func() string{"spam": w.Spam, "clean": w.Clean} {
		text, table, lines := "", "id,text\r\n", ""
		for i := range 150 {
			line := post()
			text += line + "\n\n"
			table += fmt.Sprintf("%d,\"%s\"\r\n", i, line)
			lines += fmt.Sprintf("{\"text\":%q}\n", line)
		}
		write(name+".txt", text)
		write(name+".csv", "\uFEFF"+table)
		write(name+".jsonl", lines)
	}
	write("new.txt", "今天出门散步\n今天祖傳秘方觉得七天见效\n")
	write("scenes.yaml", "scenes:\n  default: {lists: builtin, model: m, policy: {on_suspect: reject}}\n")
	const examples = " --harmful spam.txt --clean clean.txt"
	for _, step := range []struct {
		args   string
		status command.Status
		want   string
	}{
		{"learn --scenes scenes.yaml -o m" + examples, command.Clean, "find 100.0% (97.5% to 100.0%) of the harmful"},
		{"learn --harmful spam.csv --clean clean.csv --column text -o csv --json", command.Clean, `{"harmful":150,`},
		{"learn --harmful spam.jsonl --clean clean.jsonl --field text -o jsonl", command.Clean, "150 clean"},
		{"scan --model m new.txt", command.Flagged, "今天[祖傳秘方]觉得[七天见效]\n"},
		{"scan --model m --json new.txt", command.Flagged, `"action":"review"`},
		{"scan --model m --json new.txt", command.Flagged, `,"suspect":true}`},
		{"scan --scenes scenes.yaml new.txt", command.Flagged, "new.txt:2: reject suspicion"},
		{"explain --model m 今天祖传秘方无效退款", command.Flagged, "weighs   [祖传秘方无效退款] +"},
		{"list suggest" + examples, command.Clean, "word,category,risk,gained,flagged_wrongly\n"},
		{"list suggest -o more.csv" + examples, command.Clean, "misses 150 harmful"},
		{"scan --words more.csv spam.txt", command.Flagged, "(suggested)"},

		{"learn --harmful new.txt --clean clean.txt -o m", command.Failed, "at least 20 harmful and 100 clean"},
		{"learn --false-alarms 0.1% -o m" + examples, command.Failed, "1000 clean"},
		{"learn --false-alarms 1 -o m" + examples, command.Failed, "such as 1% or 0.01"},
		{"learn -o ./spam.txt" + examples, command.Failed, "also an input"},
		{"learn --harmful spam.txt --clean ./spam.txt -o m", command.Failed, "both harmful and clean"},
		{"learn --field text -o m" + examples, command.Failed, "spam.txt:1:"},
		{"scan --model new.txt new.txt", command.Failed, "--model: new.txt: it is not a model"},
	} {
		var out strings.Builder
		a := app{streams: command.Streams{Out: &out, Err: &out}}
		if status := a.run(strings.Fields(step.args)); status != step.status ||
			!strings.Contains(out.String(), step.want) {
			t.Errorf("%s: status %d, and %.600s", step.args, status, out.String())
		}
	}
	if read("m") != read("csv") || read("m") != read("jsonl") {
		t.Error("the same messages in other files give another model")
	}
}
