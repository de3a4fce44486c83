package camera

// What OpenCV's V4L2 back end leaves undone: it ignores the driver's flag on a damaged frame, which is the
// only sign of damage in a raw format such as YUYV, and it takes any signal for a failure of the camera.

/*
#include <linux/videodev2.h>
#include <stdbool.h>
#include <sys/ioctl.h>

// oldest_is_damaged looks at the filled buffer that the driver will hand over next.
static bool oldest_is_damaged(int fd, unsigned buffers) {
	struct v4l2_buffer oldest = {0};
	for (unsigned i = 0; i < buffers; i++) {
		struct v4l2_buffer buffer = {.index = i, .type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP};
		bool filled = ioctl(fd, VIDIOC_QUERYBUF, &buffer) == 0 && buffer.flags & V4L2_BUF_FLAG_DONE;
		if (filled && (!oldest.flags || buffer.sequence < oldest.sequence)) {
			oldest = buffer;
		}
	}
	return oldest.flags & V4L2_BUF_FLAG_ERROR;
}
*/
import "C"

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"unsafe"

	"golang.org/x/sys/unix"
)

// driverQueue is a look at the frames that wait in the driver, through the descriptor that OpenCV holds.
// uvcvideo answers no other.
type driverQueue struct{ fd int }

// findQueue returns nil if this process does not have the device open exactly once.
func findQueue(path string) *driverQueue {
	const descriptors = "/proc/self/fd"
	device, err := os.Stat(path)
	if err != nil {
		return nil
	}
	var found []driverQueue
	entries, _ := os.ReadDir(descriptors)
	for _, entry := range entries {
		if info, err := os.Stat(filepath.Join(descriptors, entry.Name())); err == nil && os.SameFile(info, device) {
			fd, _ := strconv.Atoi(entry.Name())
			found = append(found, driverQueue{fd})
		}
	}
	if len(found) != 1 {
		return nil
	}
	return &found[0]
}

// await waits for a frame, leaves it in the queue, and reports whether the driver calls it damaged. The flag
// can be read only until the frame is taken. A device that is gone, or not yet streaming, ends the wait at once.
func (q *driverQueue) await() (damaged bool, err error) {
	ready, err := unix.Poll([]unix.PollFd{{Fd: int32(q.fd), Events: unix.POLLIN}}, int(stalledAfter.Milliseconds()))
	if err == nil && ready == 0 {
		return false, errNoFrame
	}
	return bool(C.oldest_is_damaged(C.int(q.fd), usbBuffers)), nil
}

// routineSignals come while all is well: from a child that exits, Go's scheduler and profiler, and the terminal.
var routineSignals = []unix.Signal{unix.SIGCHLD, unix.SIGURG, unix.SIGPROF, unix.SIGWINCH, unix.SIGCONT, unix.SIGHUP, unix.SIGUSR1, unix.SIGUSR2}

// blockSignals leaves routine signals to other threads, until the same goroutine calls restore.
func blockSignals() (restore func()) {
	var blocked, before unix.Sigset_t
	const wordBits = 8 * int(unsafe.Sizeof(blocked.Val[0]))
	for _, signal := range routineSignals {
		bit := int(signal) - 1
		blocked.Val[bit/wordBits] |= 1 << (bit % wordBits)
	}
	runtime.LockOSThread()
	_ = unix.PthreadSigmask(unix.SIG_BLOCK, &blocked, &before) // fails only on a bad argument
	return func() {
		_ = unix.PthreadSigmask(unix.SIG_SETMASK, &before, nil)
		runtime.UnlockOSThread()
	}
}
