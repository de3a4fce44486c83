package stick_test

// These copy to a real mount, found through the kernel's own table.

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sys/unix"

	"vachak/firmware/internal/stick"
)

const marksFile = "hall/exam-1 ગણિત 9_A"

func mountStick(t *testing.T, size string) (port stick.Port, path string) {
	port = stick.Port{Folder: t.TempDir(), Table: stick.SystemMounts}
	path = filepath.Join(port.Folder, "sda1")
	if err := errors.Join(os.Mkdir(path, 0o755), unix.Mount("stick", path, "tmpfs", 0, "size="+size)); err != nil {
		t.Skipf("this user cannot mount: %v", err)
	}
	t.Cleanup(func() { _ = unix.Unmount(path, unix.MNT_DETACH) }) // a test may have pulled it out
	return port, path
}

// copyNow does not wait for the stick's own cache in real time.
func copyNow(t *testing.T, port stick.Port, fill func(context.Context, *stick.Folder) error) (receipt stick.Receipt) {
	synctest.Test(t, func(t *testing.T) { receipt = port.Copy(t.Context(), "hall", fill) })
	return receipt
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s has %d bytes that are not the %d wanted: %v", filepath.Base(path), len(got), len(want), err)
	}
}

func TestACopyIsWholeUnderSignals(t *testing.T) {
	port, path := mountStick(t, "32m")
	var signalling sync.WaitGroup
	t.Cleanup(signalling.Wait)
	signalling.Go(func() {
		for ; t.Context().Err() == nil; time.Sleep(200 * time.Microsecond) {
			_ = unix.Kill(os.Getpid(), unix.SIGCHLD)
		}
	})
	content := strings.Repeat("17,42.5\n", 1_200_000) // several syncs long
	if receipt := copyNow(t, port, marks(content)); receipt.Err != nil || !receipt.Safe {
		t.Fatalf("%+v", receipt)
	}
	wantFile(t, filepath.Join(path, marksFile+".csv"), content)
}

func TestADamagedCopyIsFollowedByAWholeOne(t *testing.T) {
	for _, damaged := range []string{"17,4", "17,\x002.5", ""} {
		port, path := mountStick(t, "1m")
		first := copyNow(t, port, marks("17,42.5"))
		if err := errors.Join(first.Err, os.WriteFile(filepath.Join(path, marksFile+".csv"), []byte(damaged), 0o644)); err != nil {
			t.Fatal(err)
		}
		if receipt := copyNow(t, port, marks("17,42.5")); receipt.Err != nil {
			t.Fatal(receipt.Err)
		}
		wantFile(t, filepath.Join(path, marksFile+" (2).csv"), "17,42.5")
	}
}

// The system detaches a stick that is pulled out, and writes to its open folder may still succeed.
func TestACopyToAStickThatWasDetachedIsNotCalledSafe(t *testing.T) {
	port, path := mountStick(t, "1m")
	receipt := copyNow(t, port, func(ctx context.Context, folder *stick.Folder) error {
		return errors.Join(unix.Unmount(path, unix.MNT_DETACH), marks("1")(ctx, folder))
	})
	if left, _ := os.ReadDir(path); receipt.Safe || len(left) > 0 {
		t.Errorf("%+v, and the station's own disk has %v", receipt, left)
	}
}
