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

	"github.com/laurent/laurent/internal/atomicfile"
)

//go:embed kernel.json logo-*
var files embed.FS

const specName = "kernel.json"

func kernelDir(dataDir string) string { return filepath.Join(dataDir, "kernels", "laurent") }

// Register tells Jupyter to start the kernel with this binary, and returns the folder that it wrote.
func Register(dataDir, binary string) (string, error) {
	dir := kernelDir(dataDir)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	entries, err := files.ReadDir(".")
	if err != nil {
		return "", err
	}
	for _, entry := range entries {
		data, err := files.ReadFile(entry.Name())
		if err == nil && entry.Name() == specName {
			data, err = withBinary(data, binary)
		}
		if err == nil {
			err = atomicfile.Write(filepath.Join(dir, entry.Name()), data)
		}
		if err != nil {
			return "", err
		}
	}
	return dir, nil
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
	return dir, os.RemoveAll(dir)
}
