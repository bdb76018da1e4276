package outside

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// adoptOrphans makes this process the parent of whatever a command leaves behind. Where that
// fails, only the process group can be stopped.
func adoptOrphans() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

// reap ends the processes that the command has left behind, and returns their processor
// time. Each that dies hands its own children on to us, so it goes on until none is left.
func (p *processTree) reap() (cpu time.Duration) {
	p.kill()
	killed := map[int]bool{}
	for deadline := time.Now().Add(lingerLimit); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		found := false
		for _, pid := range children() {
			if !killed[pid] && !p.owns(pid) {
				continue
			}
			found, killed[pid] = true, true
			_ = unix.Kill(pid, unix.SIGKILL) // it may have ended
			var usage unix.Rusage
			if ended, _ := unix.Wait4(pid, nil, unix.WNOHANG, &usage); ended == pid {
				cpu += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
				delete(killed, pid)
			}
		}
		if !found {
			break
		}
	}
	return cpu
}

// owns reports whether a child of this process comes from the command, and not from another one.
func (p *processTree) owns(pid int) bool {
	if session, err := unix.Getsid(pid); err == nil && session == p.command.Process.Pid {
		return true
	}
	environment, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/environ")
	return bytes.Contains(environment, []byte(p.mark+"\x00"))
}

func children() (pids []int) {
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	for _, list := range lists {
		text, _ := os.ReadFile(list) // the thread may have ended
		for field := range strings.FieldsSeq(string(text)) {
			if pid, err := strconv.Atoi(field); err == nil {
				pids = append(pids, pid)
			}
		}
	}
	return pids
}
