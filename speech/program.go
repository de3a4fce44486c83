package speech

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// program has been started, and waits for its input.
type program struct {
	name               string
	input              io.WriteCloser
	output, complaints bytes.Buffer
	kill               context.CancelFunc // its children too
	ended              chan struct{}
	err                error // once it has ended
}

// runProgram feeds input to a program and returns its output.
func runProgram(ctx context.Context, timeout time.Duration, input []byte, command []string) ([]byte, error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	p, err := startProgram(command)
	if err != nil {
		return nil, err
	}
	return p.finish(ctx, timeout, input)
}

func startProgram(command []string) (*program, error) {
	alive, kill := context.WithCancel(context.Background())
	p := &program{name: command[0], kill: kill, ended: make(chan struct{})}
	process := exec.CommandContext(alive, command[0], command[1:]...)
	process.Stdout, process.Stderr = &p.output, &p.complaints
	process.Env = append(os.Environ(), "LC_MESSAGES=C", "LANGUAGE=C") // complaints are matched in English
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
	process.WaitDelay = time.Second

	var err error
	if p.input, err = process.StdinPipe(); err == nil {
		err = process.Start()
	}
	if err != nil {
		kill()
		if errors.Is(err, exec.ErrNotFound) {
			return nil, fmt.Errorf("%s is not installed: %w", p.name, exec.ErrNotFound)
		}
		return nil, fmt.Errorf("%s: %w", p.name, err)
	}
	go func() {
		defer close(p.ended)
		p.err = process.Wait()
	}()
	return p, nil
}

// finish kills the program when ctx ends or the timeout passes. An error carries its last complaint.
func (p *program) finish(ctx context.Context, timeout time.Duration, input []byte) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	context.AfterFunc(limited, p.kill)
	go func() {
		_, _ = p.input.Write(input) // a program that does not read it all says why when it ends
		_ = p.input.Close()
	}()
	<-p.ended
	switch {
	case p.err == nil:
		return p.output.Bytes(), nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, fmt.Errorf("%s did not finish in %v", p.name, timeout.Round(time.Second))
	}
	if said := strings.TrimSpace(p.complaints.String()); said != "" {
		return nil, fmt.Errorf("%s: %s", p.name, strings.TrimPrefix(said[strings.LastIndex(said, "\n")+1:], p.name+": "))
	}
	return nil, fmt.Errorf("%s: %w", p.name, p.err)
}

func (p *program) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

func (p *program) stop() {
	p.kill()
	<-p.ended
}
