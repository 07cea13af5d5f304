package translation

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const root = "../../.."

// causeSources matches the files whose plain errors are wrapped in refusals, or shown as warnings and invalid rows.
var causeSources = regexp.MustCompile(`^(entry|enums|names|options|policy|via)\.go$|^lexicon/selection\.go$|` +
	`^(wordlist|internal/(scenebuild|listfile|engine/rules|service/(console|lists|model|scenes|settings)))/`)

// formatOf returns the text of an expression, with %s for each operand that is not a literal.
func formatOf(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(e.Value); err == nil {
			return text
		}
	case *ast.BinaryExpr:
		return formatOf(e.X) + formatOf(e.Y)
	}
	return "%s"
}

// withoutWidths returns a format as the catalogue has it.
func withoutWidths(format string) string {
	return verbPattern.ReplaceAllStringFunc(format, func(verb string) string { return "%" + verb[len(verb)-1:] })
}

var (
	refusing = regexp.MustCompile(`^(refusal\.)?[A-Z]\w+\.Errorf$|^(refusal\.)?Check(Name|Room|Length)$`)
	failing  = regexp.MustCompile(`^(fmt\.Errorf|errors\.New)$`)
	warning  = regexp.MustCompile(`\.warn(Skipped|Value)$`)
	hasWords = regexp.MustCompile(`[a-z]{2}`)
)

// messageIn returns the format or the term that a node gives to a refusal, a warning, or an error if those are wanted.
func messageIn(node ast.Node, withCauses bool) string {
	switch node := node.(type) {
	case *ast.CallExpr:
		called := types.ExprString(node.Fun)
		if warning.MatchString(called) {
			return formatOf(node.Args[len(node.Args)-1])
		}
		if refusing.MatchString(called) || withCauses && failing.MatchString(called) {
			return formatOf(node.Args[0])
		}
	case *ast.CompositeLit: // package refusal makes some itself
		if name, ok := node.Type.(*ast.Ident); ok && name.Name == "Error" && len(node.Elts) == 2 {
			return formatOf(node.Elts[1])
		}
	}
	return ""
}

func TestEveryRefusalIsTranslated(t *testing.T) {
	found, positions := 0, token.NewFileSet()
	err := filepath.WalkDir(root, func(name string, _ fs.DirEntry, err error) error {
		source := strings.TrimPrefix(filepath.ToSlash(name), root+"/")
		withCauses := causeSources.MatchString(source)
		isWanted := withCauses || strings.HasPrefix(source, "internal/service/")
		if err != nil || !isWanted || path.Ext(source) != ".go" || strings.HasSuffix(source, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(positions, name, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			format := withoutWidths(messageIn(node, withCauses))
			if !hasWords.MatchString(verbPattern.ReplaceAllString(format, "")) {
				continue
			}
			found++
			if !slices.ContainsFunc(catalogue(), func(e *entry) bool { return e.english == format }) {
				t.Errorf("%s:%d: catalogue/ lacks: %s", source, positions.Position(node.Pos()).Line, format)
			}
		}
		return nil
	})
	if err != nil || found < 200 {
		t.Errorf("found only %d messages (%v)", found, err)
	}
}
