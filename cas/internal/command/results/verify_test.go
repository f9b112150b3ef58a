package results_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

// watch is told of each result of a command, while a test runs some code.
var watch func(form *command.Command, c *command.Call, result value.Value)

func TestMain(m *testing.M) {
	for _, area := range command.Areas() {
		for i := range area.Commands {
			form := &area.Commands[i]
			run := form.Run
			form.Run = func(c *command.Call) value.Value {
				result := run(c)
				watch(form, c, result)
				return result
			}
		}
	}
	m.Run()
}

func runCode(dir, code string) (in *interp.Interp, err error) {
	in = interp.New(work.NewMeter(work.DefaultLimits()))
	return in, in.Run(&syntax.Source{Name: "cell", Text: code, Dir: dir}, func(interp.Output) {})
}

func hasCheck(v value.Value) bool {
	switch v := v.(type) {
	case *value.Record:
		return v.Verify != nil
	case *value.Dressed:
		return v.Verify != nil
	case *value.Function:
		return v.Verify != nil
	}
	return false
}

// checkedForms runs the example of every command, and returns the usages of those that make a result with a check.
func checkedForms(t *testing.T) (usages []string) {
	for _, area := range command.Areas() {
		for _, example := range area.Commands {
			watch = func(form *command.Command, c *command.Call, result value.Value) {
				arguments, _ := c.Arguments()
				if form.Usage == example.Usage && hasCheck(result) && !slices.ContainsFunc(arguments, hasCheck) {
					usages = append(usages, form.Usage)
				}
			}
			dir := t.TempDir()
			for name, text := range example.Files {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			if _, err := runCode(dir, example.Example); err != nil {
				t.Errorf("%s: %v", example.Example, err)
			}
		}
	}
	return usages
}

// problems reads testdata/spoiled.txt.
func problems(t *testing.T) (codes []string) {
	data, err := os.ReadFile("testdata/spoiled.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			codes = append(codes, line)
		}
	}
	return codes
}

func TestEveryCheckIsShownWrongAnswers(t *testing.T) {
	covered := map[string]bool{}
	for _, code := range problems(t) {
		last := ""
		watch = func(form *command.Command, _ *command.Call, _ value.Value) { last = form.Usage }
		if _, err := runCode("", "r = "+code); err != nil {
			t.Errorf("%s: %v", code, err)
		}
		covered[last] = true
	}
	for _, usage := range checkedForms(t) {
		if !covered[usage] {
			t.Errorf("testdata/spoiled.txt has no call of %s", usage)
		}
	}
}

func TestVerifyRejectsSpoiledResults(t *testing.T) {
	for _, code := range problems(t) {
		name, _, _ := strings.Cut(code, "(")
		t.Run(name, func(t *testing.T) {
			s := spoilCode(t, code)
			switch {
			case s.tried == 0:
				t.Errorf("%s\nwas not spoiled at all", code)
			case s.accepted != nil:
				t.Errorf("%s\nverify accepts:\n%s", code, strings.Join(slices.Compact(s.accepted), "\n"))
			}
		})
	}
}

// spoilCode does its work inside a call of len, which lends it the workspace and the provisos of the result.
func spoilCode(t *testing.T, code string) (s *spoiler) {
	watch = func(form *command.Command, c *command.Call, _ value.Value) {
		if form.Name != "len" || s != nil {
			return
		}
		arguments, _ := c.Arguments()
		s = &spoiler{Call: c, result: arguments[0].(value.List)[0], given: c.TakeAll()}
		notes, err := s.verify()
		if err != nil {
			t.Errorf("%s\nverify rejects the right result: %v", code, err)
		}
		if _, parts, found := strings.Cut(code, "# unchecked: "); found {
			if want := "verify did not check " + parts; !slices.Equal(notes, []string{want}) {
				t.Errorf("%s\nhas the notes %q, and should have %q", code, notes, want)
			}
			s.unchecked, notes = strings.Split(parts, ", "), nil
		}
		s.accepted, s.upToConstant = notes, strings.HasSuffix(code, "# up to a constant")
		s.spoil()
	}
	if _, err := runCode("", "r = "+code+"\nlen([r])"); err != nil {
		t.Fatalf("%s\n%v", code, err)
	}
	return s
}
