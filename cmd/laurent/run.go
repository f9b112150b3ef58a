package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/kernel"
)

// onConsole runs a computation that Ctrl-C interrupts, and prints the plain form of its outputs.
func onConsole(compute func(ctx context.Context, show func(cas.Output)) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var unwritten error
	err := compute(ctx, func(out cas.Output) {
		stream := os.Stdout
		if out.Warning {
			stream = os.Stderr
		}
		_, err := fmt.Fprintln(stream, out.Plain)
		unwritten = cmp.Or(unwritten, err)
	})
	return cmp.Or(err, unwritten)
}

func evalCell(w *cas.Workspace, name, code string) error {
	return onConsole(func(ctx context.Context, show func(cas.Output)) error {
		return w.Eval(ctx, cas.Cell{Name: name, Code: code}, show)
	})
}

// eval has no options, because code may start with a minus sign.
func eval(args []string) error {
	switch {
	case len(args) == 1 && args[0] == "--help":
		return flag.ErrHelp
	case len(args) == 1 || len(args) == 2 && args[0] == "--":
		return evalCell(cas.New(), "eval", args[len(args)-1])
	}
	return wrongCall("eval takes the code as one argument, in quotes: laurent eval 'factor(x^2 - 1)'")
}

func run(args []string) error {
	var options kernel.NotebookOptions
	flags := flag.NewFlagSet("run", flag.ContinueOnError)
	flags.StringVar(&options.Output, "o", "", "")
	flags.BoolVar(&options.Check, "check", false, "")
	flags.Func("set", "", func(text string) error {
		parameter, err := parseParameter(text)
		options.Parameters = append(options.Parameters, parameter)
		return err
	})
	operands, err := parse(flags, args)
	if err != nil {
		return err
	}
	if len(operands) != 1 {
		return wrongCall("run takes one file: a script or a notebook")
	}
	path := operands[0]
	if strings.EqualFold(filepath.Ext(path), ".ipynb") {
		return runNotebook(path, options)
	}
	if flags.NFlag() > 0 {
		return wrongCall(`-o, --check and --set are for notebooks. To give a script a value, write: laurent eval 'a = 1; load("FILE.lau")'`)
	}
	return runScript(path)
}

func runScript(path string) error {
	return onConsole(func(ctx context.Context, show func(cas.Output)) error {
		return cas.New().EvalFile(ctx, path, show)
	})
}

func runNotebook(path string, options kernel.NotebookOptions) error {
	return onConsole(func(ctx context.Context, show func(cas.Output)) error {
		switch {
		case options.Check: // only what could not be compared
			options.Show = func(out cas.Output) {
				if out.Warning && strings.HasPrefix(out.Plain, path+": ") {
					show(out)
				}
			}
		case options.Output == "":
			options.Show = show
		}
		return kernel.RunNotebook(ctx, path, options)
	})
}

func parseParameter(text string) (kernel.Parameter, error) {
	name, value, _ := strings.Cut(text, "=")
	p := kernel.Parameter{Name: strings.TrimSpace(name), Value: strings.TrimSpace(value)}
	foreign := func(r rune) bool { return r != '_' && !unicode.In(r, unicode.Letter, unicode.Number) }
	if p.Name == "" || strings.ContainsFunc(p.Name, foreign) || p.Value == "" {
		return p, errors.New("write NAME=VALUE, as in --set a=1/2")
	}
	if cas.IsComplete(p.Name+" = "+p.Value) != cas.Complete {
		return p, fmt.Errorf("%s = %s is not a statement of the language. A string needs double quotes", p.Name, p.Value)
	}
	return p, nil
}
