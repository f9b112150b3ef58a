package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/laurent/laurent/install"
	"github.com/laurent/laurent/internal/manual"
	"github.com/laurent/laurent/kernel"
)

func serve(args []string) error {
	flags := flag.NewFlagSet("kernel", flag.ContinueOnError)
	file := flags.String("f", "", "")
	if _, err := parse(flags, args); err != nil { // some clients pass their own operands on
		return err
	}
	if *file == "" {
		return wrongCall("kernel needs a connection file, -f FILE. Jupyter starts it so, after laurent install")
	}
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	return kernel.Serve(ctx, *file)
}

func register(args []string) error {
	dataDir, err := chooseDataDir("install", args)
	if err != nil {
		return err
	}
	binary, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := install.Register(dataDir, binary)
	if errors.Is(err, os.ErrPermission) {
		return fmt.Errorf("%w. To install the kernel for yourself alone, run laurent install --user", err)
	} else if err != nil {
		return err
	}
	fmt.Println("Installed the kernel laurent in", dir)
	return nil
}

func unregister(args []string) error {
	dataDir, err := chooseDataDir("uninstall", args)
	if err != nil {
		return err
	}
	dir, err := install.Unregister(dataDir)
	if err != nil {
		return err
	}
	fmt.Println("Removed the kernel laurent from", dir)
	return nil
}

func printManual(args []string) error {
	operands, err := parse(flag.NewFlagSet("manual", flag.ContinueOnError), args)
	if err != nil {
		return err
	}
	if len(operands) > 0 {
		return wrongCall("manual takes no arguments. To keep the page, write: laurent manual > manual.html")
	}
	_, err = os.Stdout.Write(manual.HTML())
	return err
}

func chooseDataDir(command string, args []string) (string, error) {
	flags := flag.NewFlagSet(command, flag.ContinueOnError)
	user := flags.Bool("user", false, "")
	environment := flags.Bool("sys-prefix", false, "")
	prefix := flags.String("prefix", "", "")
	operands, err := parse(flags, args)
	switch {
	case err != nil:
		return "", err
	case len(operands) > 0 || flags.NFlag() > 1:
		// a wrong call
	case *user || flags.NFlag() == 0:
		return install.UserDir()
	case *environment:
		return install.EnvironmentDir()
	case *prefix != "":
		return install.PrefixDir(*prefix), nil
	}
	return "", wrongCall(command + " takes one of --user, --sys-prefix and --prefix DIR")
}
