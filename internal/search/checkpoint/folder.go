// Package checkpoint keeps a search in a folder, so that it can be resumed, and shared by many processes. Each
// process is a task with a number, and the folder is all that they have in common:
//
//	state          the best schedule and bound, the open subproblems, and who holds them
//	news           a summary of it
//	task-N/NAME    what an engine of task N has learned
//	lock, task-N/lock
package checkpoint

import (
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/shopgap/shopgap/internal/data/wholefile"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const newsFile, lockFile = "news", "lock"

// folder is one task's view of the files.
type folder struct {
	dir, hash string
	task      int
	// shared guards the state, and own the task's number. They only save work: no bound rests on them.
	shared, own *flock.Flock
}

// openFolder takes the first number from task on that no other process has, and checks the files that it may read.
func openFolder(dir string, inst *shop.Instance, task int) (*folder, *State, error) {
	f := &folder{dir: dir, hash: inst.Hash(), task: task, shared: newLock(dir)}
	state, err := Read(dir, inst)
	if err != nil {
		return nil, nil, err
	}
	for ; ; f.task++ {
		if err := cmp.Or(os.MkdirAll(f.taskDir(f.task), 0o777), wholefile.TryFolder(f.taskDir(f.task))); err != nil {
			return nil, nil, search.Usagef("the checkpoint %s cannot be written: %w", dir, err)
		}
		f.own = newLock(f.taskDir(f.task))
		if locked, err := f.own.TryLock(); locked || err != nil { // some cluster file systems have no locks
			break
		}
	}
	removeLitter(f.taskDir(f.task), 0)
	removeLitter(dir, time.Hour)
	if err := f.checkMemos(); err != nil {
		f.close()
		return nil, nil, err
	}
	return f, state, nil
}

// newLock opens its file for writing, since NFS grants an exclusive lock only then.
func newLock(dir string) *flock.Flock {
	return flock.New(filepath.Join(dir, lockFile), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

func (f *folder) close() { _ = f.own.Unlock() } // the end of the process unlocks too

func (f *folder) taskDir(task int) string { return filepath.Join(f.dir, fmt.Sprintf("task-%d", task)) }

// removeLitter removes the temporary files of some age that a kill has left. A failure only wastes space.
func removeLitter(dir string, age time.Duration) {
	names, _ := fs.Glob(os.DirFS(dir), ".shopgap-*")
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(dir, name)); err == nil && time.Since(info.ModTime()) >= age {
			_ = os.Remove(filepath.Join(dir, name))
		}
	}
}

const memoSuffix = ".memo"

// memos returns the paths of this task's memo files.
func (f *folder) memos() []string {
	paths, _ := fs.Glob(os.DirFS(f.taskDir(f.task)), "*"+memoSuffix) // the pattern is well formed
	for k, name := range paths {
		paths[k] = filepath.Join(f.taskDir(f.task), name)
	}
	return paths
}

// checkMemos finds damage before any time is spent.
func (f *folder) checkMemos() (err error) {
	for _, path := range f.memos() {
		err = cmp.Or(err, readFile(path, f.hash, func(*gob.Decoder) error { return nil }))
	}
	return err
}

// saveMemo notes the incumbent's objective, on which a memo may rest.
func (f *folder) saveMemo(name string, upper int64, memo search.Memo) error {
	return writeFile(filepath.Join(f.taskDir(f.task), name+memoSuffix), f.hash, func(encoder *gob.Encoder) error {
		return cmp.Or(encoder.Encode(name), encoder.Encode(upper), memo.Save(encoder))
	})
}

// loadMemo takes this task's own memo, or else any other's. It leaves one that rests on a better schedule than is known.
func (f *folder) loadMemo(name string, upper int64, memo search.Memo) error {
	others, _ := fs.Glob(os.DirFS(f.dir), "task-*/"+name+memoSuffix) // the pattern is well formed
	path := filepath.Join(f.taskDir(f.task), name+memoSuffix)
	if _, err := os.Stat(path); err != nil && len(others) > 0 {
		path = filepath.Join(f.dir, others[0])
	}
	err := readFile(path, f.hash, func(decoder *gob.Decoder) error {
		var theirs string
		var restsOn int64
		if err := cmp.Or(decoder.Decode(&theirs), decoder.Decode(&restsOn)); err != nil || restsOn < upper {
			return err
		}
		if theirs != name {
			return fmt.Errorf("it belongs to %q", theirs)
		}
		return memo.Load(decoder)
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// errBusy says that another task is writing the state.
var errBusy = errors.New("another task has held its lock for too long")

// update changes the state under its lock, for which it waits so long.
func (f *folder) update(patience time.Duration, change func(*State) error) error {
	locked, err := f.shared.TryLock()
	if !locked && err == nil {
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		locked, _ = f.shared.TryLockContext(ctx, 5*time.Millisecond)
		if !locked {
			return errBusy
		}
	}
	defer func() { _ = f.shared.Unlock() }() // it may not have been granted
	state, err := read(f.dir, f.hash)
	if err != nil {
		return err
	}
	if err := change(state); err != nil {
		return err
	}
	if err := writeFile(filepath.Join(f.dir, stateFile), f.hash, func(encoder *gob.Encoder) error { return encoder.Encode(state) }); err != nil {
		return err
	}
	// Without news, tasks still read the state when their report is due.
	_ = writeFile(filepath.Join(f.dir, newsFile), f.hash, func(encoder *gob.Encoder) error { return encoder.Encode(state.news()) })
	return nil
}

func (f *folder) readNews() (n news, found bool) {
	err := readFile(filepath.Join(f.dir, newsFile), f.hash, func(decoder *gob.Decoder) error { return decoder.Decode(&n) })
	return n, err == nil
}
