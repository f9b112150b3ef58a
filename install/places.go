package install

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// UserDir returns Jupyter's data directory for the current user.
func UserDir() (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", err
	}
	switch runtime.GOOS {
	case "darwin":
		return filepath.Join(home, "Library", "Jupyter"), nil
	case "windows":
		return filepath.Join(cmp.Or(os.Getenv("APPDATA"), filepath.Join(home, "AppData", "Roaming")), "jupyter"), nil
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter"), nil
}

// PrefixDir returns Jupyter's data directory in the Python environment at prefix.
func PrefixDir(prefix string) string { return filepath.Join(prefix, "share", "jupyter") }

// EnvironmentDir returns Jupyter's data directory in the active Python environment.
func EnvironmentDir() (string, error) {
	if prefix := cmp.Or(os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX")); prefix != "" {
		return PrefixDir(prefix), nil
	}
	for _, python := range []string{"python3", "python"} {
		prefix, err := exec.Command(python, "-c", "import os, sys; sys.stdout.buffer.write(os.fsencode(sys.prefix))").Output()
		if err == nil && len(prefix) > 0 {
			return PrefixDir(strings.TrimSpace(string(prefix))), nil
		}
	}
	return "", errors.New("no Python environment is active. Activate one, or name it with --prefix DIR")
}
