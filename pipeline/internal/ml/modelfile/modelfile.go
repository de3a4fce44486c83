// Package modelfile stores a model: a line that names its kind, a big-endian 32-bit version, the
// CRC-32 of what follows, and the model in gob.
//
// So the exported fields of a model, and of all that it holds, are a stored format. Add to them
// freely, but raise the version to rename one or to change how a picture is prepared.
package modelfile

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
)

// Format is one kind of model file.
type Format struct {
	Kind    string // "glyphs", "cells", "lines" or "words"
	Version uint32
}

func (f Format) magic() []byte { return []byte("vachak " + f.Kind + "\n") }

// Encode returns the contents of a model's file.
func (f Format) Encode(model any) ([]byte, error) {
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(model); err != nil {
		return nil, err
	}
	file := binary.BigEndian.AppendUint32(f.magic(), f.Version)
	file = binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(body.Bytes()))
	return append(file, body.Bytes()...), nil
}

// Decode fills model, and refuses a file that is from a later release, or damaged as far as its
// checksum or validate can tell.
func (f Format) Decode(file []byte, model any, validate func() error) error {
	rest, ok := bytes.CutPrefix(file, f.magic())
	if !ok || len(rest) < 8 {
		return fmt.Errorf("not a Vachak model for %s", f.Kind)
	}
	version, checksum, body := binary.BigEndian.Uint32(rest), binary.BigEndian.Uint32(rest[4:]), rest[8:]
	if version > f.Version {
		return fmt.Errorf("the model has format %d, and this Vachak reads up to %d: upgrade Vachak", version, f.Version)
	}
	if checksum != crc32.ChecksumIEEE(body) {
		return errors.New("the model is damaged or cut short: its checksum does not match")
	}
	err := gob.NewDecoder(bytes.NewReader(body)).Decode(model)
	if err == nil {
		err = validate()
	}
	if err != nil {
		return fmt.Errorf("the model is damaged: %w", err)
	}
	return nil
}
