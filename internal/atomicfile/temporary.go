package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"syscall"
	"time"
)

// temporaryName says which process on which machine writes the file, so that another can tell if it was abandoned.
func temporaryName(dir string) string {
	return filepath.Join(dir, fmt.Sprintf(".laurent-%s-%d-%s", machine(), os.Getpid(), rand.Text()))
}

func machine() string {
	host, _ := os.Hostname() // without one, all machines count as the same
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(host)))
}

// temporaryPattern also matches the names that earlier releases gave, which had only the random part.
var temporaryPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\.laurent-(?:([0-9a-f]{8})-([0-9]+)-)?[A-Z2-7]{26}$`)
})

// longestWrite is how long a temporary file may lie unchanged before it counts as abandoned.
const longestWrite = time.Hour

// swept has the folders that removeAbandoned has been through.
var swept sync.Map

// removeAbandoned does its best to remove what killed processes left in a folder. It looks once in each.
func removeAbandoned(dir string) {
	if _, done := swept.LoadOrStore(dir, true); done {
		return
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		match := temporaryPattern().FindStringSubmatch(entry.Name())
		if match == nil || !entry.Type().IsRegular() {
			continue
		}
		info, err := entry.Info()
		if err == nil && time.Since(info.ModTime()) > longestWrite || match[1] == machine() && hasEnded(match[2]) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

func hasEnded(pid string) bool {
	n, err := strconv.Atoi(pid)
	if err != nil {
		return false
	}
	process, err := os.FindProcess(n)
	if err != nil { // as on Windows, where there is none
		return true
	}
	defer func() { _ = process.Release() }()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
