// Cover writes a synthetic exam cover for the proofs: cover.jpg, its form, and cover.marks, which lists what is written.
package main

import (
	"bytes"
	"errors"
	"image/jpeg"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"

	"vachak/pipeline/marks"
	"vachak/pipeline/marks/markstest"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: cover FOLDER")
	}
	if err := write(filepath.Join(os.Args[1], "cover")); err != nil {
		log.Fatal(err)
	}
}

func write(stem string) error {
	cover, err := marks.Design{Numerals: "gu", Questions: 3, Parts: 1}.Print()
	if err != nil {
		return err
	}
	if _, err := cover.Form.Save(stem+".toml", cover.Blank, marks.SaveOptions{Replace: true}); err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(1, 2))
	sheet, err := markstest.Hand{}.Fill(cover.Form, cover.Blank, map[string]string{"a1": "3", "a2": "8", "a3": "4", "total": "15"}, rng)
	if err != nil {
		return err
	}
	photo, _ := markstest.RandomCamera(rng).Shoot(sheet, rng)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, photo, nil); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(stem+".jpg", file.Bytes(), 0o644), os.WriteFile(stem+".marks", []byte("3 8 4"), 0o644))
}
