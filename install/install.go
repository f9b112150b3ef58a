// Package install registers the kernel with Jupyter, which finds a kernel as a folder
// kernels/NAME in one of its data directories.
package install

import (
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	_ "github.com/laurent/laurent/docs" // gives package manual its pages
	"github.com/laurent/laurent/internal/atomicfile"
	"github.com/laurent/laurent/internal/manual"
)

//go:embed kernel.json logo-* labextension
var files embed.FS

const specName = "kernel.json"

func kernelDir(dataDir string) string { return filepath.Join(dataDir, "kernels", "laurent") }

// extensionDir is where JupyterLab finds the extension that highlights our cells.
func extensionDir(dataDir string) string { return filepath.Join(dataDir, "labextensions", "laurent") }

// Register tells Jupyter to start the kernel with this binary, and returns the folder that it wrote. The manual goes
// there too, and the extension to JupyterLab into a folder of its own.
func Register(dataDir, binary string) (string, error) {
	dir := kernelDir(dataDir)
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := files.ReadFile(name)
		if err == nil && name == specName {
			data, err = withBinary(data, binary)
		}
		if err != nil {
			return err
		}
		if rest, ok := strings.CutPrefix(name, "labextension/"); ok {
			return write(filepath.Join(extensionDir(dataDir), rest), data)
		}
		return write(filepath.Join(dir, name), data)
	})
	if err == nil {
		err = write(filepath.Join(dir, manual.File), manual.HTML())
	}
	if err != nil {
		return "", err
	}
	return dir, nil
}

func write(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

// withBinary puts the binary's absolute path in a kernel.json: Jupyter may have another PATH.
func withBinary(template []byte, binary string) ([]byte, error) {
	var spec map[string]any
	if err := json.Unmarshal(template, &spec); err != nil {
		return nil, err
	}
	binary, err := filepath.Abs(binary)
	if err != nil {
		return nil, err
	}
	spec["argv"].([]any)[0] = binary
	data, err := json.MarshalIndent(spec, "", "  ")
	return append(data, '\n'), err
}

// Unregister removes what Register wrote, and returns the folder that held it.
func Unregister(dataDir string) (string, error) {
	dir := kernelDir(dataDir)
	if _, err := os.Stat(filepath.Join(dir, specName)); errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("no kernel is installed in %s. Give the option that it was installed with; "+
			"jupyter kernelspec list shows where it is", dir)
	}
	return dir, errors.Join(os.RemoveAll(dir), os.RemoveAll(extensionDir(dataDir)))
}
