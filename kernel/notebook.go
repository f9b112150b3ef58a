package kernel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/internal/atomicfile"
	"github.com/laurent/laurent/kernel/internal/nbformat"
)

// NotebookOptions say what RunNotebook does besides running the cells.
type NotebookOptions struct {
	// Output names the file for the notebook with its new outputs. It may be the input, which is
	// then replaced only if the run succeeds. If it is empty, nothing is written.
	Output string
	// Check makes it an error for an output to differ from the stored one in its value. In a notebook of an earlier
	// release, Show gets a warning that starts with the path for each difference that cannot be judged.
	Check bool
	// Parameters are assigned in a new cell, after the one tagged "parameters" or else at the top.
	Parameters []Parameter
	// Show, if it is not nil, receives each output as it appears.
	Show func(cas.Output)
}

// RunNotebook runs the cells of a notebook file in a new workspace, without Jupyter. It stops at the
// first that fails, unless that cell is tagged "raises-exception", and passes over those tagged
// "skip-execution". The same input gives the same bytes.
func RunNotebook(ctx context.Context, path string, options NotebookOptions) error {
	notebook, err := readNotebook(path)
	if err == nil {
		err = inject(notebook, options.Parameters)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	run := &notebookRun{NotebookOptions: options, path: path, workspace: cas.New(), checker: newChecker(notebook)}
	failure := run.cells(ctx, notebook.Cells)
	if options.Output == "" || failure != nil && (ctx.Err() != nil || sameFile(path, options.Output)) {
		return failure
	}
	return errors.Join(failure, writeNotebook(options.Output, notebook))
}

func readNotebook(path string) (*nbformat.Notebook, error) {
	data, err := readBounded(path)
	if inPath := (*os.PathError)(nil); errors.As(err, &inPath) {
		return nil, inPath.Err // the caller names the file
	} else if err != nil {
		return nil, err
	}
	notebook, err := nbformat.Parse(data)
	if err != nil {
		return nil, err
	}
	spec := notebook.Metadata("kernelspec")
	if name, _ := spec["name"].(string); name != "" && name != "laurent" && spec["language"] != "laurent" {
		return nil, fmt.Errorf("the notebook is for the kernel %q. If its cells are Laurent, choose that kernel in Jupyter and save it", name)
	}
	return notebook, nil
}

func readBounded(path string) ([]byte, error) {
	limit, err := sizeLimit()
	if err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit))
	if more, _ := file.Read(make([]byte, 1)); more > 0 {
		return nil, fmt.Errorf("the file is larger than the limit of %d bytes. Raise it with the environment variable %s", limit, limitVariable)
	}
	return data, err
}

func writeNotebook(path string, notebook *nbformat.Notebook) error {
	if notebook.Metadata("kernelspec") == nil {
		notebook.SetMetadata("kernelspec", object{"name": "laurent", "display_name": "Laurent", "language": "laurent"})
	}
	notebook.SetMetadata("language_info", languageInfo())
	// Jupytext takes a fence in Markdown for a code cell only if it knows the language.
	if notebook.Metadata("jupytext")["custom_language_magics"] == nil {
		notebook.SetMetadata("jupytext", object{"custom_language_magics": "laurent"})
	}
	data, err := notebook.Bytes()
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && os.SameFile(x, y)
}

type notebookRun struct {
	NotebookOptions
	path      string
	workspace workspace
	checker   *checker
	count     int
}

// cells runs the code cells and replaces their outputs. Those after a failure are left empty.
func (r *notebookRun) cells(ctx context.Context, cells []nbformat.Cell) error {
	var problems []error
	stopped := false
	for _, cell := range cells {
		if !cell.IsCode() {
			continue
		}
		stored := cell.Shown()
		cell.Clear()
		if stopped || cell.HasTag("skip-execution") || strings.TrimSpace(cell.Source()) == "" {
			continue
		}
		if err := r.cell(ctx, cell); err != nil && (ctx.Err() != nil || !cell.HasTag("raises-exception")) {
			problems, stopped = append(problems, fmt.Errorf("%s: %w", r.path, err)), true
		} else if difference := r.compare(ctx, stored, cell); difference != "" {
			problems = append(problems, fmt.Errorf("%s: %s: the output differs from the stored one\n%s", r.path, cellName(r.count), difference))
		}
	}
	if !stopped { // an interrupt in the last comparison must not pass for its success
		problems = append(problems, ctx.Err())
	}
	return errors.Join(problems...)
}

func (r *notebookRun) compare(ctx context.Context, stored nbformat.Shown, cell nbformat.Cell) string {
	if !r.Check {
		return ""
	}
	r.checker.Note(cell.Source())
	difference, open := r.checker.compare(ctx, stored, cell.Shown())
	for _, what := range open {
		if r.Show != nil {
			text := fmt.Sprintf("%s: %s: not compared: %s", r.path, cellName(r.count), what)
			r.Show(cas.Output{Plain: text, Printed: true, Warning: true})
		}
	}
	return difference
}

func (r *notebookRun) cell(ctx context.Context, cell nbformat.Cell) error {
	r.count++
	cell.SetCount(r.count)
	store := func(out cas.Output) {
		if r.Show != nil {
			r.Show(out)
		}
		stored := display(out, r.count)
		if out.Printed {
			stored = stream(streamName(out), out.Plain+"\n")
		}
		cell.AddOutput(stored.kind, stored.content)
	}
	err := guarded(func() error {
		return r.workspace.Eval(ctx, cas.Cell{Name: cellName(r.count), Code: cell.Source(), Dir: filepath.Dir(r.path)}, store)
	})
	if err != nil {
		cell.AddOutput("error", describe(err))
	}
	return err
}
