package e2e

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/wordsieve/wordsieve/internal/testbed"
	"github.com/wordsieve/wordsieve/internal/testbed/posts"
)

// pages returns the paths of all the docs, in both languages.
func pages() []string {
	return slices.Concat(must(filepath.Glob(root+"/*.md")), must(filepath.Glob(root+"/docs/*.md")),
		chinesePages(), []string{root + "/bench/README.md"})
}

func chinesePages() []string { return must(filepath.Glob(root + "/docs/zh/*.md")) }

// pageName is the path of a page from the top folder, such as docs/zh/guide.md.
func pageName(page string) string { return filepath.ToSlash(must(filepath.Rel(root, page))) }

func read(path string) string { return string(must(os.ReadFile(path))) }

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

// block is fenced code, with what it prints if a plain block comes right after it.
type block struct{ code, output string }

// fencedBlock captures the language, the code and any output of a block.
var fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```\n(?:\n```\n([^$].*?)^```\n)?")

func blocks(page, language string) (found []block) {
	for _, m := range fencedBlock.FindAllStringSubmatch(read(page), -1) {
		if command, output, _ := strings.Cut(m[2], "\n"); language == "sh" && strings.HasPrefix(command, "$ ") {
			found = append(found, block{command[2:], output})
		} else if m[1] == language {
			found = append(found, block{m[2], m[3]})
		}
	}
	return found
}

// shell stands in for what cannot run as written: the go command, what never ends, and the reader's own servers.
const shell = `
set -o pipefail
trap 'echo "this failed: $BASH_COMMAND" >&2; exit 1' ERR
wordsieve() {
	case $1 in
	serve | worker) "$BINARY" "$@" --help >/dev/null ;;
	scan | explain) "$BINARY" "$@" || (($? == 1)) ;;
	*) "$BINARY" "$@" || { (($? == 1)) && [[ $2 == lint ]]; } ;;
	esac
}
go() { if [[ "$1 $2" == "run ./cmd/wordsieve" ]]; then wordsieve "${@:3}"; fi; }
export() { :; }
tail() { cat "$2"; }
curl() {
	set -- "${@/127.0.0.1:8080/$ADDR}"
	command curl --fail "${@/127.0.0.1:3000/$RECEIVER}"
}
redis-cli() { command redis-cli -e -u "redis://$REDIS" "$@"; }
`

func TestTheCommandsOfTheDocsRun(t *testing.T) {
	t.Parallel()
	for _, page := range pages() {
		script := blocks(page, "sh")
		if !slices.ContainsFunc(script, func(b block) bool { return strings.Contains(b.code, "wordsieve ") }) {
			continue
		}
		t.Run(pageName(page), func(t *testing.T) {
			t.Parallel()
			dir, text := t.TempDir(), read(page)
			if err := os.CopyFS(dir+"/examples", os.DirFS(root+"/examples")); err != nil {
				t.Fatal(err)
			}
			for _, name := range strings.Fields("comments.txt chat.log a.txt reviews.txt") {
				write(t, filepath.Join(dir, name), read(root+"/examples/comments.txt"))
			}
			for _, name := range strings.Fields("list.txt old.txt words.txt allow.txt spam.txt") {
				write(t, filepath.Join(dir, name), "大麻\n赌博\n")
			}
			write(t, filepath.Join(dir, "dump.sql"),
				"INSERT INTO words (id, title, grade, state) VALUES (1, '大麻', 1, 0), (2, '赌博', 4, 1);\n")
			forum, rejected, approved := posts.New(1), "", ""
			for range 150 {
				rejected, approved = rejected+forum.Spam()+"\n", approved+forum.Clean()+"\n"
			}
			write(t, filepath.Join(dir, "rejected.txt"), rejected)
			write(t, filepath.Join(dir, "approved.txt"), approved)
			env := append(os.Environ(), "BINARY="+binary)
			if strings.Contains(text, "curl -") || strings.Contains(text, "wordsieve scene import ") {
				testbed.Program(t, "curl")
				n := startNode(t)
				env = append(env, "ADDR="+n.Addr, "WORDSIEVE_SERVER=http://"+n.Addr, "WORDSIEVE_TOKEN="+adminToken)
				receiver := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
				t.Cleanup(receiver.Close)
				env = append(env, "RECEIVER="+receiver.Listener.Addr().String())
			}
			if strings.Contains(text, "redis-cli ") {
				testbed.Program(t, "redis-cli")
				env = append(env, "REDIS="+testbed.NewRedis(t).Servers[0].Addr, "REDISCLI_AUTH="+testbed.Password)
			}
			code := shell + "wordsieve list convert list.txt -o legal.xlsx\n"
			for i, b := range script {
				code += fmt.Sprintf("{\n%s\n} >%d.out\n", b.code, i)
			}
			cmd := exec.CommandContext(t.Context(), testbed.Program(t, "bash"), "-c", code)
			cmd.Dir, cmd.Env = dir, env
			if said, err := cmd.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, said)
			}
			for i, b := range script {
				if got := read(fmt.Sprintf("%s/%d.out", dir, i)); b.output != "" && got != b.output {
					t.Errorf("%s\nprints\n%s\nand not\n%s", b.code, got, b.output)
				}
			}
		})
	}
}

func TestTheProgramsOfTheDocsRun(t *testing.T) {
	t.Parallel()
	for _, page := range append(must(filepath.Glob(root+"/README*.md")), root+"/docs/migrating.md") {
		program, path := blocks(page, "go")[0], filepath.Join(t.TempDir(), "main.go")
		write(t, path, program.code)
		got, err := exec.CommandContext(t.Context(), "go", "run", "-C", root, path).CombinedOutput()
		if err != nil || string(got) != program.output {
			t.Errorf("%s: got %s, %v", page, got, err)
		}
	}
}

// callsProgram declares what the calls on the page about migrating refer to. They take the place of the verb.
const callsProgram = `package main

