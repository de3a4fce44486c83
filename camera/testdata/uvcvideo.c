// The kernel's side of a USB camera, preloaded beneath the real OpenCV by usb_test.go.
//
// The device node is the named pipe $CAMERA_DIR/video0, so select and poll really sleep on it, and signals
// really wake them. The test plays the sensor: each byte that it writes to the pipe is one filled buffer, and
// names the file in $CAMERA_DIR that holds its content. A capital letter is a frame flagged as damaged.
// The camera is unplugged while the file "format", which holds its one pixel format, is missing.
#define _GNU_SOURCE
#include <ctype.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/videodev2.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { WIDTH = 320, HEIGHT = 240, FRAME_BYTES = 2 * WIDTH * HEIGHT, MOST_BUFFERS = 8 };

static unsigned char memory[MOST_BUFFERS][FRAME_BYTES];
static unsigned buffers, queue[MOST_BUFFERS], queued, sequence;

static const char *in_folder(const char *name, char path[PATH_MAX]) {
	snprintf(path, PATH_MAX, "%s/%s", getenv("CAMERA_DIR"), name);
	return path;
}

static bool is_camera(int fd) {
	char path[PATH_MAX];
	struct stat is, node;
	return fd >= 0 && fstat(fd, &is) == 0 && S_ISFIFO(is.st_mode) && stat(in_folder("video0", path), &node) == 0 &&
	       is.st_dev == node.st_dev && is.st_ino == node.st_ino;
}

static ssize_t load(const char *name, void *into, size_t room) {
	char path[PATH_MAX];
	int file = open(in_folder(name, path), O_RDONLY | O_CLOEXEC);
	if (file < 0) {
		return -1;
	}
	ssize_t size = read(file, into, room);
	close(file);
	return size;
}

// peek copies the names of the filled buffers, oldest first, and leaves them in the pipe.
static int peek(int fd, char names[MOST_BUFFERS]) {
	int copy[2];
	if (pipe2(copy, O_CLOEXEC) != 0) {
		abort();
	}
	int count = tee(fd, copy[1], MOST_BUFFERS, SPLICE_F_NONBLOCK);
	count = count > 0 ? read(copy[0], names, count) : 0;
	close(copy[0]);
	close(copy[1]);
	return count;
}

static int query(int fd, struct v4l2_buffer *buffer) {
	if (buffer->index >= buffers) {
		return EINVAL;
	}
	char names[MOST_BUFFERS];
	unsigned filled = peek(fd, names);
	buffer->length = FRAME_BYTES;
	buffer->m.offset = buffer->index;
	buffer->flags = 0;
	for (unsigned place = 0; place < queued; place++) {
		if (queue[place] == buffer->index) {
			buffer->sequence = sequence + place;
			buffer->flags = place >= filled ? V4L2_BUF_FLAG_QUEUED : V4L2_BUF_FLAG_DONE | (isupper(names[place]) ? V4L2_BUF_FLAG_ERROR : 0);
		}
	}
	return 0;
}

static int dequeue(int fd, struct v4l2_buffer *buffer) {
	char name[2] = "";
	if (queued == 0 || read(fd, name, 1) != 1) {
		return EAGAIN;
	}
	buffer->index = queue[0];
	memmove(queue, queue + 1, --queued * sizeof *queue);
	buffer->sequence = sequence++;
	buffer->length = FRAME_BYTES;
	buffer->flags = isupper(*name) ? V4L2_BUF_FLAG_ERROR : 0;
	buffer->bytesused = load(name, memory[buffer->index], FRAME_BYTES);
	return 0;
}

// answer returns an error number, or 0.
static int answer(int fd, unsigned request, void *argument) {
	struct v4l2_pix_format format = {.width = WIDTH, .height = HEIGHT, .bytesperline = 2 * WIDTH, .sizeimage = FRAME_BYTES};
	if (load("format", &format.pixelformat, sizeof format.pixelformat) <= 0) {
		return ENODEV;
	}
	switch (request) {
	case VIDIOC_QUERYCAP:
		*(struct v4l2_capability *)argument = (struct v4l2_capability){.driver = "uvcvideo", .capabilities = V4L2_CAP_VIDEO_CAPTURE};
		return 0;
	case VIDIOC_G_FMT:
	case VIDIOC_S_FMT:
		((struct v4l2_format *)argument)->fmt.pix = format;
		return 0;
	case VIDIOC_G_PARM:
	case VIDIOC_S_PARM:
		((struct v4l2_streamparm *)argument)->parm.capture.timeperframe = (struct v4l2_fract){1, 200};
		return 0;
	case VIDIOC_REQBUFS:
		buffers = ((struct v4l2_requestbuffers *)argument)->count;
		queued = 0;
		return buffers <= MOST_BUFFERS ? 0 : ENOMEM;
	case VIDIOC_QUERYBUF:
		return query(fd, argument);
	case VIDIOC_QBUF:
		if (queued == buffers) {
			return EINVAL;
		}
		queue[queued++] = ((struct v4l2_buffer *)argument)->index;
		return 0;
	case VIDIOC_DQBUF:
		return dequeue(fd, argument);
	case VIDIOC_STREAMON:
	case VIDIOC_STREAMOFF:
		return 0;
	}
	return ENOTTY;
}

// ioctl is declared with a fixed third argument, which the 64-bit calling conventions pass alike.
int ioctl(int fd, unsigned long request, void *argument) {
	if (!is_camera(fd)) {
		return ((typeof(&ioctl))dlsym(RTLD_NEXT, "ioctl"))(fd, request, argument);
	}
	errno = answer(fd, request, argument);
	return errno ? -1 : 0;
}

void *mmap(void *at, size_t size, int access, int flags, int fd, off_t offset) {
	return is_camera(fd) ? memory[offset] : ((typeof(&mmap))dlsym(RTLD_NEXT, "mmap"))(at, size, access, flags, fd, offset);
}

void *mmap64(void *at, size_t size, int access, int flags, int fd, off_t offset) { return mmap(at, size, access, flags, fd, offset); }

int munmap(void *at, size_t size) {
	bool ours = at >= (void *)memory && at < (void *)(memory + MOST_BUFFERS);
	return ours ? 0 : ((typeof(&munmap))dlsym(RTLD_NEXT, "munmap"))(at, size);
}
