package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/kernel"
)

// prompt reads and runs statements until the end of input. Input that is not a terminal is a script.
func prompt() error {
	cooked, err := liner.TerminalMode()
	if err != nil {
		return runInput()
	}
	w := cas.New()
	editor := newEditor(w)
	defer editor.Close()
	raw, err := liner.TerminalMode()
	if err != nil {
		return err
	}
	fmt.Printf("Laurent %s. help() lists the commands, Tab completes, and Ctrl-D leaves.\n", kernel.Version)
	for {
		code, err := readStatement(editor)
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			continue
		case errors.Is(err, io.EOF):
			fmt.Println()
			return nil
		case err != nil:
			return err
		case isFarewell(code):
			return nil
		}
		saveHistory(editor)
		_ = cooked.ApplyMode() // so that Ctrl-C is a signal while the statement runs
		if err := evalCell(w, "input", code); err != nil {
			fmt.Fprintln(os.Stderr, err)
		}
		_ = raw.ApplyMode()
	}
}

func runInput() error {
	const limit = 64 << 20
	code, err := io.ReadAll(io.LimitReader(os.Stdin, limit+1))
	if err != nil {
		return err
	}
	if len(code) > limit {
		return fmt.Errorf("standard input is longer than %d bytes. Save it to a file and use load", limit)
	}
	return evalCell(cas.New(), "stdin", string(code))
}

func isFarewell(code string) bool {
	word := strings.TrimSuffix(strings.TrimSpace(code), "()")
	return word == "exit" || word == "quit"
}

func newEditor(w *cas.Workspace) *liner.State {
	editor := liner.NewLiner()
	editor.SetCtrlCAborts(true)
	editor.SetMultiLineMode(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(func(line string, cursor int) (head string, matches []string, tail string) {
		runes := []rune(line)
		matches, start, end := w.Complete(line, cursor)
		return string(runes[:start]), matches, string(runes[end:])
	})
	if history, err := os.ReadFile(historyFile()); err == nil {
		_, _ = editor.ReadHistory(bytes.NewReader(history)) // a damaged history is no reason to stop
	}
	return editor
}

// readStatement asks for more lines while a bracket is open or an operator ends the line.
func readStatement(editor *liner.State) (string, error) {
	code := ""
	for sign := "> "; ; sign = ". " {
		line, err := editor.Prompt(sign)
		if errors.Is(err, liner.ErrNotTerminalOutput) {
			return "", errors.New("the prompt needs a terminal for its output. To save results, use laurent run FILE.lau > OUT")
		} else if err != nil {
			return "", err
		}
		if strings.TrimSpace(line) != "" {
			editor.AppendHistory(line)
		}
		if code += line + "\n"; cas.IsComplete(code) != cas.Incomplete {
			return code, nil
		}
	}
}

// historyFile returns the path of the history, or nothing if the user has no home.
func historyFile() string {
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".laurent_history")
}

// saveHistory does its best: the prompt works without a history.
func saveHistory(editor *liner.State) {
	var history bytes.Buffer
	if _, err := editor.WriteHistory(&history); err == nil {
		_ = os.WriteFile(historyFile(), history.Bytes(), 0o600)
	}
}
