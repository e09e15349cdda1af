package memory

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Limit returns the least of the machine's memory and the limits of the process's
// control group and those above it. It is 0 if none is known, as on systems other than Linux.
func Limit() int64 { return limitIn(os.DirFS("/")) }

func limitIn(root fs.FS) (least int64) {
	least = sizeField(lines(root, "proc/meminfo"), "MemTotal:")
	for _, line := range lines(root, "proc/self/cgroup") {
		for _, file := range limitFiles(line) {
			if n, err := strconv.ParseInt(lines(root, file)[0], 10, 64); err == nil && n > 0 && (least == 0 || n < least) {
				least = n
			}
		}
	}
	return least
}

// sizeField returns the bytes in a line such as "MemTotal: 8 kB", or 0 if there is none.
func sizeField(lines []string, name string) int64 {
	for _, line := range lines {
		if words := strings.Fields(line); len(words) > 1 && words[0] == name {
			n, _ := strconv.ParseInt(words[1], 10, 64)
			return n << 10
		}
	}
	return 0
}

// limitFiles returns the files that may limit the group in a line of /proc/self/cgroup.
// They go up to the root, which is also where a container sees its own group.
func limitFiles(line string) (files []string) {
	fields := strings.SplitN(line, ":", 3)
	if len(fields) < 3 {
		return nil
	}
	mount, names := "sys/fs/cgroup", []string{"memory.max", "memory.high"} // version 2
	if controllers := fields[1]; slices.Contains(strings.Split(controllers, ","), "memory") {
		mount, names = path.Join(mount, controllers), []string{"memory.limit_in_bytes"} // version 1
	} else if controllers != "" {
		return nil
	}
	for group := path.Clean("/" + fields[2]); ; group = path.Dir(group) {
		for _, name := range names {
			files = append(files, path.Join(mount, group, name))
		}
		if group == "/" {
			return files
		}
	}
}

// lines returns one empty line for a file that cannot be read.
func lines(root fs.FS, name string) []string {
	data, _ := fs.ReadFile(root, name)
	return strings.Split(string(data), "\n")
}
