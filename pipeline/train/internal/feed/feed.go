// Package feed passes batches of samples to fit_network.py. A batch is three little-endian 16-bit
// numbers (its count of samples, their width, and the bytes of labels that each has), then each
// sample's pixels followed by its labels.
package feed

import (
	"encoding/binary"
	"errors"
	"io"
	"syscall"
)

// Batch is samples of one size.
type Batch struct {
	Width         int
	count, labels int
	records       []byte
}

// Add appends a sample.
func (b *Batch) Add(pixels []int8, labels []byte) {
	for _, v := range pixels {
		b.records = append(b.records, byte(v))
	}
	b.records, b.count, b.labels = append(b.records, labels...), b.count+1, len(labels)
}

// Serve writes batches until the reader has had enough and closes the pipe. It makes the next while
// the last is being read. The process must ignore SIGPIPE.
func Serve(pipe io.Writer, next func() Batch) error {
	written := make(chan error, 1)
	written <- nil
	for {
		batch := next()
		if err := <-written; errors.Is(err, syscall.EPIPE) {
			return nil
		} else if err != nil {
			return err
		}
		go func() { written <- batch.Write(pipe) }()
	}
}

// Write writes one batch.
func (b Batch) Write(pipe io.Writer) error {
	if err := binary.Write(pipe, binary.LittleEndian, [3]uint16{uint16(b.count), uint16(b.Width), uint16(b.labels)}); err != nil {
		return err
	}
	_, err := pipe.Write(b.records)
	return err
}
