// Package atomicfile replaces a file in one step, so that a failure leaves the old one whole.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write puts data in the file at path. It follows a symbolic link and keeps the file's permissions.
func Write(path string, data []byte) error {
	err := write(path, data)
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // the name of the temporary file would only puzzle
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func write(path string, data []byte) error {
	old, err := os.Stat(path)
	if err != nil {
		return replace(path, data, nil)
	}
	if !old.Mode().IsRegular() { // a device or a pipe must be written to, not replaced
		return os.WriteFile(path, data, 0o666)
	}
	if old.Mode().Perm()&0o222 == 0 {
		return fs.ErrPermission
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return err
	}
	return replace(path, data, old)
}

func replace(path string, data []byte, old fs.FileInfo) error {
	dir := filepath.Dir(path)
	removeAbandoned(dir)
	name := temporaryName(dir)
	defer os.Remove(name)
	if file, link := createUnnamed(dir); file != nil {
		defer file.Close()
		if err := fill(file, data, old); err != nil {
			return err
		}
		if link(name) == nil {
			return os.Rename(name, path)
		}
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer file.Close()
	if err := fill(file, data, old); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	return os.Rename(name, path)
}

func fill(file *os.File, data []byte, old fs.FileInfo) error {
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if _, err := file.Write(data); err != nil {
		return err
	}
	return file.Sync()
}
