package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"dbsbench/internal/fault"
)

// A command locks the marker exclusively; shards lock it jointly, and keep
// their further locks in a folder that tells git to ignore it. The system
// drops every lock when its process dies.
const locksFolder = ".locks"

// NFS grants an exclusive lock only on a file that is open for writing.
func newLock(path string) *flock.Flock {
	return flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

// granted interprets an attempt to lock. Some cluster file systems have no
// locks; work goes on there, since atomic writes alone keep each file whole.
func granted(ok bool, err error) (bool, error) {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) {
		return true, nil
	}
	return ok, err
}

// hold takes a lock until Close, or refuses the folder as busy.
func (f *Folder) hold(name string, try func(*flock.Flock) (bool, error)) error {
	lock := newLock(filepath.Join(f.dir, name))
	ok, err := granted(try(lock))
	if err != nil {
		return fmt.Errorf("cannot lock %s: %w", f.dir, cause(err))
	}
	if !ok {
		return fault.Inputf("%s is in use by another dbsbench command: wait for it to end, or give another --out", f.dir)
	}
	f.locks = append(f.locks, lock)
	return nil
}

// InTurn calls work while no other shard of the folder is within InTurn.
func (f *Folder) InTurn(ctx context.Context, work func() error) error {
	if !f.shared {
		return work()
	}
	turn := newLock(filepath.Join(f.dir, locksFolder, "turn"))
	if _, err := granted(turn.TryLockContext(ctx, 20*time.Millisecond)); err != nil {
		return fmt.Errorf("cannot lock %s: %w", f.dir, cause(err))
	}
	defer func() { _ = turn.Close() }()
	return work()
}

func makeLocksFolder(dir string) error {
	locks := filepath.Join(dir, locksFolder)
	if err := os.MkdirAll(locks, 0o777); err != nil {
		return writeError(locks, err)
	}
	return WriteFile(filepath.Join(locks, ".gitignore"), []byte("*\n"))
}

// Close releases the folder.
func (f *Folder) Close() {
	for _, lock := range f.locks {
		_ = lock.Close() // nothing was written through it
	}
	f.locks = nil
}
