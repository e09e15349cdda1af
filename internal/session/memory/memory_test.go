package memory

import (
	"runtime"
	"testing"
	"testing/fstest"
)

func TestParseSize(t *testing.T) {
	const refused = -1
	for text, want := range map[string]int64{
		"500": 500 << 20, "500M": 500 << 20, "4g": 4 << 30, "1.5GiB": 3 << 29, "2 GB": 2 << 30, "65536K": 64 << 20,
		"1T": 1 << 40, "0": 0, "99999999999T": 1 << 62,
		"": refused, "G": refused, "-1G": refused, "4X": refused, "4B": refused, "lots": refused, "1e3": refused,
	} {
		if got, err := ParseSize(text); (err != nil) != (want == refused) || err == nil && got != want {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestLimit(t *testing.T) {
	const meminfo = "MemTotal:       8 kB\nMemFree:        1 kB\n"
	for name, test := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"not Linux": {nil, 0},
		"no group":  {map[string]string{"proc/meminfo": meminfo}, 8192},
		"version 2, limited by a parent": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n", "sys/fs/cgroup/job/memory.max": "3000\n",
			"sys/fs/cgroup/other/memory.max": "1\n",
		}, 3000},
		"version 2, throttled": {map[string]string{
			"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "3000\n", "sys/fs/cgroup/memory.high": "2000\n",
		}, 2000},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup": "5:cpu,cpuacct:/x\n4:memory:/docker/abc\n0::/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "4096\n",
		}, 4096},
		"version 1, unlimited": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, 8192},
	} {
		root := fstest.MapFS{}
		for path, text := range test.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := limitIn(root); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}

func TestUsedFollowsTheHeap(t *testing.T) {
	const size = 64 << 20
	block := make([]byte, size)
	with := Used()
	runtime.KeepAlive(block)
	runtime.GC()
	if without := Used(); with-without < size/2 {
		t.Errorf("%d bytes with a block of %d, and %d without", with, size, without)
	}
}
