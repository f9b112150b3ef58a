// Laurent is a Jupyter kernel and a command line for exact symbolic computation.
// Run "laurent --help" for its commands.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/laurent/laurent/kernel"
)

const usage = `Laurent: exact symbolic computation, in Jupyter or at the command line.

Usage:
  laurent                      start a prompt, or run standard input
  laurent eval 'CODE'          run code and print its results
  laurent run FILE.lau         run a script and print its results
  laurent run NB.ipynb         run a notebook, without Jupyter, and print its results
      -o OUT.ipynb               write the notebook with its new outputs instead
      --check                    fail if an output differs from the stored one
      --set NAME=VALUE           set a parameter; may be repeated
  laurent install              register the kernel with Jupyter
      --user                     for this user (the default)
      --sys-prefix               in the active Python environment
      --prefix DIR               in the Python environment at DIR
  laurent uninstall            undo install; takes the same options
  laurent manual > FILE.html   write the manual as one web page
  laurent kernel -f FILE       serve Jupyter on the sockets of a connection file
  laurent pipe                 serve the Python package on standard input and output
  laurent --help | --version

The exit status is 0 for success, 1 for a failure and 2 for a wrong call.
For the language, try: laurent eval 'help()'
`

// A wrongCall is a mistake in the arguments.
type wrongCall string

func (w wrongCall) Error() string { return string(w) }

func main() {
	paceCollector()
	fitMemory()
	log.SetFlags(0)
	log.SetPrefix("laurent: ")
	var wrong wrongCall
	switch err := dispatch(os.Args[1:]); {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
	case errors.As(err, &wrong):
		log.Printf("%v\nRun laurent --help for the commands and their options.", wrong)
		os.Exit(2)
	case err != nil:
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func dispatch(args []string) error {
	if len(args) == 0 {
		return prompt()
	}
	switch command, rest := args[0], args[1:]; command {
	case "eval":
		return eval(rest)
	case "run":
		return run(rest)
	case "install":
		return register(rest)
	case "uninstall":
		return unregister(rest)
	case "manual":
		return printManual(rest)
	case "kernel":
		return serve(rest)
	case "pipe":
		return servePipe(rest)
	case "help", "--help", "-h":
		return flag.ErrHelp
	case "version", "--version":
		fmt.Println("laurent", kernel.Version)
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return wrongCall(fmt.Sprintf("to run a file, write: laurent run %s", args[0]))
	}
	return wrongCall(fmt.Sprintf("%q is not a command", args[0]))
}

// parse reads options, which may come before or after the operands, and returns the operands.
func parse(flags *flag.FlagSet, args []string) (operands []string, err error) {
	flags.SetOutput(io.Discard)
	for {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, wrongCall(flags.Name() + ": " + err.Error())
		}
		if flags.NArg() == 0 {
			return operands, nil
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
}
