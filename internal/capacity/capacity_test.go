package capacity

import (
	"testing"
	"testing/fstest"
)

func TestMemory(t *testing.T) {
	const status = "Name:\tlaurent\nVmPeak:\t 9 kB\nVmSize:\t    1000 kB\nVmData:\t     100 kB\n"
	limits := func(data, addresses string) string {
		return "Limit   Soft Limit   Hard Limit   Units\nMax data size  " + data + "  unlimited  bytes\n" +
			"Max address space  " + addresses + "  unlimited  bytes\n"
	}
	for name, c := range map[string]struct {
		files []string
		want  int64
	}{
		"no files":  {nil, Unbounded},
		"no limits": {[]string{"proc/self/limits", limits("unlimited", "unlimited")}, Unbounded},
		"ulimit -v": {[]string{"proc/self/limits", limits("unlimited", "3024000"), "proc/self/status", status}, 1e6},
		"ulimit -d": {[]string{"proc/self/limits", limits("502400", "3024000"), "proc/self/status", status}, 2e5},
		"a container": {
			[]string{"proc/self/cgroup", "0::/\n", "sys/fs/cgroup/memory.max", "268435456\n"}, 1 << 28},
		"a container without a limit": {
			[]string{"proc/self/cgroup", "0::/\n", "sys/fs/cgroup/memory.max", "max\n"}, Unbounded},
		"a step of a batch job": {[]string{"proc/self/cgroup", "0::/slurm/job_7/step_0\n",
			"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n", "sys/fs/cgroup/slurm/job_7/memory.max", "5000\n",
			"sys/fs/cgroup/slurm/memory.high", "7000\n", "sys/fs/cgroup/other/memory.max", "1\n"}, 5000},
		"version 1, with the host's path": {[]string{"proc/self/cgroup", "5:cpu:/x\n4:memory:/docker/ab\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes", "6000\n"}, 6000},
		"version 1, without a limit": {[]string{"proc/self/cgroup", "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"}, Unbounded},
	} {
		root := fstest.MapFS{}
		for i := 0; i < len(c.files); i += 2 {
			root[c.files[i]] = &fstest.MapFile{Data: []byte(c.files[i+1])}
		}
		if got := memory(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
