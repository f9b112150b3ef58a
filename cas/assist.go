package cas

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/help"
	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
)

// patience bounds the computing that completion and inspection may do.
const patience = 200 * time.Millisecond

// pathPattern matches a variable with fields and literal indices, as in r.solutions[1], at the end.
var pathPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`[\pL_][\pL\pN_]*(\.[\pL_][\pL\pN_]*|\[[0-9, ]+\])*$`)
})

// Complete returns the texts that could replace code[start:end]. Positions count code points.
func (w *Workspace) Complete(code string, cursor int) (matches []string, start, end int) {
	runes := []rune(code)
	end = min(max(cursor, 0), len(runes))
	start, _ = wordAround(runes, end)
	before, word := string(runes[:start]), string(runes[start:end])
	callee, inCode := syntax.Context(before)
	var candidates []string
	if strings.HasSuffix(before, `\`) {
		if matches = completeLetter(word); matches != nil || inCode {
			return matches, start - 1, end
		}
	}
	switch path, length, inString := syntax.OpenString(before + word); {
	case inString:
		return completePath(path), end - length, end
	case !inCode:
	case strings.HasSuffix(before, ".") && !strings.HasSuffix(before, ".."):
		if r, ok := value.Bare(w.resolve(before[:len(before)-1]).Value).(*value.Record); ok {
			candidates = r.Offered()
		}
	default:
		if last := strings.TrimSpace(before); strings.HasSuffix(last, ",") || strings.HasSuffix(last, "(") {
			for _, keyword := range command.Lookup(callee).Keywords() {
				candidates = append(candidates, keyword+"=")
			}
		}
		candidates = slices.Concat(candidates, w.interp.Names(), syntax.Names(before), command.Names(),
			syntax.Constants, syntax.Keywords)
	}
	for _, name := range candidates {
		if strings.HasPrefix(name, syntax.Canonical(word)) && !slices.Contains(matches, name) {
			matches = append(matches, name)
		}
	}
	return matches, start, end
}

// mostPaths bounds the files that are offered at once.
const mostPaths = 1000

// completePath lists the files and folders that start with a path, as they are written in a string. As in a shell,
// hidden ones are offered only after a dot.
func completePath(path string) (matches []string) {
	dir, start := filepath.Split(path)
	folder := cmp.Or(dir, ".")
	if home, err := os.UserHomeDir(); err == nil && len(dir) > 1 && dir[0] == '~' && os.IsPathSeparator(dir[1]) {
		folder = home + dir[1:]
	}
	entries, _ := os.ReadDir(folder) // what cannot be read offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, start) || start == "" && name[0] == '.' || !utf8.ValidString(name) ||
			len(matches) == mostPaths {
			continue
		}
		if info, err := os.Stat(filepath.Join(folder, name)); err == nil && info.IsDir() {
			name += "/"
		}
		quoted := syntax.Quote(dir + name)
		matches = append(matches, quoted[1:len(quoted)-1])
	}
	return matches
}

// completeLetter turns \lambda into λ, and a part of a name into the names that it starts.
func completeLetter(word string) (matches []string) {
	var letters []string
	for _, l := range syntax.Letters {
		if l.Name == word {
			return []string{string(l.Rune)}
		}
		if strings.HasPrefix(l.Name, word) {
			matches, letters = append(matches, `\`+l.Name), append(letters, string(l.Rune))
		}
	}
	if slices.Sort(letters); len(slices.Compact(letters)) == 1 {
		return letters[:1]
	}
	slices.Sort(matches)
	return matches
}

// Inspect returns plain-text help on the name at the cursor, or on the call around it.
func (w *Workspace) Inspect(code string, cursor int) (text string, found bool) {
	runes := []rune(code)
	start, end := wordAround(runes, min(max(cursor, 0), len(runes)))
	word := syntax.Canonical(string(runes[start:end]))
	isField := start > 0 && runes[start-1] == '.'
	isCalled := end < len(runes) && runes[end] == '('
	if text, found = w.describeCall(word); found && isCalled && !isField {
		return text, true
	}
	if v := w.resolve(string(runes[:end])); v.Value != nil {
		return help.DescribeVariable(v.Variable) + v.preview, true
	}
	if found && !isField {
		return text, true
	}
	callee, _ := syntax.Context(string(runes[:start]))
	return w.describeCall(callee)
}

func (w *Workspace) describeCall(name string) (string, bool) {
	v, _ := w.interp.Peek(name)
	if _, ok := v.Value.(*value.Function); ok {
		return help.DescribeVariable(v), true
	}
	forms := command.Lookup(name)
	return help.Describe(forms), forms != nil
}

func wordAround(runes []rune, cursor int) (start, end int) {
	for start = cursor; start > 0 && syntax.IsNameRune(runes[start-1]); {
		start--
	}
	for end = cursor; end < len(runes) && syntax.IsNameRune(runes[end]); {
		end++
	}
	return start, end
}

// A glimpse is a value that was looked at from outside a cell, with the start of its plain form.
type glimpse struct {
	value.Variable
	preview string
}

// resolve finds the value of the path that code ends in. While a cell runs, it finds only variables.
func (w *Workspace) resolve(code string) glimpse {
	path := pathPattern().FindString(code[strings.LastIndexByte(code, '\n')+1:])
	root := path[:strings.IndexAny(path+".", ".[")]
	v, ok := w.interp.Peek(syntax.Canonical(root))
	if !ok {
		return glimpse{}
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	found := make(chan glimpse, 1)
	if w.acquire(ctx) {
		_ = w.supervise(ctx, func(Output) {}, func(func(interp.Output)) error { // a failure finds nothing
			return w.interp.Glimpse(path, func(v value.Value, preview string) {
				found <- glimpse{value.Variable{Name: path, Value: v}, preview}
			})
		})
	}
	select {
	case g := <-found:
		return g
	default:
		if root != path {
			return glimpse{}
		}
		return glimpse{Variable: v}
	}
}
