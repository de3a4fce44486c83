package speech

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// runProgram feeds input to a program and returns its output. The program and its children are
// killed when ctx ends or the timeout passes. An error carries the program's last complaint.
func runProgram(ctx context.Context, timeout time.Duration, input []byte, command []string) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	var output, complaints bytes.Buffer
	program := exec.CommandContext(limited, command[0], command[1:]...)
	program.Stdin, program.Stdout, program.Stderr = bytes.NewReader(input), &output, &complaints
	program.Env = append(os.Environ(), "LC_MESSAGES=C", "LANGUAGE=C") // complaints are matched in English
	program.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	program.Cancel = func() error { return syscall.Kill(-program.Process.Pid, syscall.SIGKILL) }
	program.WaitDelay = time.Second

	err := program.Run()
	switch {
	case err == nil:
		return output.Bytes(), nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, fmt.Errorf("%s did not finish in %v", command[0], timeout.Round(time.Second))
	case errors.Is(err, exec.ErrNotFound):
		return nil, fmt.Errorf("%s is not installed: %w", command[0], exec.ErrNotFound)
	}
	if said := strings.TrimSpace(complaints.String()); said != "" {
		return nil, fmt.Errorf("%s: %s", command[0], strings.TrimPrefix(said[strings.LastIndex(said, "\n")+1:], command[0]+": "))
	}
	return nil, fmt.Errorf("%s: %w", command[0], err)
}
