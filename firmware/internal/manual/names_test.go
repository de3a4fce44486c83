package manual

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"regexp"
	"testing"
)

var (
	sourcePath = regexp.MustCompile("[` ](?:\\./)?((?:firmware|camera|pipeline|speech|systemd|configs|\\.ci)/[\\w./-]*\\w)")
	sourceLink = regexp.MustCompile("\\[`(?:\\w+\\.)?(\\w+)`\\]\\(([^)]+\\.go)\\)")
)

func TestEveryPathThatIsNamedExists(t *testing.T) {
	for name, text := range pages(t, repository) {
		for _, match := range sourcePath.FindAllStringSubmatch(text, -1) {
			if _, err := fs.Stat(repository, match[1]); err != nil {
				t.Errorf("%s: there is no %s", name, match[1])
			}
		}
	}
}

func TestEveryLinkedNameIsDeclaredInItsFile(t *testing.T) {
	checked := 0
	for name, text := range pages(t, repository) {
		for _, match := range sourceLink.FindAllStringSubmatch(text, -1) {
			checked++
			if file := path.Join(path.Dir(name), match[2]); !declarations(t, file)[match[1]] {
				t.Errorf("%s: %s does not declare %s", name, file, match[1])
			}
		}
	}
	if checked == 0 {
		t.Error("found no links to the code")
	}
}

// declarations returns the names of a Go file's functions, types, variables and fields.
func declarations(t *testing.T, file string) map[string]bool {
	t.Helper()
	source, err := fs.ReadFile(repository, file)
	if err != nil {
		return nil
	}
	tree, err := parser.ParseFile(token.NewFileSet(), file, source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	declared := map[string]bool{}
	for node := range ast.Preorder(tree) {
		var names []*ast.Ident
		switch node := node.(type) {
		case *ast.FuncDecl:
			names = []*ast.Ident{node.Name}
		case *ast.TypeSpec:
			names = []*ast.Ident{node.Name}
		case *ast.ValueSpec:
			names = node.Names
		case *ast.Field:
			names = node.Names
		}
		for _, name := range names {
			declared[name.Name] = true
		}
	}
	return declared
}
