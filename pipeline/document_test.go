package pipeline_test

import (
	"testing"

	"vachak/pipeline"
)

func TestDocumentHasOnlyItsPages(t *testing.T) {
	doc, err := pipeline.Open("internal/imaging/decode/testdata/pages.tif")
	if err != nil {
		t.Fatal(err)
	}
	for index := -1; index <= 2; index++ {
		if _, err := doc.Page(t.Context(), index); (err == nil) != (index == 0 || index == 1) {
			t.Errorf("page %d of %d: %v", index, doc.Len(), err)
		}
	}
}
