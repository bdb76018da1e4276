package experiment

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// Lock makes the folder, and keeps other commands from adding to it until unlock is called or the process
// ends. Some cluster file systems have no locks; there it warns and goes on.
func Lock(dir string, warn func(string)) (unlock func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	lock := flock.New(filepath.Join(dir, "lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := lock.TryLock()
	if _, statErr := os.Stat(lock.Path()); err != nil && statErr != nil {
		return nil, err
	}
	if err != nil {
		warn(fmt.Sprintf("%s cannot be locked (%v), so start no second command on it", dir, err))
	} else if !locked {
		return nil, fmt.Errorf("another bench is working in %s", dir)
	}
	return func() { _ = lock.Unlock() }, nil // the end of the process unlocks too
}
