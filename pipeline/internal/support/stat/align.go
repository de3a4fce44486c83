package stat

import "slices"

// Align returns the edit distance, and which items of got are right. Of the shortest ways to edit,
// it takes one that leaves the most items alone.
func Align[T comparable](want, got []T) (edits int, right []bool) {
	edit := int32(len(got) + 1) // costs more than all the matches earn
	costs := make([][]int32, len(want)+1)
	pair := func(i, j int) int32 {
		if want[i-1] == got[j-1] {
			return costs[i-1][j-1] - 1
		}
		return costs[i-1][j-1] + edit
	}
	for i := range costs {
		costs[i] = slices.Repeat([]int32{int32(i) * edit}, len(got)+1)
		for j := 1; j <= len(got); j++ {
			if costs[i][j] = costs[i][j-1] + edit; i > 0 {
				costs[i][j] = min(costs[i][j], costs[i-1][j]+edit, pair(i, j))
			}
		}
	}
	right = make([]bool, len(got))
	for i, j := len(want), len(got); i > 0 && j > 0; {
		switch costs[i][j] {
		case pair(i, j):
			i, j = i-1, j-1
			right[j] = want[i] == got[j]
		case costs[i-1][j] + edit:
			i--
		default:
			j--
		}
	}
	return int((costs[len(want)][len(got)] + edit - 1) / edit), right
}
