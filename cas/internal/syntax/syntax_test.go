package syntax

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work"
)

// bracketed writes an arithmetic tree with every grouping explicit.
func bracketed(x Node) string {
	switch x := x.(type) {
	case *Name:
		return x.Name
	case *Number:
		return fmt.Sprintf("%se%d", x.Digits, x.Exponent)
	case *Unary:
		return fmt.Sprintf("(%s %s)", x.Op, bracketed(x.X))
	case *Chain:
		text := bracketed(x.First)
		for _, link := range x.Links {
			text += fmt.Sprintf(" %s %s", link.Op, bracketed(link.X))
		}
		return "(" + text + ")"
	case *Lambda:
		return fmt.Sprintf("(%v -> %s)", x.Params, bracketed(x.Body))
	}
	return fmt.Sprintf("%T", x)
}

func TestPrecedence(t *testing.T) {
	for code, want := range map[string]string{
		"-x^y":                 "(- (x ^ y))",
		"a^-b^c*d":             "((a ^ (- (b ^ c))) * d)",
		"a/b*c - d + e":        "((a / b * c) - d + e)",
		"a..b + c":             "(a .. (b + c))",
		"not a in b..c or d":   "((not (a in (b .. c))) or d)",
		"a or b and c == d":    "(a or (b and (c == d)))",
		"a not in b":           "(a not in b)",
		"(i, j) -> i + j":      "([i j] -> (i + j))",
		"a -> b -> a*b":        "([a] -> ([b] -> (a * b)))",
		"a +\n\n  # note\n  b": "(a + b)",
		"(a\n + b)":            "(a + b)",
		"1.25e-3..2.":          "(125e-5 .. 2e0)",
		"−x⁻²·y″":              "((- (x ^ -2e0)) * y'')",
	} {
		program, err := Parse(nil, &Source{Text: code})
		if err != nil || len(program) != 1 {
			t.Errorf("%q: %d statements, %v", code, len(program), err)
		} else if got := bracketed(program[0].Node); got != want {
			t.Errorf("%q is %s, want %s", code, got, want)
		}
	}
}

func TestCanonical(t *testing.T) {
	for name, want := range map[string]string{
		"λ": "lambda", "ϵ₀": "eps0", "epsilon_r": "eps_r", "epsilons": "epsilons", "Δ_so": "Delta_so", "∆": "Delta",
		"µ": "mu", "ℏ": "hbar", "ℓ": "ell", "kₓ": "k_x", "𝐸": "E", "deﬁne": "define", "ς": "sigma", "é": "é", "e\u0301": "é",
	} {
		if got := Canonical(name); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestLocate(t *testing.T) {
	src := &Source{Text: "a\r\nb\rλ + $\nc"}
	if line, column, text := src.Locate(Pos(strings.Index(src.Text, "$"))); line != 3 || column != 5 || text != "λ + $" {
		t.Errorf("got %d:%d in %q", line, column, text)
	}
}

func TestNestingIsLimited(t *testing.T) {
	for _, unit := range []string{"(", "[", "{", "f(", "-", "not ", "x^", "x -> ", "if a {", "for i in a {", "if a {} else ", "a[1]."} {
		if _, err := Parse(nil, &Source{Text: strings.Repeat(unit, 200_000)}); !errors.Is(err, work.ErrLimit) {
			t.Errorf("%q repeated: %v", unit, err)
		}
	}
	if _, err := Parse(nil, &Source{Text: strings.Repeat("a*b + ", 200_000) + "c"}); err != nil {
		t.Errorf("a long sum is not nested: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"f(x, y) := if x < y { [i^2 for i in 1..x if i != 2] } else { r.a[1, 2] }; ?f",
		"for λ in {1.5e-3, .5} {\n A[1..2, 1] = subs(y'', x=\"a\\\"\") # c\n}", "(a, b) -> a² × √b − ε₁″:", "“a”",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		src := &Source{Text: text}
		program, err := Parse(nil, src)
		if failure := (*Error)(nil); errors.As(err, &failure) {
			src.Locate(failure.At)
		} else if err != nil {
			t.Fatalf("an error without a place: %v", err)
		}
		for _, s := range program {
			if again, err := Parse(nil, &Source{Text: "if a {" + text[s.Start():s.End()] + "}"}); len(again) != 1 && !errors.Is(err, work.ErrLimit) {
				t.Fatalf("the statement %q does not parse alone: %v", src.Of(s), err)
			}
		}
		Context(text)
		for name := range Mentions(text) {
			if again := scan(name, 0); again.text != name {
				t.Fatalf("the name %q reads back as %q", name, again.text)
			}
		}
		if back := scan(Quote(text), 0); back.kind != stringToken || back.text != text {
			t.Fatalf("the quoted text reads back as %q", back.text)
		}
	})
}
