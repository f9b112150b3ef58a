//go:build !linux

package atomicfile

import "os"

// createUnnamed returns nil, since only Linux has files without a name.
func createUnnamed(string) (file *os.File, link func(name string) error) { return nil, nil }
