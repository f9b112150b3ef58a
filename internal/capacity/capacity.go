// Package capacity finds how much memory the system lets this process have.
package capacity

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Unbounded stands for no limit.
const Unbounded = math.MaxInt64

// Memory is the number of bytes that the heap may take, with its garbage, or Unbounded.
var Memory = sync.OnceValue(func() int64 {
	if runtime.GOOS != "linux" { // other systems have no control groups, and do not enforce ulimit -v
		return Unbounded
	}
	return memory(os.DirFS("/"))
})

func memory(root fs.FS) int64 {
	limits := text(root, "proc/self/limits")
	return min(ofControlGroups(root), ofAddresses(root, limits, "Max address space", "VmSize:"),
		ofAddresses(root, limits, "Max data size", "VmData:"))
}

// ofAddresses is what is left under ulimit -v or -d. The runtime has taken its share already. It takes addresses
// in large pieces and never gives one back, so not all of the rest can be filled.
func ofAddresses(root fs.FS, limits, limit, used string) int64 {
	most := numberAfter(limits, limit, Unbounded)
	if most == Unbounded {
		return most
	}
	return max(0, most-1024*numberAfter(text(root, "proc/self/status"), used, 0)) / 2
}

// ofControlGroups is the least limit of the process's group and those above it, in either version of cgroups.
// A container sees its own group as the root, whatever path it is told.
func ofControlGroups(root fs.FS) int64 {
	least := int64(Unbounded)
	for line := range strings.Lines(text(root, "proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		var mount string
		var files []string
		switch {
		case len(fields) < 3:
			continue
		case fields[1] == "":
			mount, files = "sys/fs/cgroup", []string{"memory.max", "memory.high"}
		case slices.Contains(strings.Split(fields[1], ","), "memory"):
			mount, files = "sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		}
		for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
			for _, file := range files {
				least = min(least, numberAfter(text(root, path.Join(mount, group, file)), "", Unbounded))
			}
			if group == "/" {
				break
			}
		}
	}
	if least > 1<<60 { // the first version's way to say that there is none
		return Unbounded
	}
	return least
}

// text is empty for a file that cannot be read.
func text(root fs.FS, name string) string {
	data, _ := fs.ReadFile(root, name)
	return string(data)
}

// numberAfter reads the word after a heading.
func numberAfter(text, heading string, otherwise int64) int64 {
	_, rest, _ := strings.Cut(text, heading)
	if words := strings.Fields(rest); len(words) > 0 {
		if n, err := strconv.ParseInt(words[0], 10, 64); err == nil {
			return n
		}
	}
	return otherwise
}
