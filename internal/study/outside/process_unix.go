//go:build unix

package outside

import (
	"crypto/rand"
	"os"
	"os/exec"
	"strings"
	"syscall"
)

// The syntax of sh.
const (
	quotes = `'"`
	escape = '\\'
)

// Quote makes one word for the shell.
func Quote(word string) string {
	if plain(word, ",%=") {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// processTree is a command with every process that it starts.
type processTree struct {
	command   *exec.Cmd
	dir, mark string
	guard     *guard
}

// newProcessTree prepares a command in a session, and so a process group, of its own. Its environment
// has a mark, by which a process that leaves the group is still known. The run's files are in dir.
func newProcessTree(line, dir string) *processTree {
	p := &processTree{command: exec.Command("/bin/sh", "-c", guardedScript, "sh", line), dir: dir, mark: "SHOPGAP_RUN=" + rand.Text()}
	p.command.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	p.command.Env = append(p.command.Environ(), p.mark)
	return p
}

// prepare sees to it that every process ends with this process. Its counterpart is release.
func (p *processTree) prepare() (err error) {
	adoptOrphans()
	p.guard, err = startGuard(p.mark, p.dir)
	return err
}

func (p *processTree) release() { p.guard.dismiss() }

func (p *processTree) start() error {
	p.command.ExtraFiles = []*os.File{p.guard.in}
	return p.command.Start()
}

// kill may be called while the command is waited for.
func (p *processTree) kill() {
	_ = syscall.Kill(-p.command.Process.Pid, syscall.SIGKILL) // the group may be gone
}
