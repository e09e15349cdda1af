package process

import (
	"os"
	"unsafe"

	"golang.org/x/sys/windows"
)

// group is a job object, whose processes Windows kills when its last handle
// closes: when we close it, or when we die.
type group struct {
	job    windows.Handle
	leader *os.Process // killed separately, in case it could not join the job
}

func adopt(pid int) group {
	var g group
	g.leader, _ = os.FindProcess(pid)
	g.job, _ = windows.CreateJobObject(nil, nil)
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	windows.SetInformationJobObject(g.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if handle, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(pid)); err == nil {
		windows.AssignProcessToJobObject(g.job, handle)
		windows.CloseHandle(handle)
	}
	return g
}

func (g group) kill() {
	windows.CloseHandle(g.job)
	if g.leader != nil {
		g.leader.Kill()
		g.leader.Release()
	}
}

func (g group) stop(Signal) {
	if g.leader != nil {
		g.leader.Kill()
	}
}
