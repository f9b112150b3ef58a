package cas

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/laurent/laurent/cas/internal/interp"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

func expect(t *testing.T, w *Workspace, dir, code, want string) {
	t.Helper()
	if got := run(w, dir, code); got != want {
		t.Errorf("%s\ngot:  %s\nwant: %s", code, got, want)
	}
}

func TestInterruptChangesNothing(t *testing.T) {
	w := New()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	err := w.Eval(ctx, Cell{Code: "a = 1\nfor i in 1..10^15 { a = 2; if i == 1 { print(i) } }"}, func(Output) { cancel() })
	var failure *Error
	if !errors.Is(err, context.Canceled) || !errors.As(err, &failure) || failure.Line != 2 {
		t.Errorf("got %v", err)
	}
	expect(t, w, "", "a", "1")
}

// A job that cannot reach a Check stands for one long call of math/big.
func TestStuckWorkIsLeftBehind(t *testing.T) {
	w, stuck := New(), make(chan struct{})
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	w.acquire(ctx)
	err := w.supervise(ctx, func(Output) { t.Error("abandoned work showed something") }, func(emit func(interp.Output)) error {
		return w.interp.Run(&syntax.Source{Text: `if true { a = 1; print(a) }`}, func(out interp.Output) {
			cancel()
			<-stuck
			emit(out)
		})
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	close(stuck)
	expect(t, w, "", "a", "a")
}

func TestMemoryWatchdog(t *testing.T) {
	w := New()
	code := "limits(memory=2^26); kept = 1\nhog = [2^(10^6) + i for i in 1..10^4]"
	err := w.Eval(context.Background(), Cell{Code: code}, func(Output) {})
	if !errors.Is(err, work.ErrLimit) || !strings.Contains(err.Error(), "memory in use") {
		t.Errorf("got %v", err)
	}
	expect(t, w, "", "vars()", `["kept"]`)
}

func TestLoad(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"lib/outer.lau": "load(\"inner.lau\")\nb = a + 1",
		"lib/inner.lau": "a = 1",
		"bad.lau":       "c = 1\nd = 1/0",
		"self.lau":      `load("self.lau")`,
		"future.lau":    "# Laurent values, format 99\na = 5",
	} {
		writeFile(t, filepath.Join(dir, name), text)
	}
	w := New()
	expect(t, w, dir, `load("lib/outer.lau"); b`, "2")
	expect(t, w, dir, `load("bad.lau")`, "error 2:6: division by zero (reached from cell:1:1)")
	expect(t, w, dir, "c", "c")
	for name, want := range map[string]string{"self.lau": "loads itself", "future.lau": "format 99", "absent.lau": "absent.lau"} {
		if got := run(w, dir, `load("`+name+`")`); !strings.HasPrefix(got, "error") || !strings.Contains(got, want) {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestScriptEncodings(t *testing.T) {
	const script = "# Hegedüs\r\n\r\nµ = 2 × 3²\r\nprint(mu)\r\n"
	var wide, narrow []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + script)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, r := range script {
		narrow = append(narrow, byte(r))
	}
	for name, text := range map[string]string{"BOM": "\ufeff" + script, "UTF-16": string(wide), "Windows-1252": string(narrow)} {
		path, shown := filepath.Join(t.TempDir(), "script.lau"), ""
		writeFile(t, path, text)
		if err := New().EvalFile(context.Background(), path, func(out Output) { shown += out.Plain }); err != nil || shown != "18" {
			t.Errorf("%s: %q, %v", name, shown, err)
		}
	}
}

func TestIsComplete(t *testing.T) {
	for code, want := range map[string]Status{
		"": Complete, "a = 1": Complete, "a =": Incomplete, "[1,\n2": Incomplete, "a +\n": Incomplete,
		"for i in 1..3 {\n i": Incomplete, "2x": Invalid, `"open`: Invalid, "(]": Invalid,
	} {
		if got := IsComplete(code); got != want {
			t.Errorf("%q is %s, want %s", code, got, want)
		}
	}
}

// cursorIn removes the | that marks a cursor.
func cursorIn(marked string) (code string, cursor int) {
	return strings.Replace(marked, "|", "", 1), slices.Index([]rune(marked), '|')
}

const assistSetUp = "qgap = 3/2; qf(x) = x^2; r = record(values=1, vectors=2, parts=[record(size=3)])"

func TestComplete(t *testing.T) {
	w := New()
	expect(t, w, "", assistSetUp, "")
	for marked, want := range map[string]string{
		"λ + conca|([1])":         "λ + concat([1])",
		"1..qg|":                  "1..qgap",
		"r.v|":                    "r.values r.vectors",
		"len(r.parts[1].s|":       "len(r.parts[1].size",
		"sort([len(a)], key|":     "sort([len(a)], key=",
		`2*\lambda|`:              "2*λ",
		`\ep|`:                    "ε",
		`\p|`:                     `\phi \pi \psi`,
		`"conca|`:                 "",
		"# conca|":                "",
		"nothing.v|":              "",
		"limits(order=1,\n  rec|": "limits(order=1,\n  recursion= limits(order=1,\n  record",
	} {
		code, cursor := cursorIn(marked)
		matches, start, end := w.Complete(code, cursor)
		for i, match := range matches {
			matches[i] = string([]rune(code)[:start]) + match + string([]rune(code)[end:])
		}
		if got := strings.Join(matches, " "); got != want {
			t.Errorf("%q gives %q, want %q", marked, got, want)
		}
	}
}

func TestInspect(t *testing.T) {
	w := New()
	expect(t, w, "", assistSetUp+"; prod = 2", "")
	for marked, want := range map[string]string{
		"pr|od(1..3)":        "> prod(1..10)",
		"prod| + 1":          "prod is a number",
		"sum([len(a), λ|":    "sum(list)",
		"qgap|":              "qgap is a number\n  3/2",
		"qf(1, |":            "qf(x) = x^2",
		"r|":                 ".values, .vectors",
		"r.parts[1].si|ze":   "r.parts[1].size is a number",
		"unknown| + (1 + 2)": "",
	} {
		if got, found := w.Inspect(cursorIn(marked)); found != (want != "") || !strings.Contains(got, want) {
			t.Errorf("%q gives %q, want %q", marked, got, want)
		}
	}
}

// FuzzEval looks for crashes in the evaluator and the commands, and in the help on unfinished code.
func FuzzEval(f *testing.F) {
	for _, seed := range []string{
		"A = [[1, a], [a, 4]]; A[1, 1..2] = [x, I]; A^-1*[1, 2]", "f(n) = if n < 1 { [] } else { concat(f(n - 1), [n]) }; sort(f(3), key=v -> -v)",
		"r = record(a=1); for i in 1..2 { print(r.a in [1, inf], min(i, 2.5)) }",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, code string) {
		if names := syntax.Mentions(code); names["save"] || names["load"] || names["read_matrix"] || names["limits"] {
			t.Skip("the fuzzer may not touch files or limits")
		}
		w := New()
		w.interp.SetLimits(work.Limits{Nesting: 50, Recursion: 20, Bits: 4096, Degree: 50, Entries: 500, Order: 10, Terms: 16, Memory: 1 << 30})
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		if err := w.Eval(ctx, Cell{Code: code}, func(Output) {}); err != nil && strings.Contains(err.Error(), "internal error") {
			t.Fatal(err)
		}
		w.Complete(code, len(code)/2)
		w.Inspect(code, len(code)/2)
	})
}
