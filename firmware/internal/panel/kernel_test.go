package panel

// The kernel's side of a Pi 5's pins, for the real periph. periph makes its system calls itself, so no
// library can be preloaded. Instead a seccomp filter hands each GPIO ioctl to a goroutine here, and a
// private /dev holds plain files as the chips. The layouts are those of <linux/gpio.h> and <linux/seccomp.h>.

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"syscall"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	insideVariable = "PANEL_TEST_INSIDE"

	gpioIoctlType = 0xB4
	lineCount     = 28

	chipInfo, lineInfo, requestLine, configureLine, getValues, setValues = 0x01, 0x05, 0x07, 0x0D, 0x0E, 0x0F

	flagOutput, flagPullUp = 1 << 3, 1 << 8
)

// chip is the header's pins, with a button or an LED on each.
type chip struct {
	mu       sync.Mutex
	lineOf   map[int]uint32 // by descriptor
	flags    [lineCount]uint64
	grounded [lineCount]bool
	driven   [lineCount]bool
}

// standInForPi runs the test again in a process of its own, since periph starts only once, and there returns the chip.
// In the first process it returns nil. The new one has a terminal as its standard input, and the other end as file 3.
func standInForPi(t *testing.T, mode os.FileMode) *chip {
	if os.Getenv(insideVariable) == "" {
		runInside(t)
		return nil
	}
	// As on Pi OS, the chip has a second name.
	must(t, errors.Join(unix.Mount("dev", "/dev", "tmpfs", 0, ""), os.WriteFile("/dev/gpiochip0", nil, mode), os.Symlink("gpiochip0", "/dev/gpiochip4")))
	c := &chip{lineOf: map[int]uint32{}}
	memory, err := os.OpenFile("/proc/self/mem", os.O_RDWR, 0)
	must(t, err)
	go c.serve(trapGPIOCalls(t), memory)
	return c
}

func runInside(t *testing.T) {
	keys, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	defer keys.Close()
	number, err := unix.IoctlGetUint32(int(keys.Fd()), unix.TIOCGPTN)
	must(t, errors.Join(err, unix.IoctlSetPointerInt(int(keys.Fd()), unix.TIOCSPTLCK, 0)))
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	defer terminal.Close()

	const ordinaryUser = 1000 // whom a file's mode binds
	again := exec.Command(os.Args[0], "-test.timeout=1m", "-test.run=^"+t.Name()+"$")
	again.Env, again.Stdin, again.ExtraFiles = append(os.Environ(), insideVariable+"=1"), terminal, []*os.File{keys}
	again.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  unix.CLONE_NEWUSER | unix.CLONE_NEWNS,
		UidMappings: []syscall.SysProcIDMap{{ContainerID: ordinaryUser, HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{ContainerID: ordinaryUser, HostID: os.Getgid(), Size: 1}},
		AmbientCaps: []uintptr{unix.CAP_SYS_ADMIN},
	}
	said, err := again.CombinedOutput()
	if errors.Is(err, os.ErrPermission) {
		t.Skipf("this user cannot make a namespace: %v", err)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// trapGPIOCalls returns the descriptor on which this process's GPIO ioctls arrive.
func trapGPIOCalls(t *testing.T) uintptr {
	const callNumber, secondArgument = 0, 24 // offsets in struct seccomp_data
	const load, mask, equals, verdict = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_ALU | unix.BPF_AND, unix.BPF_JMP | unix.BPF_JEQ, unix.BPF_RET
	filter := []unix.SockFilter{
		{Code: load, K: callNumber},
		{Code: equals, K: unix.SYS_IOCTL, Jf: 4},
		{Code: load, K: secondArgument},
		{Code: mask, K: 0xFF00},
		{Code: equals, K: gpioIoctlType << 8, Jf: 1},
		{Code: verdict, K: unix.SECCOMP_RET_USER_NOTIF},
		{Code: verdict, K: unix.SECCOMP_RET_ALLOW},
	}
	program := &unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	const flags = unix.SECCOMP_FILTER_FLAG_NEW_LISTENER | unix.SECCOMP_FILTER_FLAG_TSYNC | unix.SECCOMP_FILTER_FLAG_TSYNC_ESRCH |
		unix.SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV
	listener, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, flags, uintptr(unsafe.Pointer(program)))
	runtime.KeepAlive(filter)
	if errno != 0 {
		t.Fatalf("seccomp needs Linux 5.19 or later: %v", errno)
	}
	return listener
}

func (c *chip) serve(listener uintptr, memory *os.File) {
	for {
		var call struct {
			id        uint64
			_         [24]byte
			arguments [6]uint64
		}
		if _, _, errno := unix.Syscall(unix.SYS_IOCTL, listener, unix.SECCOMP_IOCTL_NOTIF_RECV, uintptr(unsafe.Pointer(&call))); errno != 0 {
			continue // a signal came first, and the call will be made again
		}
		fd, request, address := int(call.arguments[0]), call.arguments[1], int64(call.arguments[2])
		data := make([]byte, request>>16&0x3FFF)
		_, _ = memory.ReadAt(data, address)
		failure := c.answer(fd, byte(request), data)
		_, _ = memory.WriteAt(data, address)
		reply := struct {
			id, value    uint64
			error, flags int32
		}{id: call.id, error: -int32(failure)}
		_, _, _ = unix.Syscall(unix.SYS_IOCTL, listener, unix.SECCOMP_IOCTL_NOTIF_SEND, uintptr(unsafe.Pointer(&reply)))
	}
}

func (c *chip) answer(fd int, request byte, data []byte) unix.Errno {
	c.mu.Lock()
	defer c.mu.Unlock()
	const nameSize = 32
	order := binary.NativeEndian
	line, isLine := c.lineOf[fd]
	switch {
	case request == chipInfo:
		copy(data, "gpiochip0")
		copy(data[nameSize:], "pinctrl-rp1")
		order.PutUint32(data[2*nameSize:], lineCount)
	case request == lineInfo:
		clear(data[:2*nameSize])
		copy(data, fmt.Sprint("GPIO", order.Uint32(data[2*nameSize:])))
	case request == requestLine:
		return c.grant(fd, order.Uint32(data), data[len(data)-4:])
	case !isLine:
		return unix.ENOTTY
	case request == configureLine:
		c.flags[line] = order.Uint64(data)
	case request == getValues:
		order.PutUint64(data, 0)
		if c.flags[line]&flagPullUp != 0 && !c.grounded[line] {
			order.PutUint64(data, 1)
		}
	case request == setValues && c.flags[line]&flagOutput != 0:
		c.driven[line] = order.Uint64(data)&1 != 0
	default:
		return unix.EPERM
	}
	return 0
}

// grant gives a line the lowest free descriptor, as the kernel does, and only once.
func (c *chip) grant(chipFD int, line uint32, descriptor []byte) unix.Errno {
	for _, taken := range c.lineOf {
		if taken == line {
			return unix.EBUSY
		}
	}
	fd, err := unix.Dup(chipFD)
	if err != nil {
		return unix.EBADF
	}
	c.lineOf[fd] = line
	binary.NativeEndian.PutUint32(descriptor, uint32(fd))
	return 0
}

func (c *chip) ground(line int, closed bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.grounded[line] = closed
}

func (c *chip) isLit(line int) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.driven[line]
}
