package doctor

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/unix"

	"vachak/firmware/internal/store"
)

// quickDatabase is the most that is checked beside a running station, whose saves wait meanwhile.
const quickDatabase = 8 << 20 // bytes

func (v *visit) checkDisk() {
	v.checkSpace()
	if v.lockedOut() {
		v.skip("disk writing", "only the service's own user may look at its data", "Run: sudo vachak doctor")
		v.skip("database", "only the service's own user may look at its data", "")
		return
	}
	v.checkWriting()
	v.checkDatabase()
}

const makeRoom = "Copy away and delete what is in the export folder, check the sheets that await review, or move to a larger card."

func (v *visit) checkSpace() {
	room, err := store.RoomAt(v.config.Storage.Folder)
	free := fmt.Sprintf("%d MB of %d MB are free", room.Free>>20, room.Size>>20)
	switch {
	case err != nil:
		v.skip("disk space", err.Error(), "")
	case room.Size == 0:
		v.skip("disk space", "the disk does not tell its size", "")
	case !room.Takes(0):
		v.fail("disk space", "the disk is full: "+free, makeRoom)
	case room.Free < 2*room.Reserve():
		v.warn("disk space", fmt.Sprintf("%s; under %d MB, old pictures are pruned", free, room.Reserve()>>20), makeRoom)
	default:
		v.pass("disk space", "%s", free)
	}
}

func (v *visit) checkWriting() {
	const check = "disk writing"
	dir := v.config.Storage.Folder
	if dir == v.system(serviceData) && !exists(dir) {
		v.skip(check, "the service has not yet made "+dir, "Start it once: sudo systemctl start vachak")
		return
	}
	err := tryWriting(dir)
	switch {
	case err == nil:
		v.pass(check, "a file was written and synced")
	case errors.Is(err, syscall.EROFS):
		v.fail(check, "the disk is read-only", "Switch off and on. If it stays so, the card is wearing out: copy "+dir+" to a new one now.")
	case store.IsFull(err):
		v.fail(check, "the disk is full", makeRoom)
	case errors.Is(err, fs.ErrPermission):
		account := accountOf(os.Geteuid(), os.Getegid())
		v.fail(check, err.Error(), fmt.Sprintf("Give the folder to the station's user: sudo mkdir -p %s; sudo chown -R %s: %[1]s", dir, account.Username))
	default:
		v.fail(check, err.Error(), "See that the disk is there, or set storage.folder in "+v.configFile+" to a folder on one that is.")
	}
}

// tryWriting leaves nothing behind, and does not make a folder that is missing.
func tryWriting(dir string) error {
	if err := writeAndRemove(nearest(dir)); err != nil || !exists(dir) {
		return err
	}
	// One command run as root is enough to leave something here that the station cannot change.
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case filepath.Base(path) == "lost+found":
			return fs.SkipDir
		case err != nil || !entry.IsDir() && path != store.NewReader(dir).DatabasePath():
			return err
		}
		if err := unix.Access(path, unix.W_OK); err != nil {
			return &fs.PathError{Op: "write", Path: path, Err: err}
		}
		return nil
	})
}

// nearest returns a folder, or the one that it would be made in.
func nearest(dir string) string {
	for !exists(dir) && filepath.Dir(dir) != dir {
		dir = filepath.Dir(dir)
	}
	return dir
}

func writeAndRemove(dir string) error {
	const size = 64 << 10
	file, err := os.CreateTemp(dir, ".doctor-")
	if err != nil {
		return err
	}
	// Removed at once, so that not even a kill leaves it.
	removed := os.Remove(file.Name())
	_, err = file.Write(make([]byte, size))
	return errors.Join(err, file.Sync(), file.Close(), removed)
}

func (v *visit) checkDatabase() {
	data := store.NewReader(v.config.Storage.Folder)
	defer data.Close()
	file, err := os.Stat(data.DatabasePath())
	if err != nil {
		v.skip("database", "none was found: the station makes it when it starts", "")
		return
	}
	if v.busy && file.Size() > quickDatabase {
		v.skip("database", "checking it would hold up the running station", "")
		return
	}
	switch err := data.Verify(); {
	case err == nil:
		v.pass("database", "every page and index is sound")
	case errors.Is(err, store.ErrNewer):
		v.fail("database", err.Error(), "Install the newer vachak that wrote this data.")
	case unix.Access(data.DatabasePath(), unix.R_OK) != nil:
		v.skip("database", "this user may not read it", "")
	default:
		v.fail("database", err.Error(), fmt.Sprintf(`Stop the station, and save what "vachak export" can still read. Then rename %s, `+
			"and keep it: the station starts afresh, or from a backup put in its place.", v.config.Storage.Folder))
	}
}
