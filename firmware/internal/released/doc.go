// Package released tests that today's program opens what each release stored.
//
// Each folder of testdata is named for a release's commit, and holds what that release wrote when testdata/generate
// gave it synthetic samples. Those files are never edited or made again: stations in the field hold their likes.
package released
