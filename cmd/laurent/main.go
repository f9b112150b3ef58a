// Laurent is a Jupyter kernel and a command line for exact symbolic computation.
// Run "laurent --help" for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"

	"github.com/laurent/laurent/cas"
)

func main() {
	paceCollector()
	if len(os.Args) != 3 || os.Args[1] != "eval" && os.Args[1] != "run" {
		fmt.Fprintln(os.Stderr, "usage: laurent eval 'CODE' | laurent run FILE.lau")
		os.Exit(2)
	}
	if err := evaluate(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func evaluate(command, argument string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	emit := func(out cas.Output) { fmt.Println(out.Plain) }
	if command == "run" {
		return cas.New().EvalFile(ctx, argument, emit)
	}
	return cas.New().Eval(ctx, cas.Cell{Name: "eval", Code: argument}, emit)
}
