package recognise

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"vachak/pipeline/internal/glyph"
	"vachak/pipeline/internal/language"
)

// A model file is the magic, a big-endian 32-bit version, the CRC-32 of what follows, and the
// Recogniser in gob. So the exported fields of Recogniser, and of all that it holds, are a stored
// format: add to them freely, but raise the version to rename one or to change glyph.Normalise.
const (
	magic         = "vachak glyphs\n"
	formatVersion = 1
	headerLength  = len(magic) + 8
)

// Encode returns the contents of a model file.
func (r *Recogniser) Encode() ([]byte, error) {
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(r); err != nil {
		return nil, err
	}
	file := binary.BigEndian.AppendUint32([]byte(magic), formatVersion)
	file = binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(body.Bytes()))
	return append(file, body.Bytes()...), nil
}

// Decode reads a model file, and refuses one that is damaged or from a later release.
func Decode(file []byte) (*Recogniser, error) {
	if len(file) < headerLength || !bytes.HasPrefix(file, []byte(magic)) {
		return nil, errors.New("not a Vachak glyph model")
	}
	if version := binary.BigEndian.Uint32(file[len(magic):]); version > formatVersion {
		return nil, fmt.Errorf("the model has format %d, and this Vachak reads up to %d: upgrade Vachak", version, formatVersion)
	}
	body := file[headerLength:]
	if binary.BigEndian.Uint32(file[len(magic)+4:]) != crc32.ChecksumIEEE(body) {
		return nil, errors.New("the model is damaged or cut short: its checksum does not match")
	}
	var r Recogniser
	err := gob.NewDecoder(bytes.NewReader(body)).Decode(&r)
	if err == nil {
		err = r.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("the model is damaged: %w", err)
	}
	return &r, nil
}

func (r *Recogniser) validate() error {
	if language.ScriptNamed(r.Script) == nil {
		return fmt.Errorf("unknown script %q", r.Script)
	}
	if r.Network == nil {
		return errors.New("the network is missing")
	}
	features, err := r.Network.Validate(glyph.Side, glyph.Channels)
	if err != nil {
		return err
	}
	if err := r.Main.validate(features); err != nil {
		return err
	}
	if !slices.Contains(r.Main.Classes, Junk) {
		return errors.New("there is no class for scribbles")
	}
	if slices.Contains(r.Main.Classes, Signed) {
		return errors.Join(r.Consonant.validate(features), r.Sign.validate(features))
	}
	return nil
}
