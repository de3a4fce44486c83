package stick_test

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"vachak/firmware/internal/stick"
	"vachak/firmware/internal/stick/sticktest"
)

func text(ending, content string) stick.File {
	return stick.File{Ending: ending, Content: func() ([]byte, error) { return []byte(content), nil }}
}

func marks(content string) func(context.Context, *stick.Folder) error {
	return func(_ context.Context, folder *stick.Folder) error {
		return folder.Put("exam-1", "ગણિત 9/A", text(".xlsx", content), text(".csv", content))
	}
}

func withStick(t *testing.T, test func(*testing.T, *sticktest.Socket)) {
	synctest.Test(t, func(t *testing.T) {
		socket := sticktest.New(t)
		socket.Mount("autofs", "vfat")
		test(t, socket)
	})
}

func TestNothingOnTheStickIsReplaced(t *testing.T) {
	withStick(t, func(t *testing.T, socket *sticktest.Socket) {
		const name = "exam-1 ગણિત 9_A"
		copies := func(content string) {
			if receipt := socket.Port.Copy(t.Context(), "hall", marks(content)); receipt.Err != nil || !receipt.Safe {
				t.Fatalf("%+v", receipt)
			}
		}
		copies("first")
		copies("first")
		if err := os.WriteFile(filepath.Join(socket.Path, "hall", name+".xlsx"), []byte("fixed"), 0o644); err != nil {
			t.Fatal(err)
		}
		copies("first")
		copies("later")
		copies("later")
		want := map[string]string{
			name + ".xlsx": "fixed", name + ".csv": "first", name + " (2).xlsx": "first", name + " (2).csv": "first",
			name + " (3).xlsx": "later", name + " (3).csv": "later",
		}
		if got := socket.Files(); !maps.Equal(got, want) {
			t.Errorf("the stick has %q", got)
		}
	})
}

func TestSafeWaitsForTheUnmount(t *testing.T) {
	withStick(t, func(t *testing.T, socket *sticktest.Socket) {
		const idle = 5 * time.Second
		time.AfterFunc(idle, func() { socket.Mount("autofs") })
		start := time.Now()
		receipt := socket.Port.Copy(t.Context(), "hall", marks("1"))
		if took := time.Since(start); !receipt.Safe || took < idle || took > idle+time.Second {
			t.Errorf("%+v after %v", receipt, took)
		}
	})
}

func TestAFolderThatIsNotMountedIsNotWrittenTo(t *testing.T) {
	withStick(t, func(t *testing.T, socket *sticktest.Socket) {
		for want, types := range map[error][]string{stick.ErrAbsent: nil, stick.ErrFailed: {"autofs"}} {
			socket.Mount(types...)
			if receipt := socket.Port.Copy(t.Context(), "hall", marks("1")); !errors.Is(receipt.Err, want) || len(socket.Files()) > 0 {
				t.Errorf("with %v: %+v, and the folder has %q", types, receipt, socket.Files())
			}
		}
	})
}

func TestAStickThatIsPulledOutIsNotSafe(t *testing.T) {
	withStick(t, func(t *testing.T, socket *sticktest.Socket) {
		receipt := socket.Port.Copy(t.Context(), "hall", func(ctx context.Context, folder *stick.Folder) error {
			socket.Mount()
			return errors.Join(os.RemoveAll(socket.Path), marks("1")(ctx, folder))
		})
		if !errors.Is(receipt.Err, stick.ErrPulled) || receipt.Safe {
			t.Errorf("%+v", receipt)
		}
	})
}

func TestASlowCopyGoesOnAndAHungOneIsLeftBehind(t *testing.T) {
	withStick(t, func(t *testing.T, socket *sticktest.Socket) {
		for pause, want := range map[time.Duration]error{time.Minute: nil, time.Hour: stick.ErrFailed} {
			start := time.Now()
			receipt := socket.Port.Copy(t.Context(), "hall", func(_ context.Context, folder *stick.Folder) (err error) {
				for i := 0; i < 4 && err == nil; i++ {
					time.Sleep(pause)
					err = folder.Put(pause.String(), "", text(".txt", "1"))
				}
				return err
			})
			if !errors.Is(receipt.Err, want) || receipt.Safe != (want == nil) || time.Since(start) > 5*time.Minute {
				t.Errorf("with a file each %v: %+v after %v", pause, receipt, time.Since(start))
			}
		}
		if time.Sleep(5 * time.Hour); len(socket.Files()) != 1 {
			t.Errorf("a copy that was given up went on: %q", socket.Files())
		}
	})
}