import (
	"github.com/wordsieve/wordsieve"
	"github.com/wordsieve/wordsieve/lexicon"
)

func main() {}

func calls(filter *wordsieve.Filter, live *wordsieve.Live, text string, replace func(wordsieve.Hit) string) {
%s}
`

func TestTheGoCallsOfTheMigrationPagesCompile(t *testing.T) {
	t.Parallel()
	inlineCall := regexp.MustCompile("`((?:wordsieve|lexicon|filter|live)\\.[A-Z][^`]*[)}])`")
	var statements strings.Builder
	for _, page := range []string{root + "/docs/migrating.md", root + "/docs/zh/migrating.md"} {
		calls := inlineCall.FindAllStringSubmatch(prose(page), -1)
		if len(calls) == 0 {
			t.Errorf("%s shows no calls", pageName(page))
		}
		for _, call := range calls {
			if strings.HasSuffix(call[1], "}") {
				statements.WriteString("_ = ") // a literal is no statement
			}
			statements.WriteString(call[1] + "\n")
		}
	}
	path, program := filepath.Join(t.TempDir(), "main.go"), fmt.Sprintf(callsProgram, &statements)
	write(t, path, program)
	build := exec.CommandContext(t.Context(), "go", "build", "-C", root, "-o", os.DevNull, path)
	if said, err := build.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s\n%s", err, said, program)
	}
}

// The other pieces of Go in the docs are not whole programs, so only their names are checked.
func TestTheGoNamesOfTheDocsExist(t *testing.T) {
	for _, name := range strings.Fields(
		"wordsieve client learn wordlist lexicon scene reload structfilter httpfilter grpcfilter") {
		declared := map[string]bool{}
		for _, path := range must(filepath.Glob(filepath.Join(root, strings.TrimPrefix(name, "wordsieve"), "*.go"))) {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			ast.Inspect(must(parser.ParseFile(token.NewFileSet(), path, nil, 0)), func(n ast.Node) bool {
				switch n := n.(type) {
				case *ast.FuncDecl:
					declared[n.Name.Name] = true
				case *ast.TypeSpec:
					declared[n.Name.Name] = true
				case *ast.ValueSpec:
					declared[n.Names[0].Name] = true
				}
				return true
			})
		}
		// After a dot, the name is part of one of Java's imports.
		qualified := regexp.MustCompile(`[^.\w]` + name + `\.([A-Z]\w*)`)
		for _, page := range pages() {
			for _, use := range qualified.FindAllStringSubmatch(read(page), -1) {
				if !declared[use[1]] {
					t.Errorf("%s: there is no %s.%s", pageName(page), name, use[1])
				}
			}
		}
	}
}
