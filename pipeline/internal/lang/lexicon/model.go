// Package lexicon knows the words of a language: which symbol follows which within a word, which words
// are common and follow each other, and the dictionary that is installed, if there is one.
package lexicon

import (
	"bytes"
	"errors"
	"math"

	"vachak/pipeline/internal/ml/modelfile"
)

const (
	// order is the length of the longest runs that are counted.
	order = 6
	// costStep is the worth, in nats, of one step of a stored cost.
	costStep = 1.0 / 12
	// edge is the index of the space, which stands before and after each word.
	edge = 0
)

// Model is a back-off n-gram model of the symbols in a word. It is a trie, stored breadth first,
// whose node 0 is the empty run.
type Model struct {
	Lang     string
	Symbols  []byte // the last symbol of each node's run, as its index in orthography.Symbols
	Costs    []byte // of that symbol after the rest of the run
	Backoffs []byte // the cost of forgetting the run's first symbol, for one that never followed it
	Children []byte // how many each node has

	Words, Pairs Bonuses // see Familiarity and Affinity
	Provenance   modelfile.Provenance

	first   []int32 // child
	shorter []int32 // the node of the run without its first symbol
}

// link works out what is not stored, and checks that the nodes make a trie.
func (m *Model) link() error {
	count := len(m.Symbols)
	if count < 2 || len(m.Costs) != count || len(m.Backoffs) != count || len(m.Children) != count {
		return errors.New("its tables differ in length")
	}
	if err := errors.Join(m.Words.validate(), m.Pairs.validate()); err != nil {
		return err
	}
	m.first, m.shorter = make([]int32, count+1), make([]int32, count)
	m.first[0] = 1
	for node, children := range m.Children {
		if m.first[node+1] = m.first[node] + int32(children); int(m.first[node]) <= node || int(m.first[node+1]) > count {
			return errors.New("its runs do not form a tree")
		}
	}
	for node := 1; node < count; node++ {
		for child := m.first[node]; child < m.first[node+1]; child++ {
			m.shorter[child], _ = m.follow(m.shorter[node], m.Symbols[child])
		}
	}
	return nil
}

// follow returns the longest known run that ends in node's and then symbol, and the symbol's cost.
func (m *Model) follow(node int32, symbol byte) (next int32, cost float64) {
	steps := 0
	for {
		if i := bytes.IndexByte(m.Symbols[m.first[node]:m.first[node+1]], symbol); i >= 0 {
			next = m.first[node] + int32(i)
			return next, costStep * float64(steps+int(m.Costs[next]))
		}
		if node == 0 {
			return 0, costStep * math.MaxUint8
		}
		steps, node = steps+int(m.Backoffs[node]), m.shorter[node]
	}
}

var format = modelfile.Format{Kind: "words", Version: 1}

// Encode returns the contents of a model file.
func (m *Model) Encode() ([]byte, error) { return format.Encode(m) }

// Decode reads a model file, and refuses one that is damaged or from a later release.
func Decode(file []byte) (*Model, error) {
	var m Model
	if err := format.Decode(file, &m, m.link); err != nil {
		return nil, err
	}
	return &m, nil
}
