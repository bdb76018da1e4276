package outside

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The syntax of cmd.exe.
const (
	quotes = `"`
	escape = '^'
)

// Quote makes one word for the shell. A percent sign is only safe outside quotes.
func Quote(word string) string {
	if plain(word, `\`) {
		return word
	}
	return `"` + strings.NewReplacer(`"`, `""`, "%", `"^%"`).Replace(word) + `"`
}

// processTree is a command with every process that it starts, in a job object.
type processTree struct {
	command *exec.Cmd
	job     windows.Handle
}

// newProcessTree prepares a command that starts suspended, so that it can start no other before it is in the job. It
// has no console in common with us, since Ctrl-C and Ctrl-Break reach every process of one.
func newProcessTree(line, _ string) *processTree {
	command := exec.Command(cmp.Or(os.Getenv("ComSpec"), "cmd.exe"))
	command.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /d /s /c "` + line + `"`, CreationFlags: windows.CREATE_SUSPENDED | windows.CREATE_NO_WINDOW}
	return &processTree{command: command}
}

// prepare makes a job whose processes end when its handle is closed, by release or by the end of this process.
func (p *processTree) prepare() (err error) {
	p.job, err = windows.CreateJobObject(nil, nil)
	if err != nil {
		return err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(p.job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		p.release()
	}
	return err
}

func (p *processTree) release() { _ = windows.CloseHandle(p.job) }

func (p *processTree) start() error {
	if err := p.command.Start(); err != nil {
		return err
	}
	var joinErr error
	handleErr := p.command.Process.WithHandle(func(process uintptr) { joinErr = windows.AssignProcessToJobObject(p.job, windows.Handle(process)) })
	err := cmp.Or(handleErr, joinErr)
	if err == nil {
		err = resume(uint32(p.command.Process.Pid))
	}
	if err != nil {
		p.kill()
		_ = p.command.Wait() // it says only that it was killed
	}
	return err
}

// resume lets the one thread of a suspended process run. Package os keeps no handle of it, so it is looked up.
func resume(process uint32) error {
	threads, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer func() { _ = windows.CloseHandle(threads) }()
	entry := windows.ThreadEntry32{Size: uint32(unsafe.Sizeof(windows.ThreadEntry32{}))}
	err = windows.Thread32First(threads, &entry)
	for err == nil && entry.OwnerProcessID != process {
		err = windows.Thread32Next(threads, &entry)
	}
	if err != nil {
		return err
	}
	thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, entry.ThreadID)
	if err != nil {
		return err
	}
	_, err = windows.ResumeThread(thread)
	return errors.Join(err, windows.CloseHandle(thread))
}

// kill may be called while the command is waited for.
func (p *processTree) kill() {
	_ = windows.TerminateJobObject(p.job, 1)
	_ = p.command.Process.Kill() // it may have ended
}

// reap ends the processes that the command has left behind, and returns the processor time
// of all but the shell, whose own does not cover its children here.
func (p *processTree) reap() time.Duration {
	p.kill()
	var account struct {
		user, kernel, periodUser, periodKernel int64 // in units of 100 ns
		faults, processes, active, ended       uint32
	}
	_ = windows.QueryInformationJobObject(p.job, windows.JobObjectBasicAccountingInformation,
		uintptr(unsafe.Pointer(&account)), uint32(unsafe.Sizeof(account)), nil)
	shell := p.command.ProcessState
	return max(0, time.Duration(account.user+account.kernel)*100-shell.UserTime()-shell.SystemTime())
}
