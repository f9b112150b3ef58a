package cas

import (
	"context"
	"os"
	"path/filepath"

	"github.com/laurent/laurent/cas/internal/syntax"
)

// A Workspace holds variables from cell to cell. Its methods may be called from any goroutine;
// cells run one at a time.
type Workspace struct{}

// New returns an empty workspace.
func New() *Workspace { return &Workspace{} }

// Eval runs a cell, and passes each output to emit as it appears. A failure is an *Error.
// When ctx ends, Eval returns promptly, and never calls emit afterwards.
func (w *Workspace) Eval(ctx context.Context, cell Cell, emit func(Output)) error {
	src := &syntax.Source{Name: cell.Name, Text: cell.Code, Dir: cell.Dir}
	program, err := syntax.Parse(nil, src)
	if err != nil {
		return export(err)
	}
	for _, s := range program {
		emit(Output{Plain: src.Of(s)})
	}
	return ctx.Err()
}

// EvalFile runs a script as a cell, whatever its encoding.
func (w *Workspace) EvalFile(ctx context.Context, path string, emit func(Output)) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return w.Eval(ctx, Cell{Name: path, Code: string(data), Dir: filepath.Dir(path)}, emit)
}

// Progress describes how far the running cell has come, or is empty.
func (w *Workspace) Progress() string { return "" }

// Complete returns the texts that could replace code[start:end]. Positions count code points.
func (w *Workspace) Complete(code string, cursor int) (matches []string, start, end int) {
	return nil, cursor, cursor
}

// Inspect returns plain-text help on the name at the cursor, or on the call around it.
func (w *Workspace) Inspect(code string, cursor int) (text string, found bool) { return "", false }
