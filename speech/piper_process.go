package speech

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

const (
	piperLoadTimeout = 3 * time.Minute

	// Free memory, in bytes. To start, there must be room for a voice and for a scan beside it.
	memoryToStart    = 450 << 20
	memoryToStay     = 100 << 20
	memoryCheckEvery = 2 * time.Second
)

var errNoPiperVoice = errors.New("no voice is installed")

// piperVoice finds a language's voice file. Of several, it takes the first by name.
func piperVoice(folder, lang string) (string, error) {
	voices := filepath.Join(folder, "voices")
	entries, err := os.ReadDir(voices)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return "", err
	}
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, lang+"_") && strings.HasSuffix(name, ".onnx") {
			_, err := os.Stat(filepath.Join(voices, name+".json"))
			return filepath.Join(voices, name), err
		}
	}
	return "", errNoPiperVoice
}

// piperProcess takes a phrase a line. For each it writes a WAV file, and prints the file's name.
type piperProcess struct {
	input  io.Writer
	sounds string      // the folder that it writes to
	output chan string // its lines; closed when it has ended
	kill   context.CancelFunc
}

func startPiper(ctx context.Context, folder, model string) (*piperProcess, error) {
	sounds, err := os.MkdirTemp("", "vachak-piper-")
	if err != nil {
		return nil, err
	}
	ctx, kill := context.WithCancel(ctx)
	command := exec.CommandContext(ctx, filepath.Join(folder, "bin", "piper"), "--model", model, "--output_dir", sounds)
	command.Env = append(os.Environ(), "PYTHONUTF8=1", "PYTHONUNBUFFERED=1") // a service has no locale
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	input, errInput := command.StdinPipe()
	output, errOutput := command.StdoutPipe()
	command.Stderr = command.Stdout
	if err = errors.Join(errInput, errOutput); err == nil {
		err = command.Start()
	}
	if err != nil {
		kill()
		return nil, errors.Join(err, os.Remove(sounds))
	}
	// If memory runs out between two checks, the kernel is to end Piper, and not the station.
	_ = os.WriteFile(fmt.Sprintf("/proc/%d/oom_score_adj", command.Process.Pid), []byte("1000"), 0)
	p := &piperProcess{input: input, sounds: sounds, output: make(chan string), kill: kill}
	go func() {
		defer close(p.output)
		for lines := bufio.NewScanner(output); lines.Scan(); {
			p.output <- lines.Text()
		}
		kill()
		_ = command.Wait() // its last line says more than its status
	}()
	return p, nil
}

// render leaves the process of no more use if it fails.
func (p *piperProcess) render(phrase part, timeout time.Duration) ([]int16, error) {
	go func() { _, _ = p.input.Write(phrase.input()) }() // a process that cannot take it ends or times out
	lastWords, deadline := "it gave no reason", time.After(timeout)
	for {
		select {
		case <-deadline:
			return nil, fmt.Errorf("it made no sound in %v", timeout)
		case line, running := <-p.output:
			if !running {
				return nil, fmt.Errorf("it stopped: %s", lastWords)
			}
			if strings.Contains(line, p.sounds) && strings.HasSuffix(line, ".wav") {
				return takeSound(filepath.Join(p.sounds, filepath.Base(line)))
			}
			lastWords = line
		}
	}
}

func takeSound(path string) ([]int16, error) {
	wav, err := os.ReadFile(path)
	if err = errors.Join(err, os.Remove(path)); err != nil {
		return nil, err
	}
	return decodeWAV(wav)
}

func (p *piperProcess) stop() {
	p.kill()
	for range p.output { //nolint:revive // it is closed when the process has ended
	}
	_ = os.RemoveAll(p.sounds) // it is in the system's temporary folder
}

// freeMemory is how many bytes programs can take without swapping. Where that is not known, it is no limit.
func freeMemory() int64 {
	info, _ := os.ReadFile("/proc/meminfo")
	_, available, _ := strings.Cut(string(info), "MemAvailable:")
	var kilobytes int64
	if _, err := fmt.Sscan(available, &kilobytes); err != nil {
		return math.MaxInt64
	}
	return kilobytes << 10
}
