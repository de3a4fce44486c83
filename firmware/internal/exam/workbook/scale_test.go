package workbook

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/examtest"
	"vachak/firmware/internal/exam/roster"
)

// largeExam has 50,000 candidates, on a form of 12 questions with four parts and a subtotal each.
// One sheet in ten does not add up.
func largeExam(b *testing.B) *exam.Exam {
	const sheets = 50_000
	var fields strings.Builder
	for question := range 12 {
		fmt.Fprintf(&fields, "a%d b%[1]d c%[1]d d%[1]d s%[1]d ", question+1)
	}
	e := examtest.Scratch(b, examtest.Form(fields.String()+"id total"))
	random, candidates := rand.New(rand.NewPCG(1, 1)), make([]roster.Candidate, sheets)
	for i := range candidates {
		candidates[i] = roster.Candidate{ID: fmt.Sprintf("%07d", i), Name: fmt.Sprint("Candidate ", i)}
		written, total := "id="+candidates[i].ID, random.IntN(10)/9
		for question := range 12 {
			mark := random.IntN(8)
			written, total = fmt.Sprintf("%s a%d=%d", written, question+1, mark), total+mark
		}
		examtest.Add(b, e, fmt.Sprint(written, " total=", total))
	}
	must(b, e.SetRoster(candidates))
	return e
}

func BenchmarkFiftyThousandSheets(b *testing.B) {
	inMemory, office := largeExam(b), examtest.Open(b, b.TempDir())
	e, err := office.Start(inMemory.Name, examtest.Save(b, inMemory.Form), "")
	must(b, err)
	_, err = office.Merge(b.Context(), inMemory, "hall")
	must(b, err)
	run := func(name string, work func() (any, error)) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := work()
				must(b, err)
			}
		})
	}
	run("queue", func() (any, error) { return e.List(exam.Query{Status: exam.Review, After: 40_000}) })
	run("counts", func() (any, error) { return e.Counts() })
	run("missing", func() (any, error) { return e.Missing(0, 0) })
	run("spread", func() (any, error) { return e.Spread() })
	run("merge again", func() (any, error) { return office.Merge(b.Context(), inMemory, "hall") })
	for _, format := range []Format{XLSX, CSV, JSON} {
		run(string(format), func() (any, error) { return nil, Export(io.Discard, e, format) })
	}
	id := 100_000
	run("add", func() (any, error) {
		id++
		return e.Add(exam.Scan{Sheet: examtest.Read(e.Form, fmt.Sprintf("id=%d a1=1 total=1", id))})
	})
}
