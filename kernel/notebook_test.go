package kernel

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/laurent/laurent/cas"
)

// The command line's use of RunNotebook is tested in tests/test_run_notebook.py.

func writeCells(t *testing.T, sources ...string) string {
	t.Helper()
	cells := ""
	for _, source := range sources {
		cells += fmt.Sprintf(`,{"cell_type": "code", "source": %q}`, source)
	}
	path := filepath.Join(t.TempDir(), "in.ipynb")
	if err := os.WriteFile(path, []byte(`{"nbformat": 4, "cells": [`+cells[1:]+`]}`), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestNotebookChecksAgainstItsOwnOutput(t *testing.T) {
	path := writeCells(t, "print(a)", "a^2")
	set := func(value string) []Parameter { return []Parameter{{"a", value}} }
	equal(t, RunNotebook(t.Context(), path, NotebookOptions{Output: path, Parameters: set("3")}), "null")
	equal(t, RunNotebook(t.Context(), path, NotebookOptions{Check: true}), "null")
	equal(t, fmt.Sprint(RunNotebook(t.Context(), path, NotebookOptions{Check: true, Parameters: set("-3")})),
		path+": cell 2: the output differs from the stored one\n  stored: \"3\\n\" (stdout)\n  now:    \"-3\\n\" (stdout)")
}

func TestCheckIgnoresTimings(t *testing.T) {
	path := writeCells(t, "for n in 1..20 { time(det(eye(n))) }")
	equal(t, RunNotebook(t.Context(), path, NotebookOptions{Output: path}), "null")
	equal(t, fmt.Sprint(RunNotebook(t.Context(), path, NotebookOptions{Check: true})), "<nil>")
}

func TestInterruptedNotebookWritesNothing(t *testing.T) {
	path, out := writeCells(t, "1", "2"), filepath.Join(t.TempDir(), "out.ipynb")
	ctx, interrupt := context.WithCancel(t.Context())
	err := RunNotebook(ctx, path, NotebookOptions{Output: out, Show: func(cas.Output) { interrupt() }})
	if _, missing := os.Stat(out); !errors.Is(err, context.Canceled) || missing == nil {
		t.Errorf("the run gave %v, and the output %v", err, missing)
	}
}
