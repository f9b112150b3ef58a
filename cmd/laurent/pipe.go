package main

import (
	"os"
	"os/signal"

	"github.com/laurent/laurent/cas"
)

// servePipe leaves Ctrl-C to the program at the other end, which knows whether it is waiting for us.
func servePipe(args []string) error {
	if len(args) > 0 {
		return wrongCall("pipe takes no arguments")
	}
	signal.Ignore(os.Interrupt)
	return cas.ServePipe(os.Stdin, os.Stdout)
}
