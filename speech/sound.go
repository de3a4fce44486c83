package speech

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"time"
)

const (
	sampleRate = 22050 // hertz; espeak-ng's own
	formatPCM  = 1

	lowestRate, highestRate = 8000, 192000 // hertz, from another voice
)

// Sound is a stretch of mono audio. The zero Sound is empty.
type Sound struct {
	samples []int16
}

// Duration is how long the sound lasts.
func (s Sound) Duration() time.Duration {
	return time.Duration(len(s.samples)) * time.Second / sampleRate
}

// WAV encodes the sound as a 16-bit, 22,050 Hz, mono WAV file.
func (s Sound) WAV() []byte {
	le, size := binary.LittleEndian, uint32(2*len(s.samples))
	wav := le.AppendUint32(append(make([]byte, 0, 44+size), "RIFF"...), 36+size)
	wav = le.AppendUint32(append(wav, "WAVEfmt "...), 16)
	wav = le.AppendUint16(le.AppendUint16(wav, formatPCM), 1)             // format, channels
	wav = le.AppendUint32(le.AppendUint32(wav, sampleRate), 2*sampleRate) // samples and bytes a second
	wav = le.AppendUint16(le.AppendUint16(wav, 2), 16)                    // bytes and bits a sample
	wav = le.AppendUint32(append(wav, "data"...), size)
	for _, sample := range s.samples {
		wav = le.AppendUint16(wav, uint16(sample))
	}
	return wav
}

// WriteFile saves the sound as a WAV file.
func (s Sound) WriteFile(path string) error {
	if err := os.WriteFile(path, s.WAV(), 0o644); err != nil {
		return fmt.Errorf("saving the sound: %w", err)
	}
	return nil
}

func sampleCount(d time.Duration) int { return int(d * sampleRate / time.Second) }

// decodeWAV reads 16-bit PCM at any usual rate. A voice that streams cannot know its length in
// advance and writes a dummy, so a chunk that runs past the end is cut to fit.
func decodeWAV(wav []byte) ([]int16, error) {
	if len(wav) < 12 || string(wav[:4]) != "RIFF" || string(wav[8:12]) != "WAVE" {
		return nil, errors.New("its output is not a WAV file")
	}
	le := binary.LittleEndian
	var channels, rate int
	for rest := wav[12:]; len(rest) >= 8; {
		name, body := string(rest[:4]), rest[8:]
		size := int(min(uint64(le.Uint32(rest[4:])), uint64(len(body))))
		switch {
		case name == "fmt " && size >= 16:
			channels, rate = int(le.Uint16(body[2:])), int(le.Uint32(body[4:]))
			if le.Uint16(body) != formatPCM || le.Uint16(body[14:]) != 16 || rate < lowestRate || rate > highestRate {
				return nil, errors.New("its output is not 16-bit PCM at 8 to 192 kHz")
			}
		case name == "data" && channels > 0:
			if size == 0 {
				size = len(body)
			}
			return resample(body[:size], channels, rate), nil
		}
		rest = body[min(size+size%2, len(body)):]
	}
	return nil, errors.New("its output holds no sound")
}

// resample takes the first channel to sampleRate by linear interpolation, which is enough for speech.
func resample(pcm []byte, channels, rate int) []int16 {
	count := len(pcm) / (2 * channels)
	at := func(i int) float64 {
		return float64(int16(binary.LittleEndian.Uint16(pcm[2*channels*min(i, count-1):])))
	}
	samples := make([]int16, int64(count)*sampleRate/int64(rate))
	for i := range samples {
		position := float64(i) * float64(rate) / sampleRate
		before := int(position)
		samples[i] = int16(at(before) + (at(before+1)-at(before))*(position-float64(before)))
	}
	return samples
}
