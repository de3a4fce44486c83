package train_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"

	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train"
)

// writeCollection fills a folder with one for each class, each holding a few synthetic glyphs.
func writeCollection(folder string, classes ...string) error {
	rng := rand.New(rand.NewPCG(1, 0))
	for i := range 6 * len(classes) {
		class := classes[i%len(classes)]
		picture, err := synth.Write(class, 40, rng)
		if err != nil {
			return err
		}
		var file bytes.Buffer
		path := filepath.Join(folder, class, fmt.Sprint(i, ".png"))
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), png.Encode(&file, picture), os.WriteFile(path, file.Bytes(), 0o644)); err != nil {
			return err
		}
	}
	return nil
}

func ExampleTrain() {
	folder, err := os.MkdirTemp("", "glyphs")
	if err == nil {
		defer func() { _ = os.RemoveAll(folder) }()
		err = writeCollection(folder, "૧", "૪", "૭")
	}
	if err != nil {
		panic(err)
	}

	trained, err := train.Train(context.Background(), []string{folder}, train.Options{Features: "gradient", Classifier: "knn", Folds: 3})
	if err != nil {
		panic(err)
	}
	// Save trained.File, and name it as pipeline.ClassifierOptions.Model.
	fmt.Println(trained.Glyphs, trained.Classes, trained.Validation.Accuracy)
	// Output: 18 [૧ ૪ ૭] 1
}
