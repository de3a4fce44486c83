package stick_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"

	"golang.org/x/sys/unix"

	"vachak/firmware/internal/stick"
)

func TestARealFileSystemThatIsFullOrReadOnly(t *testing.T) {
	port := stick.Port{Folder: t.TempDir(), Table: stick.SystemMounts}
	path := filepath.Join(port.Folder, "my stick")
	if err := errors.Join(os.Mkdir(path, 0o755), unix.Mount("stick", path, "tmpfs", 0, "size=64k")); err != nil {
		t.Skipf("this user cannot mount: %v", err)
	}
	defer func() {
		if err := unix.Unmount(path, 0); err != nil {
			t.Errorf("something was left open: %v", err)
		}
	}()
	copies := func(content string, want error) {
		synctest.Test(t, func(t *testing.T) {
			receipt := port.Copy(t.Context(), "hall", marks(content))
			if files, _ := os.ReadDir(filepath.Join(path, "hall")); !errors.Is(receipt.Err, want) || !receipt.Safe || len(files) != 2 {
				t.Errorf("%+v, want %v; the stick has %v", receipt, want, files)
			}
		})
	}
	copies("1", nil)
	copies(strings.Repeat("2", 100_000), stick.ErrFull)
	if err := unix.Mount("", path, "", unix.MS_REMOUNT|unix.MS_RDONLY, ""); err != nil {
		t.Fatal(err)
	}
	copies("3", stick.ErrProtected)
}
